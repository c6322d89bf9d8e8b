import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { ROOT } from "./support/cli.ts";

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
  return { size: gzipSync(outputFiles[0].contents).length, inputs: Object.keys(metafile.inputs).join("\n") };
}

it.each(["tamis/remap", "tamis/toon"])("%s is at most 25 KB gzipped, with no dependency", async (entry) => {
  const { size, inputs } = await bundle(entry);
  expect(size).toBeLessThanOrEqual(25_000);
  expect(inputs).not.toContain("node_modules");
});

it.each(["tamis", "tamis/dense", "tamis/jsonpath", "tamis/json-tools"])("%s bundles for a browser", async (entry) => {
  expect((await bundle(entry)).inputs).not.toMatch(/crypto-node|on-demand/);
});
