import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { CLI, folder, ROOT } from "./support/cli.ts";

const FOR_BROWSERS = { tsconfigRaw: {}, bundle: true, minify: true, format: "esm", platform: "browser" } as const;

/** What a browser application gets from the built package. */
async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export * from "${entry}";`, resolveDir: ROOT },
    ...FOR_BROWSERS,
    metafile: true,
    write: false,
  });
  return {
    text: outputFiles[0].text,
    size: gzipSync(outputFiles[0].contents).length,
    inputs: Object.keys(metafile.inputs).join("\n"),
  };
}

it.each([
  ["tamis/remap", 70],
  ["tamis/toon", 35],
])("%s is at most %d KB minified and 26 KB gzipped, with no dependency", async (entry, kilobytes) => {
  const { text, size, inputs } = await bundle(entry);
  expect(text.length).toBeLessThanOrEqual(kilobytes * 1000);
  expect(size).toBeLessThanOrEqual(26_000);
  expect(inputs).not.toContain("node_modules");
});

it("a page that only reshapes loads at most 150 KB with code splitting", async () => {
  const outdir = folder({ "package.json": '{"type":"module"}' });
  const contents = `import { prepare } from "tamis";
    const rules = [{ op: "remove", matcher: "$[?(@.id == 2)]" }, { op: "select", matcher: "$[*]", fields: ["id"] }];
    console.log((await prepare('[{"id":1,"a":0},{"id":2}]', { from: "json", rules })).text);`;
  const stdin = { contents, resolveDir: ROOT };
  expect((await build({ ...FOR_BROWSERS, stdin, splitting: true, outdir })).warnings).toEqual([]);
  const script = `let bytes = 0;
    const load = (url, context, next) => {
      const loaded = next(url, context);
      bytes += Buffer.byteLength(loaded.source ?? "");
      return loaded;
    };
    require("node:module").registerHooks({ load });
    import(require("node:url").pathToFileURL(process.argv[1])).then(() => console.log(String(bytes)));`;
  const lines = execFileSync(process.execPath, ["-e", script, join(outdir, "stdin.js")], { encoding: "utf8" }).split(
    "\n",
  );
  expect(lines.slice(0, 2)).toEqual(["[1]{id}:", "  1"]);
  expect(Number(lines[2])).toBeLessThanOrEqual(150_000);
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
  expect(loaded).not.toMatch(/dist.encodings|node_modules.(?:yaml|csv-parse|csv-stringify)/);
});

it("the command starts without child_process, which commander would load", () => {
  expect(readFileSync(CLI, "utf8").includes("node:child_process")).toBe(false);
});
