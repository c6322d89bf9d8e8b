import { hmacSha256, toHex } from "#crypto";
import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { detached } from "../../value/detached.ts";
import { type Container, isContainer, type Value } from "../../value/value.ts";
import { LruMap } from "../lru-map.ts";
import type { Account } from "../memory-pool.ts";

const MAX_CHARACTERS = 64 * 1024 * 1024;
/** What a result is taken to cost at least, which bounds their number too. */
const MIN_RESULT_CHARACTERS = 16 * 1024;
/** Unnamed users share one store, and an id is all that it takes to read a result. */
const ID_BYTES = 6;
const ID_KEY = new TextEncoder().encode("tamis result id 1");

interface Stored {
  json: string;
  /** Spares the next page the parsing, unless the memory was needed meanwhile. */
  parsed?: WeakRef<Container>;
}

/** The latest results that were cut, as rules and protection left them. They are kept as text, which is far smaller. */
export class Store {
  readonly results: LruMap<Stored>;

  constructor(account?: Account) {
    this.results = new LruMap(MAX_CHARACTERS, account);
  }

  /** Gives the result's id, which comes from its content. So an old id never names another result. */
  add(value: Value): string {
    const json = detached(writeJson(value));
    const id = toHex(hmacSha256(ID_KEY, json).subarray(0, ID_BYTES));
    this.results.set(id, { json }, Math.min(Math.max(json.length, MIN_RESULT_CHARACTERS), MAX_CHARACTERS));
    return id;
  }

  clear(): void {
    this.results.deleteWhere();
  }

  has(id: string): boolean {
    return this.results.has(id);
  }

  get(id: string): Value | undefined {
    const stored = this.results.get(id);
    if (!stored) return undefined;
    const value = stored.parsed?.deref() ?? parseJson(stored.json);
    if (isContainer(value)) stored.parsed = new WeakRef(value);
    return value;
  }
}
