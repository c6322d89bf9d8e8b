import { detached } from "./detached.ts";

const MAX_ENTRIES = 10_000;
const MAX_KEY_CHARS = 200;

/**
 * Remembers what a function gave for recent, short texts, and forgets all when it is full. It is asked for every key of
 * every record, and a hit in `lru-cache`, which reorders its entries, takes 1.7 times as long.
 */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly compute: (text: string) => T) {}

  get(text: string): T {
    const known = this.entries.get(text);
    if (known !== undefined) return known;
    if (text.length > MAX_KEY_CHARS) return this.compute(text);
    if (this.entries.size === MAX_ENTRIES) this.entries.clear();
    const key = detached(text);
    const result = this.compute(key);
    this.entries.set(key, result);
    return result;
  }
}
