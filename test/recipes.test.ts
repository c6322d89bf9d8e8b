import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI, folder, ROOT } from "./support/cli.ts";

const PAGE = readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
const RECIPES = Array.from(PAGE.matchAll(/^```sh\ntamis (.*)\n(jq .*)\n```$/gm), ([, args, jq]) => [args, jq]);
const hasJq = spawnSync("jq", ["--version"]).status === 0;
if (!hasJq) console.error("SKIPPED: the recipes are compared with jq, which is not on the PATH.");

it("each recipe has its jq line", () => expect(RECIPES).toHaveLength(PAGE.match(/^```sh$/gm).length));

it.skipIf(!hasJq).each(RECIPES)("tamis %s gives what jq does", (args, jq) => {
  const cwd = folder();
  writeFileSync(join(cwd, "pods.json"), /file=pods.json\n([^`]*)/.exec(PAGE)[1]);
  const outputOf = (command) => {
    const { stdout, stderr } = spawnSync("bash", ["-c", command], { cwd, encoding: "utf8" });
    expect(stderr).toBe("");
    return stdout;
  };
  expect(outputOf(`node "${CLI}" ${args} ${args.includes("--to ") ? "" : "--to json"}`)).toBe(outputOf(jq));
});
