/** Half of a table stays empty, so that a look-up seldom reads a second entry. */
const ENTRIES_PER_HASH = 2;

/** Bits by a hash. A look-up reads one place in memory, where a `Map` of strings reads four. */
export class HashTable {
  /** Pairs of a hash and its bits. */
  private readonly pairs: Int32Array;
  private readonly mask: number;
  /** A bit for each hash. It stays in the processor's cache, and answers for most that the table lacks. */
  private readonly filter: Int32Array;

  /** @param capacity How many hashes it may come to hold. */
  constructor(capacity: number) {
    const entries = 2 ** (32 - Math.clz32(ENTRIES_PER_HASH * capacity));
    this.pairs = new Int32Array(2 * entries);
    this.mask = entries - 1;
    this.filter = new Int32Array(Math.max(1, entries >> 3));
  }

  set(hash: number, bits: number): void {
    const place = this.placeOf(hash);
    this.filter[(hash >> 5) & (this.filter.length - 1)] |= 1 << hash;
    this.pairs[place] = hash;
    this.pairs[place + 1] = bits;
  }

  /** It is 0 for a hash that the table doesn't have. */
  bitsOf(hash: number): number {
    if (!(this.filter[(hash >> 5) & (this.filter.length - 1)] & (1 << hash))) return 0;
    return this.pairs[this.placeOf(hash) + 1];
  }

  /** Where a hash is, or would be. */
  private placeOf(hash: number): number {
    const { pairs, mask } = this;
    let entry = hash & mask;
    while (pairs[2 * entry + 1] !== 0 && pairs[2 * entry] !== hash) entry = (entry + 1) & mask;
    return 2 * entry;
  }
}
