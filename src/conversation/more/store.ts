import { LRUCache } from "lru-cache";
import { hmacSha256, toHex } from "#crypto";
import { writeJson } from "../../formats/json/write.ts";
import type { Value } from "../../value/value.ts";

const MAX_CHARACTERS = 64 * 1024 * 1024;
/** What a result is taken to cost at least, which bounds their number too. */
const MIN_RESULT_CHARACTERS = 16 * 1024;
/** One store may serve many users, and an id is all that it takes to read a result. */
const ID_BYTES = 6;
const ID_KEY = new TextEncoder().encode("tamis result id 1");

/** The latest results that were cut, as rules and protection left them. */
export class Store {
  private readonly results = new LRUCache<string, { value: Value }>({ maxSize: MAX_CHARACTERS });

  /** Gives the result's id, which comes from its content. So an old id never names another result. */
  add(value: Value): string {
    const json = writeJson(value);
    const id = toHex(hmacSha256(ID_KEY, json).subarray(0, ID_BYTES));
    this.results.set(id, { value }, { size: Math.min(Math.max(json.length, MIN_RESULT_CHARACTERS), MAX_CHARACTERS) });
    return id;
  }

  get(id: string): Value | undefined {
    return this.results.get(id)?.value;
  }
}
