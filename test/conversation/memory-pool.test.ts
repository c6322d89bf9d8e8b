import * as fc from "fast-check";
import { expect, it } from "vitest";
import { LruMap } from "../../src/conversation/lru-map.ts";
import { MemoryPool } from "../../src/conversation/memory-pool.ts";
import { Store } from "../../src/conversation/more/store.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";

const POOL_BYTES = 100_000;
const USERS = 4;

it("holds all users to the pool, and takes nothing from one who stays under an equal share", async () => {
  const step = fc.tuple(fc.nat(USERS - 2), fc.nat(1), fc.nat(30), fc.integer({ min: 1, max: 60_000 }));
  const isFair = (steps) => {
    const pool = new MemoryPool(POOL_BYTES);
    const accounts = Array.from({ length: USERS }, () => pool.open());
    const maps = accounts.map((account) => [new LruMap(1e9, account), new LruMap(1e9, account)]);
    const [modest] = maps[USERS - 1];
    modest.set("kept", "value", POOL_BYTES / USERS / 3);
    for (const [user, map, key, size] of steps) {
      maps[user][map].set(String(key), true, size);
      expect(accounts.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThanOrEqual(POOL_BYTES);
    }
    expect(modest.get("kept")).toBe("value");
  };
  await fc.assert(fc.property(fc.array(step, { minLength: 40, maxLength: 80 }), isFair), { seed: 30 });
});

it("makes room for a newcomer at the cost of the largest holder's oldest large entries", () => {
  const pool = new MemoryPool(POOL_BYTES);
  const account = pool.open();
  const [small, large, newcomer] = [new LruMap(1e9, account), new LruMap(1e9, account), new LruMap(1e9, pool.open())];
  small.set("oldest", true, 100);
  for (const key of "abcd") large.set(key, true, 12_000);
  newcomer.set("new", true, 12_000);
  expect([..."abcd"].map((key) => large.has(key))).toEqual([false, false, true, true]);
  expect([small.has("oldest"), newcomer.has("new")]).toEqual([true, true]);
});

it("takes from equal holders only what it needs, from the longest idle first", () => {
  const pool = new MemoryPool(POOL_BYTES);
  const maps = Array.from({ length: 5 }, () => new LruMap(1e9, pool.open()));
  for (const map of maps.toReversed()) map.set("result", true, 11_000);
  expect(maps.map((map) => map.has("result"))).toEqual([true, true, true, true, false]);
});

it.each(['{"b":1,"2":[12345678901234567890123,1e400],"1":{"__proto__":null}}', '"é\\ud800\\n"', "null"])(
  "keeps the cut result %s as text, and gives it back exactly",
  (json) => {
    const store = new Store();
    const value = parseJson(json);
    const id = store.add(value);
    expect(store.get(id)).toEqual(value);
    expect(writeJson(store.get(id))).toBe(writeJson(value));
  },
);
