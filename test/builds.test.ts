import { createRequire } from "node:module";
import { expect, test } from "vitest";
import * as esm from "../dist/index.js";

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
