import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { eachMatchAtStems, secretStemsIn } from "../../src/protect/kinds/secret/stems.ts";
import { wordsOf } from "../../src/protect/languages/words.ts";
import { runs } from "../support/arbitraries.ts";

describe("the search at the stems of words for secrets", () => {
  it("finds the words that a search of the whole text does", async () => {
    const pattern = /pass|pwd?|secret|token|key|auth|psk/gi;
    const word = fc.constantFrom("requirepass", "PW", "pwd", "Secret", "TOKEN", "keys", "masterauth", "psk");
    const filler = fc.constantFrom(" ", ". ", "x", "-", " and so on, at some length, for a while ");
    const property = fc.property(fc.array(fc.tuple(word, filler), { minLength: 1, maxLength: 6 }), (pairs) => {
      const text = pairs.flat().join("");
      const starts = [];
      eachMatchAtStems(pattern, text, secretStemsIn(text, wordsOf()), ({ index }) => starts.push(index));
      expect(starts).toEqual([...text.matchAll(new RegExp(pattern.source, "gi"))].map(({ index }) => index));
    });
    await fc.assert(property, runs(1000));
  });

  it("has nothing to read in other text", () => {
    expect(secretStemsIn("We are meeting in Lyon on 3 May, after lunch.", wordsOf())).toEqual([]);
  });
});
