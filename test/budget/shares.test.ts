import * as fc from "fast-check";
import { expect, test } from "vitest";
import { shareBudget } from "../../src/budget/shares.ts";

const claimFor = (need, pinned = 0) => ({
  least: 1,
  async fit(share) {
    const tokens = Math.min(need, Math.max(share, pinned));
    return { tokens, isWhole: tokens === need };
  },
});
const sharesOf = async (budget, claims) => (await shareBudget(budget, claims)).map(({ tokens }) => tokens);

test("small documents stay whole, and the others share the rest", async () => {
  expect(await sharesOf(1000, [claimFor(100), claimFor(2000), claimFor(9000)])).toEqual([100, 450, 450]);
  expect(await sharesOf(1000, [claimFor(9000), claimFor(2000), claimFor(100)])).toEqual([450, 450, 100]);
});

test("what is pinned comes out of the others' shares", async () => {
  expect(await sharesOf(1000, [claimFor(900), claimFor(900), claimFor(900, 800)])).toEqual([100, 100, 800]);
});

test("in any order, the budget is used up, and no document that was cut has less than another", async () => {
  const needsOf = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(needsOf, fc.integer({ min: 12, max: 3000 }), async (needs, budget) => {
    const shares = await sharesOf(
      budget,
      needs.map((need) => claimFor(need)),
    );
    const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
    expect(sum(shares)).toBe(Math.min(budget, sum(needs)));
    const cut = shares.filter((share, index) => share < needs[index]);
    expect(Math.min(...cut)).toBeGreaterThanOrEqual(Math.max(...shares) - 1);
  });
  await fc.assert(property, { seed: 7, numRuns: 500 });
});
