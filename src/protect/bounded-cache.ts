const ENTRIES = 10_000;
const KEY_LENGTH = 200;
/** V8 copies anything shorter. */
const SHORTEST_SLICE = 13;

/** A copy that doesn't keep alive the text that it was sliced from, as a V8 slice does. */
export function detached(text: string): string {
  return text.length < SHORTEST_SLICE ? text : JSON.parse(JSON.stringify(text));
}

/** Remembers what a function gave for recent, short texts. */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly compute: (text: string) => T) {}

  get(text: string): T {
    const known = this.entries.get(text);
    if (known !== undefined) return known;
    if (text.length > KEY_LENGTH) return this.compute(text);
    if (this.entries.size === ENTRIES) this.entries.clear();
    const key = detached(text);
    const result = this.compute(key);
    this.entries.set(key, result);
    return result;
  }
}
