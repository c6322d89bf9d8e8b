import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { maySpeakOfSecret } from "../../src/protect/find/labels/secret-words.ts";
import { CUE } from "../../src/protect/find/labels/sentence-words.ts";
import { runs } from "../support/arbitraries.ts";

describe("the quick test for talk of secrets", () => {
  it("lets every cue of a sentence through, in any letter case", () => {
    const cues = fc.stringMatching(new RegExp(`^${CUE.source.replace("\\b", "").replace(/\(\?!.*$/, "")}$`));
    const property = fc.property(fc.noBias(cues), (cue) => {
      expect([cue, cue.toUpperCase(), `the ${cue}.`].filter((text) => !maySpeakOfSecret(text))).toEqual([]);
    });
    fc.assert(property, runs(5000));
  });

  it("stops other text", () => {
    expect(maySpeakOfSecret("We are meeting in Lyon on 3 May, after lunch.")).toBe(false);
  });
});
