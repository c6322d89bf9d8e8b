import { join } from "node:path";
import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";

export default defineConfig({
  ...base,
  root: join(import.meta.dirname, "../.."),
  test: {
    ...base.test,
    include: ["test/browser/**/*.test.ts"],
    exclude: [],
    // Each file starts a browser of its own.
    fileParallelism: false,
    expect: { poll: { timeout: 30_000 } },
  },
});
