import { LRUCache } from "lru-cache";

/** A map that forgets what was used least recently. It is allocated at its first entry, since each user has several. */
export class LruMap<Entry extends NonNullable<unknown>> {
  private entries: LRUCache<string, Entry> | undefined;

  constructor(private readonly maxSize: number) {}

  has(key: string): boolean {
    return this.entries?.has(key) === true;
  }

  get(key: string): Entry | undefined {
    return this.entries?.get(key);
  }

  set(key: string, entry: Entry, size = 1): void {
    this.entries ??= new LRUCache({ maxSize: this.maxSize });
    this.entries.set(key, entry, { size });
  }
}
