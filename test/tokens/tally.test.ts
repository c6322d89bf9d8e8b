import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Tally } from "../../src/tokens/tally.ts";
import { runs } from "../support/arbitraries.ts";
import { ENCODINGS, trickyText } from "./texts.ts";

describe("Tally", () => {
  it.each(ENCODINGS)(
    "gives $name's count of the whole after every piece, wherever they are cut",
    async ({ reference }) => {
      const lengths = fc.array(fc.nat(6), { minLength: 20, maxLength: 20 });
      const property = fc.property(trickyText, lengths, fc.nat(8), (text, sizes, batch) => {
        const tally = new Tally(reference, batch);
        let end = 0;
        for (const size of sizes) {
          tally.push(text.slice(end, end + size));
          end += size;
          expect(tally.total()).toBe(reference(text.slice(0, end)));
        }
      });
      await fc.assert(property, runs(400));
    },
  );

  it.each(['{"id":17},', "1,", "  - name: x\n", "中文，"])("holds only a batch of a long stream of %j", (piece) => {
    const lengths = [];
    const tally = new Tally(Object.assign((text) => lengths.push(text.length) && text.length, { isBuiltIn: true }));
    for (let index = 0; index < 100_000; index++) tally.push(piece);
    expect(tally.total()).toBe(100_000 * piece.length);
    expect(Math.max(...lengths)).toBeLessThan(40_000);
  });
});
