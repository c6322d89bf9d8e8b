import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { compilerOptions } from "./tsconfig.json";

/** The package's `imports` name built files, and tests run the source. */
const alias = Object.fromEntries(
  Object.entries(compilerOptions.paths).map(([name, [path]]) => [name, fileURLToPath(new URL(path, import.meta.url))]),
);

export default defineConfig({
  resolve: { alias },
  test: { include: ["test/**/*.test.ts"], exclude: ["test/browser/**"], testTimeout: 120_000, hookTimeout: 120_000 },
});
