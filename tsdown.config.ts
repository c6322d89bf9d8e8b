import { readFileSync } from "node:fs";
import { defineConfig, type UserConfig } from "tsdown";

const ENTRIES = ["index", "toon", "dense", "jsonpath", "remap", "json-tools", "fetch", "node"];
const CHOICES = [
  "src/protect/cipher/crypto-node.ts",
  "src/protect/cipher/crypto-portable.ts",
  "src/node/tokenizers-on-demand.ts",
  "src/tokens/tokenizers-bundled.ts",
];

const common: UserConfig = {
  target: "node26",
  fixedExtension: false,
  deps: { neverBundle: [/^#/, /^node:/] },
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

export default defineConfig([
  {
    ...common,
    entry: Object.fromEntries(ENTRIES.map((name) => [name, `src/entries/${name}.ts`])),
    format: ["esm", "cjs"],
    platform: "neutral",
    outputOptions: { exports: "named" },
    dts: true,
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
    plugins: [withoutChildProcess],
    outputOptions: {
      chunkFileNames: "cli/[name].cjs",
      comments: { jsdoc: false },
      postFooter: (chunk) => (chunk.isEntry ? NOTICE : ""),
    },
    dts: false,
  },
]);
