import { defineConfig, type UserConfig } from "tsdown";

const ENTRIES = ["index", "toon", "dense", "jsonpath", "remap", "json-tools", "node"];

const common: UserConfig = {
  target: "node20",
  fixedExtension: false,
  deps: { neverBundle: [/^#/, /^node:/] },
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
  // What the package's `imports` choose between.
  {
    ...common,
    entry: {
      "crypto-node": "src/protect/crypto-node.ts",
      "crypto-portable": "src/protect/crypto-portable.ts",
      "tokenizers-on-demand": "src/node/tokenizers-on-demand.ts",
      "tokenizers-bundled": "src/tokens/tokenizers-bundled.ts",
    },
    format: ["esm", "cjs"],
    dts: false,
  },
  { ...common, entry: { cli: "src/cli/main.ts" }, outputOptions: { chunkFileNames: "cli/[name].js" }, dts: false },
]);
