import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CUE } from "../../src/protect/kinds/secret/sentence-words.ts";
import { eachMatchAtStems, secretStemsIn } from "../../src/protect/kinds/secret/stems.ts";
import { runs } from "../support/arbitraries.ts";

describe("the search at the stems of words for secrets", () => {
  it("finds the cues that a search of the whole text does", async () => {
    const cue = fc.stringMatching(new RegExp(`^${CUE.source.replace("\\b", "").replace(/\(\?!.*$/, "")}$`));
    const filler = fc.constantFrom(" ", ". ", "x", "-", " and so on, at some length, for a while ");
    const words = fc.array(fc.tuple(fc.noBias(cue), filler), { minLength: 1, maxLength: 6 });
    const property = fc.property(words, fc.boolean(), (pairs, isUpperCase) => {
      const joined = pairs.flat().join("");
      const text = isUpperCase ? joined.toUpperCase() : joined;
      const starts = [];
      eachMatchAtStems(CUE, text, secretStemsIn(text), ({ index }) => starts.push(index));
      expect(starts).toEqual([...text.matchAll(new RegExp(CUE))].map(({ index }) => index));
    });
    await fc.assert(property, runs(3000));
  });

  it("has nothing to read in other text", () => {
    expect(secretStemsIn("We are meeting in Lyon on 3 May, after lunch.")).toEqual([]);
  });
});
