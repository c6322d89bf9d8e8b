import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/agents/*.test.ts"], testTimeout: 120_000, maxWorkers: 2 },
});
