import type { Account, Forgetful } from "./memory-pool.ts";

/** A size counts characters, and V8 takes up to two bytes for each. */
const CHARACTER_BYTES = 2;
/** What an entry takes whatever its size: its key, its slot and its record. */
const ENTRY_BYTES = 200;

const bytesOf = (size: number, entries = 1): number => size * CHARACTER_BYTES + entries * ENTRY_BYTES;

export type LruItem<Entry> = [key: string, entry: Entry, size: number];

/**
 * A map that forgets what was used least recently. Each user has five, and one of `lru-cache` takes 2 KB before its
 * second entry, which is as much as all else that an idle user holds.
 */
export class LruMap<Entry> implements Forgetful {
  private items: Map<string, { entry: Entry; size: number }> | undefined;
  private size = 0;

  /** @param account Through which the map is held to a bound for all users, besides its own. */
  constructor(
    private readonly maxSize: number,
    private readonly account?: Account,
  ) {
    account?.add(this);
  }

  get bytes(): number {
    return bytesOf(this.size, this.items?.size ?? 0);
  }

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
    this.account?.pool.count(bytesOf(size));
    while (this.size > this.maxSize) this.forgetOldest();
    this.account?.pool.trimFor(this.account);
  }

  /** The oldest first. */
  contents(): LruItem<Entry>[] {
    return Array.from(this.items ?? [], ([key, { entry, size }]) => [key, entry, size]);
  }

  take(item: LruItem<Entry>): void {
    this.set(...item);
  }

  forgetOldest(): void {
    const oldest = this.items?.keys().next().value;
    if (oldest !== undefined) this.delete(oldest);
  }

  /** Without a test, it deletes all. */
  deleteWhere(isStale: (entry: Entry) => boolean = () => true): void {
    for (const [key, { entry }] of this.items ?? []) if (isStale(entry)) this.delete(key);
  }

  private delete(key: string): void {
    const item = this.items?.get(key);
    if (!item) return;
    this.items?.delete(key);
    this.size -= item.size;
    this.account?.pool.count(-bytesOf(item.size));
  }
}
