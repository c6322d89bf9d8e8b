import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { defineConfig, type UserConfig } from "tsdown";

const ENTRIES = ["index", "toon", "dense", "jsonpath", "remap", "json-tools", "fetch", "node"];
const INDEX_PARTS = ["index-parse", "index-prepare", "index-protect"];
const ENCODINGS = ["o200k_base", "cl100k_base"];
const CHOICES = [
  "src/protect/cipher/crypto-node.ts",
  "src/protect/cipher/crypto-portable.ts",
  "src/node/tokenizers-on-demand.ts",
  "src/tokens/tokenizers-bundled.ts",
];

/** gpt-tokenizer installs every encoding four times. The package has one copy of two, which all of its builds share. */
const withOwnEncodings = {
  name: "with-own-encodings",
  transform: (code: string, id: string) =>
    /node_modules/.test(id) ? undefined : code.replaceAll("gpt-tokenizer/encoding/", "#encodings/"),
};

/** Compiling a literal of 200,000 tokens takes memory that the process never gives back, and `JSON.parse` does not. */
const withRanksAsJson = {
  name: "with-ranks-as-json",
  async load(id: string) {
    if (!/gpt-tokenizer.esm.bpeRanks/.test(id)) return undefined;
    const { default: ranks }: { default: unknown[] } = await import(pathToFileURL(id).href);
    if (ranks.includes(undefined)) throw new Error(`${id} has a gap, which JSON can't hold.`);
    return `export default JSON.parse(${JSON.stringify(JSON.stringify(ranks))});`;
  },
};

/**
 * When esbuild splits code, it loads at once whatever a module that names its exports imports, used or not. It can
 * leave out a part behind `export *`, which our bundler would resolve to names.
 */
const withIndexInParts = {
  name: "with-index-in-parts",
  renderChunk: (_code: string, { fileName }: { fileName: string }) =>
    fileName === "index.js" ? INDEX_PARTS.map((part) => `export * from "./${part}.js";\n`).join("") : undefined,
};

/** Bundlers copy a module's exports with `for…in`, which throws once a program has added to `Object.prototype`. */
const withOwnExportsOnly = {
  name: "with-own-exports-only",
  renderChunk: (code: string) => code.replaceAll("for (var name in all)", "for (var name of Object.keys(all))"),
};

/** No module has side effects, and esbuild warns of an import that is there only for them. */
const withoutBareImports = {
  name: "without-bare-imports",
  generateBundle(_options: unknown, files: Record<string, { code?: string }>) {
    for (const file of Object.values(files)) file.code &&= file.code.replaceAll(/^import "\.\/.*";\n/gm, "");
  },
};

const EXPORT_BY_GETTER =
  /Object\.defineProperty\(exports, ["'](\w+)["'], \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/g;

/** In CommonJS, each use of another file's function calls a getter, which slows a hot loop. No export ever changes. */
const withPlainExports = {
  name: "with-plain-exports",
  renderChunk: (code: string) => code.replace(EXPORT_BY_GETTER, "exports.$1 = $2;"),
};

const PLUGINS = [withOwnEncodings, withOwnExportsOnly, withPlainExports];

const common: UserConfig = {
  target: "node26",
  fixedExtension: false,
  // Its other builds import one of Node's modules, for metrics that tamis doesn't use.
  alias: { "lru-cache": resolve("node_modules/lru-cache/dist/esm/browser/index.min.js") },
  deps: { neverBundle: [/^#/, /^node:/] },
  plugins: PLUGINS,
};

const NOTICE = `/*! This file includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`;

/** commander loads this slow module only to start commands that are separate programs, and tamis has none. */
const withoutChildProcess = {
  name: "without-child-process",
  transform: (code: string, id: string) =>
    /node_modules.commander/.test(id)
      ? code.replace("import childProcess from 'node:child_process'", "let childProcess")
      : undefined,
};

/** A page loads TOON's streaming writer on demand. The command nearly always needs it, and each file costs time. */
const withToonAtStart = {
  name: "with-toon-at-start",
  transform: (code: string, id: string) =>
    /formats.table\.ts$/.test(id)
      ? `import * as toon from "./toon/codec.ts";${code.replace('await import("./toon/codec.ts")', "toon")}`
      : undefined,
};

export default defineConfig([
  {
    ...common,
    entry: Object.fromEntries([...ENTRIES, ...INDEX_PARTS].map((name) => [name, `src/entries/${name}.ts`])),
    format: ["esm", "cjs"],
    platform: "neutral",
    outputOptions: { exports: "named" },
    plugins: [...PLUGINS, withIndexInParts, withoutBareImports],
    dts: true,
  },
  {
    ...common,
    entry: Object.fromEntries(ENCODINGS.map((name) => [name, `node_modules/gpt-tokenizer/esm/encoding/${name}.js`])),
    outDir: "dist/encodings",
    format: "esm",
    platform: "neutral",
    minify: true,
    plugins: [...PLUGINS, withRanksAsJson],
    dts: false,
  },
  // What the package's `imports` choose between. Built together, one would load another for a shared helper.
  ...CHOICES.map((entry): UserConfig => ({ ...common, entry, format: ["esm", "cjs"], dts: false })),
  // Most of a small run is loading. CommonJS, with commander in the same file, halves what we add to Node's own start.
  {
    ...common,
    entry: { cli: "src/cli/main.ts" },
    format: "cjs",
    deps: { alwaysBundle: ["commander"], neverBundle: [/^#/] },
    minify: { compress: false, mangle: false },
    plugins: [...PLUGINS, withoutChildProcess, withToonAtStart],
    outputOptions: {
      chunkFileNames: "cli/[name].cjs",
      comments: { jsdoc: false },
      postFooter: (chunk) => (chunk.isEntry ? NOTICE : ""),
    },
    dts: false,
  },
  // Built with the command or the library, it would cut their files into more pieces.
  {
    ...common,
    entry: "src/node/workers/program.ts",
    outDir: "dist/thread",
    format: "cjs",
    minify: { compress: false, mangle: false },
    outputOptions: { chunkFileNames: "[name].cjs", comments: { jsdoc: false } },
    dts: false,
  },
]);
