import * as fc from "fast-check";
import { expect, it } from "vitest";
import { compilePattern } from "../../src/jsonpath/i-regexp.ts";
import { runs } from "../support/arbitraries.ts";

it("matches what a native regular expression does", async () => {
  const atom = fc.constantFrom("a", "b", ".", "😀", "[ab]", "[^a]", "[a-b-]", "\\.", "\\p{Lu}", "[\\P{L}a]", "()");
  const quantifier = fc.constantFrom("", "", "*", "+", "?", "{2}", "{0,2}", "{1,}");
  const level = (inner) =>
    fc
      .array(fc.array(fc.tuple(inner, quantifier), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.flat().join("")).join("|"));
  const grouped = level(atom).map((inner) => `(${inner})`);
  const source = fc
    .tuple(fc.constantFrom("", "^"), level(fc.oneof(atom, grouped)), fc.constantFrom("", "$"))
    .map((parts) => parts.join(""));
  const text = fc.array(fc.constantFrom(..."aabB.-\n😀"), { maxLength: 5 }).map((chars) => chars.join(""));
  await fc.assert(
    fc.property(source, text, (source, text) => {
      const pattern = compilePattern(source);
      expect(pattern(text, "part")).toBe(new RegExp(source, "u").test(text));
      expect(pattern(text, "whole")).toBe(new RegExp(`^(?:${source})$`, "u").test(text));
    }),
    runs(1500),
  );
});

it.each(["\\d", "(?:a)", "a*?", "a{2,1}", "(a", "a)", "[]", "[^]", "[b-a]", "\\1", "*", "\\p{Greek}", "a{"])(
  "takes %s for no I-Regexp",
  (source) => expect(compilePattern(source)).toBeUndefined(),
);

it("finishes on a pattern that makes a backtracking engine hang", () => {
  expect(compilePattern("(a+)+b")("a".repeat(50_000), "part")).toBe(false);
});

it.each(["(a{1000}){1000}", "(){999999999999}", `${"(".repeat(5000)}a${")".repeat(5000)}`])(
  "refuses a pattern past the limit (%#)",
  (source) => expect(() => compilePattern(source)).toThrow("over the limit"),
);
