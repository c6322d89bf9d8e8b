import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ExactSum } from "../../src/value/exact-sum.ts";
import { ExactNumber } from "../../src/value/number.ts";
import { runs } from "../support/arbitraries.ts";

function sumOf(terms) {
  const sum = new ExactSum();
  for (const term of terms) sum.add(term);
  return sum;
}

describe("an exact sum", () => {
  it.each([
    [[0.1, 0.2], "0.3"],
    [["19.90", 0.1, -20], "0"],
    [[1e21, 1e-7], "1000000000000000000000.0000001"],
    [[new ExactNumber("12345678901234567890"), "1E2"], "12345678901234567990"],
    [Array(20).fill(999_999_999_999_999), "19999999999999980"],
    [[0.30000000000000004, -1], "-0.69999999999999996"],
    [[], "0"],
  ])("of %j is %s", (terms, expected) => {
    expect(sumOf(terms).sum).toBe(expected);
  });

  it("gives the least, the greatest and the mean", () => {
    expect(sumOf([-2, "1e-7", 0])).toMatchObject({ least: "-2", greatest: "0.0000001", count: 3 });
    expect([sumOf([1, 1, 0]).mean, sumOf([-1, -2]).mean, sumOf([]).mean]).toEqual(["0.666667", "-1.5", undefined]);
  });

  it.each(["007", "1,5", "", " 1", null, true, "1e999999999"])("takes no %j", (term) => {
    expect(new ExactSum().add(term)).toBe(false);
  });

  it("agrees with the sum of the terms in whole units", async () => {
    const term = fc.tuple(fc.bigInt({ min: -(10n ** 14n), max: 10n ** 14n }), fc.integer({ min: 0, max: 12 }));
    const property = fc.property(fc.array(term, { maxLength: 40 }), (terms) => {
      const expected = terms.reduce((sum, [units, decimals]) => sum + units * 10n ** BigInt(12 - decimals), 0n);
      const { sum } = sumOf(terms.map(([units, decimals]) => Number(`${units}e-${decimals}`)));
      const [whole, fraction = ""] = sum.split(".");
      expect(BigInt(whole + fraction.padEnd(12, "0"))).toBe(expected);
    });
    await fc.assert(property, runs(200));
  });
});
