/**
 * A map that forgets what was used least recently. Each user has five, and one of `lru-cache` takes 2 KB before its
 * second entry, which is as much as all else that an idle user holds.
 */
export class LruMap<Entry> {
  private items: Map<string, { entry: Entry; size: number }> | undefined;
  private size = 0;

  constructor(private readonly maxSize: number) {}

  has(key: string): boolean {
    return this.items?.has(key) === true;
  }

  get(key: string): Entry | undefined {
    const item = this.items?.get(key);
    if (!item) return undefined;
    this.items?.delete(key);
    this.items?.set(key, item);
    return item.entry;
  }

  /** An entry that is larger than the whole map is not kept. */
  set(key: string, entry: Entry, size = 1): void {
    this.delete(key);
    if (size > this.maxSize) return;
    this.items ??= new Map();
    this.items.set(key, { entry, size });
    this.size += size;
    for (const oldest of this.items.keys()) {
      if (this.size <= this.maxSize) return;
      this.delete(oldest);
    }
  }

  /** Without a test, it deletes all. */
  deleteWhere(isStale: (entry: Entry) => boolean = () => true): void {
    for (const [key, { entry }] of this.items ?? []) if (isStale(entry)) this.delete(key);
  }

  private delete(key: string): void {
    this.size -= this.items?.get(key)?.size ?? 0;
    this.items?.delete(key);
  }
}
