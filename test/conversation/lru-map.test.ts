import * as fc from "fast-check";
import { LRUCache } from "lru-cache";
import { expect, it } from "vitest";
import { LruMap } from "../../src/conversation/lru-map.ts";

it("keeps and forgets what lru-cache does", async () => {
  const step = fc.tuple(
    fc.constantFrom("get", "has", "set"),
    fc.constantFrom(..."abcde"),
    fc.integer({ min: 1, max: 11 }),
  );
  const agrees = (steps) => {
    const [ours, theirs] = [new LruMap(10), new LRUCache({ maxSize: 10 })];
    for (const [index, [method, key, size]] of steps.entries()) {
      if (method !== "set") expect(ours[method](key)).toBe(theirs[method](key));
      else {
        ours.set(key, index, size);
        theirs.set(key, index, { size });
      }
    }
  };
  await fc.assert(fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), agrees), { seed: 22 });
});
