import * as fc from "fast-check";
import { expect, it } from "vitest";
import { shapeByPatterns, shapeOf } from "../../../src/formats/csv/cells.ts";
import { plainNumberOf } from "../../../src/value/number.ts";
import { runs } from "../../support/arbitraries.ts";

const cell = fc.string({
  unit: fc.constantFrom(..."0001234567899...,-/+eE xÖ−"),
  minLength: 1,
  maxLength: 17,
  size: "xsmall",
});
const decimal = fc.stringMatching(/^\d{0,9}\.?\d{0,8}$/).filter(Boolean);

it("gives a cell the shape that the patterns give it", async () => {
  const property = fc.property(fc.oneof(cell, decimal), (text) => {
    expect(shapeOf(text)).toBe(shapeByPatterns(text));
  });
  await fc.assert(property, runs(3000));
});

it("reads a short plain number as JSON.parse does, and nothing else", async () => {
  const property = fc.property(fc.oneof(cell, decimal), (text) => {
    const isPlain = text.length <= 15 && /^(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text);
    expect(plainNumberOf(text)).toBe(isPlain ? JSON.parse(text) : undefined);
  });
  await fc.assert(property, runs(3000));
});
