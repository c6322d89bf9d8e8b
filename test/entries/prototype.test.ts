import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folder, ROOT } from "../support/cli.ts";

const SCRIPT = join(ROOT, "test/support/use-entries.mjs");

const resultsWith = (added) =>
  execFileSync(process.execPath, [SCRIPT, JSON.stringify(added)], { cwd: folder(), encoding: "utf8", maxBuffer: 1e8 });

it("keys that a program has added to Object.prototype change the result of no entry", () => {
  const expected = resultsWith({});
  expect(expected).toContain("EMAIL_1");
  expect(resultsWith({ extra: "bo@example.com" })).toBe(expected);
  expect(resultsWith({ extra: { deep: [1] } })).toBe(expected);
  expect(resultsWith({ street: "Elm Road", phone: 1 })).toBe(expected);
});
