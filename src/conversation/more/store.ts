import { hmacSha256, toHex } from "#crypto";
import { writeJson } from "../../formats/json/write.ts";
import type { Value } from "../../value/value.ts";
import { LruMap } from "../lru-map.ts";

const MAX_CHARACTERS = 64 * 1024 * 1024;
/** What a result is taken to cost at least, which bounds their number too. */
const MIN_RESULT_CHARACTERS = 16 * 1024;
/** Unnamed users share one store, and an id is all that it takes to read a result. */
const ID_BYTES = 6;
const ID_KEY = new TextEncoder().encode("tamis result id 1");

/** The latest results that were cut, as rules and protection left them. */
export class Store {
  private readonly results = new LruMap<{ value: Value }>(MAX_CHARACTERS);

  /** Gives the result's id, which comes from its content. So an old id never names another result. */
  add(value: Value): string {
    const json = writeJson(value);
    const id = toHex(hmacSha256(ID_KEY, json).subarray(0, ID_BYTES));
    this.results.set(id, { value }, Math.min(Math.max(json.length, MIN_RESULT_CHARACTERS), MAX_CHARACTERS));
    return id;
  }

  clear(): void {
    this.results.deleteWhere();
  }

  get(id: string): Value | undefined {
    return this.results.get(id)?.value;
  }
}
