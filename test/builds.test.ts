import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as esm from "../dist/index.js";
import { openVault } from "../dist/node.js";
import { folder } from "./support/cli.ts";

const cjs = createRequire(import.meta.url)("../dist/index.cjs");
const DIGITS = "12345678901234567890";

test.each([
  ["ESM", "CommonJS", esm, cjs],
  ["CommonJS", "ESM", cjs, esm],
])("what the %s build makes is known to the %s build", async (_, __, maker, other) => {
  expect(maker.ExactNumber).not.toBe(other.ExactNumber);
  const number = maker.parse(DIGITS);
  expect(number instanceof other.ExactNumber).toBe(true);
  expect({ text: DIGITS } instanceof other.ExactNumber).toBe(false);
  expect((await other.prepare({ number }, { to: "json-compact" })).text).toBe(`{"number":${DIGITS}}`);
  expect(new maker.TamisError("input", "") instanceof other.TamisError).toBe(true);
  expect(new Error("") instanceof other.TamisError).toBe(false);
});

test.skipIf(process.platform === "win32")(
  "a vault's update can't nest through the other build and a link",
  async () => {
    const place = folder();
    symlinkSync("v", join(place, "link"));
    const outer = await openVault(join(place, "v"));
    const inner = await createRequire(import.meta.url)("../dist/node.cjs").openVault(join(place, "link"));
    await expect(outer.update(() => inner.update(() => {}))).rejects.toThrow("inside its own update");
  },
);
