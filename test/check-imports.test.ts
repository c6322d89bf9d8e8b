import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { folder, ROOT } from "./support/cli.ts";

function check(files) {
  const root = folder();
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), text);
  }
  return spawnSync(process.execPath, [join(ROOT, "scripts/check-imports.mjs"), root], { encoding: "utf8" });
}

it.each([
  ["an import from further down", { "value/a.ts": 'import type { B } from "../cli/b.ts";' }, "further down"],
  ["Node in the core", { "rules/a.ts": 'import "node:fs";' }, "Node's modules"],
  ["an unlisted folder", { "utils/a.ts": "" }, "not in the list"],
  ["a circle", { "rules/a.ts": 'import "./b.ts";', "rules/b.ts": 'await import("./a.ts");' }, "A circle"],
])("the import check refuses %s", (_, files, fault) => {
  expect(check(files)).toMatchObject({ status: 1, stderr: expect.stringContaining(fault) });
});

it("the import check takes a circle that only types close", () => {
  const files = { "rules/a.ts": 'import "./b.ts";', "rules/b.ts": 'import type { A } from "./a.ts";' };
  expect(check(files)).toMatchObject({ status: 0, stderr: "" });
});
