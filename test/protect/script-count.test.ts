import * as fc from "fast-check";
import { expect, it } from "vitest";
import { ScriptCount } from "../../src/protect/recognize/script-count.ts";

const text = fc
  .tuple(fc.constantFrom("word ", "12 - ", "слово", "名前", "名a"), fc.oneof(fc.nat(15), fc.nat(600)))
  .map(([unit, count]) => unit.repeat(unit.includes("名") ? count % 16 : count));

it("counts the tallies of batches as it does their strings", () => {
  const property = fc.property(fc.array(fc.array(text)), (batches) => {
    const [byString, byTally, worker] = [new ScriptCount(), new ScriptCount(), new ScriptCount()];
    for (const batch of batches) {
      for (const each of batch) for (const count of [byString, worker]) count.add(each);
      byTally.addTally(worker.takeTally());
    }
    expect(byTally.takeTally()).toEqual(byString.takeTally());
  });
  fc.assert(property, { seed: 30 });
});
