import * as fc from "fast-check";
import { expect, it } from "vitest";
import { loadCounter } from "../../src/tokens/count.ts";
import { leastTokens } from "../../src/tokens/least-tokens.ts";
import { TOKENIZERS } from "../../src/tokens/tokenizer.ts";
import { runs } from "../support/arbitraries.ts";

const PIECES = [..."aAs1 \n\r\t/'\",:{}-é²—\u0301\u00a0\u0001😀", "  ", "the", "'ll", "12", "//", '":"'];

it.each(TOKENIZERS)("is never above the count of %s", async (tokenizer) => {
  const count = await loadCounter(tokenizer);
  const property = fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }), fc.nat(9), (pieces, enough) => {
    expect(leastTokens(pieces.join(""), enough)).toBeLessThanOrEqual(count(pieces.join("")));
  });
  await fc.assert(property, runs(10_000));
});

it("is near the count for records", async () => {
  const text = JSON.stringify(Array.from({ length: 50 }, (_, id) => ({ id, name: "first order", total: id * 1.5 })));
  expect(leastTokens(text) / (await loadCounter())(text)).toBeGreaterThan(0.9);
});
