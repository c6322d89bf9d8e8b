import * as reference from "@toon-format/toon";
import { expect, it } from "vitest";
import { parse, ToonDecodeError } from "../../../src/entries/index.ts";

it.each([
  ["u[3]{id}:\n  1", { u: [{ id: 1 }] }, 1, /declares 3 rows, but has 1. .*cut off/],
  ["a: 1\nb[1]: 1,2", { a: 1, b: [1, 2] }, 2, /declares 1 value, but has 2/],
  ["a: 1\na: 2", { a: 2 }, 2, /key is repeated/],
  ["u[1]{a,a}:\n  1,2", { u: [{ a: 2 }] }, 1, /field is repeated/],
  ["u[2]{a}:\n  1\n\n  2", { u: [{ a: 1 }, { a: 2 }] }, 3, /blank line/],
  ["a:\n   b: 1\n   c: 2", { a: { b: 1, c: 2 } }, 2, /uneven/],
  ["a:\n\tb: 1", { a: { b: 1 } }, 2, /uneven/],
  ["a:\n    b: 1", { a: { b: 1 } }, 2, /uneven/],
  ["a: 1\na.b: 2", { a: { b: 2 } }, 1, /two values meet/],
])("strict mode refuses %j, and without it the repair is listed", (text, value, line, message) => {
  const options = { from: "toon", expandPaths: "safe" } as const;
  expect(() => parse(text, options)).toThrow(ToonDecodeError);
  const warnings = [];
  expect(parse(text, { ...options, strict: false, onWarning: (warning) => warnings.push(warning) })).toEqual(value);
  expect(warnings).toEqual([{ line, message: expect.stringMatching(message) }]);
});

it.each([
  ["home\n  city: Oslo", "a key with no colon"],
  ["u[2]{a}:\n  1\n\n  2", "a blank line in a table"],
  ["u[1]{a}:\n  1\n  2\n  3", "the first row too many"],
])("the error in %j has the line that the reference gives to %s", (text) => {
  const lineOf = (read) => {
    try {
      return read();
    } catch (error) {
      return error.line;
    }
  };
  expect(lineOf(() => parse(text, { from: "toon" }))).toBe(lineOf(() => reference.decode(text)));
});
