import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { CLI, ROOT } from "./support/cli.ts";

/** What a browser application gets from the built package. */
async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export * from "${entry}";`, resolveDir: ROOT },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    metafile: true,
    write: false,
  });
  return {
    text: outputFiles[0].text,
    size: gzipSync(outputFiles[0].contents).length,
    inputs: Object.keys(metafile.inputs).join("\n"),
  };
}

it.each(["tamis/remap", "tamis/toon"])("%s is at most 26 KB gzipped, with no dependency", async (entry) => {
  const { size, inputs } = await bundle(entry);
  expect(size).toBeLessThanOrEqual(26_000);
  expect(inputs).not.toContain("node_modules");
});

it.each([
  ["tamis", true],
  ["tamis/dense", false],
  ["tamis/jsonpath", false],
  ["tamis/json-tools", false],
])("whether %s has the word lists and their notice is %s", async (entry, hasLists) => {
  const { text } = await bundle(entry);
  expect([/(?:[A-Z][a-z]+\d{1,3}){20}/.test(text), text.includes("SCOWL")]).toEqual([hasLists, hasLists]);
});

it.each(["tamis", "tamis/dense", "tamis/jsonpath", "tamis/json-tools", "tamis/fetch"])(
  "%s bundles for a browser",
  async (entry) => {
    expect((await bundle(entry)).inputs).not.toMatch(/crypto-node|on-demand/);
  },
);

it.each([
  ["tamis", []],
  ["tamis/dense", []],
  ["tamis/json-tools", []],
  ["tamis/node", []],
  [CLI, ["-", "--mask", "--remove", "$.a"]],
])("%s loads no tokenizer, YAML or CSV parser until one is used", (entry, args) => {
  const script = `process.on("exit", () => console.log(Object.keys(require.cache).join())); require(${JSON.stringify(entry)});`;
  const loaded = execFileSync(process.execPath, ["-e", script, "--", ...args], {
    cwd: ROOT,
    input: '{"a":1}',
    encoding: "utf8",
  });
  expect(loaded).toContain("dist");
  expect(loaded).not.toMatch(/node_modules.(?:gpt-tokenizer|yaml|csv-parse|csv-stringify)/);
});

it("the command starts without child_process, which commander would load", () => {
  expect(readFileSync(CLI, "utf8").includes("node:child_process")).toBe(false);
});
