import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { nextBoundary } from "../../src/tokens/boundary.ts";
import { runs } from "../support/arbitraries.ts";
import { ENCODINGS, trickyText } from "./texts.ts";

describe("nextBoundary", () => {
  it.each(ENCODINGS)("only cuts where $name gives the same tokens to both sides", async ({ encoding }) => {
    const encode = (text) => encoding.encode(text, { disallowedSpecial: new Set() });
    const property = fc.property(trickyText, (text) => {
      for (let at = nextBoundary(text, 0); at >= 0; at = nextBoundary(text, at)) {
        expect([...encode(text.slice(0, at)), ...encode(text.slice(at))]).toEqual(encode(text));
      }
    });
    await fc.assert(property, runs(1500));
  });

  it.each([
    ['{"a":1}', 3],
    ["[12,3]", 1],
    ["- x", 1],
    ["]\n[", 2],
    ["中文。", 2],
    ["it's", -1],
    ["      ", -1],
  ])("finds the first boundary of %j at %i", (text, expected) => {
    expect(nextBoundary(text, 0)).toBe(expected);
  });
});
