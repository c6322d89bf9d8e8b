import { join } from "node:path";
import { defineConfig } from "vitest/config";
import tsconfig from "./tsconfig.json" with { type: "json" };

/** The package's `imports` name built files, and tests run the source. */
const alias = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [name, join(import.meta.dirname, path)]),
);

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**", "test/agents/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
