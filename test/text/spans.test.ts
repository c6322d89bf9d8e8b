import * as fc from "fast-check";
import { expect, it } from "vitest";
import { joinSpans } from "../../src/text/spans.ts";
import { View } from "../../src/text/view.ts";
import { runs } from "../support/arbitraries.ts";

const placesOf = (spans) =>
  [...new Set(spans.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at)))].sort(
    (a, b) => a - b,
  );
const span = fc
  .tuple(fc.nat(30), fc.integer({ min: 1, max: 8 }))
  .map(([start, length]) => Object.freeze({ start, end: start + length }));

it("joins spans into sorted ones that cover the same places and don't overlap", async () => {
  const property = fc.property(fc.array(span), (spans) => {
    const joined = joinSpans(Object.freeze(spans), (first) => first);
    expect(placesOf(joined)).toEqual(placesOf(spans));
    expect(joined.every(({ start }, index) => index === 0 || start >= joined[index - 1].end)).toBe(true);
  });
  await fc.assert(property, runs(300));
});

it("maps a span of a view to just the characters that it shows, around each cut", async () => {
  const pieces = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,4}$/), fc.constantFrom("kept", "", "..")));
  const property = fc.property(pieces, span, (list, { start, end }) => {
    const view = new View(list.map(([text]) => text).join(""));
    const origins = [];
    let at = 0;
    for (const [text, fate] of list) {
      if (fate !== "kept") view.cut(at, at + text.length, fate);
      origins.push(...(fate === "kept" ? [...text].map((_, index) => at + index) : [...fate].fill(-1)));
      at += text.length;
    }
    fc.pre(end <= view.text.length);
    expect(placesOf(view.toSources({ start, end }))).toEqual(origins.slice(start, end).filter((origin) => origin >= 0));
  });
  await fc.assert(property, runs(300));
});
