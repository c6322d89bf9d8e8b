/** With fewer, more than one look-up in 16 would be in vain. */
const BITS_PER_HASH = 16;
const FIRST_BITS = 512;
const GROWTH = 16;
/** A larger filter misses the processor's cache as the map behind it does. */
const MAX_BITS = 2 ** 21;

/** A bit for each hash that was added. It spares most words a look-up in a map. */
export class HashFilter {
  private bits = new Int32Array(FIRST_BITS / 32);
  private mask = FIRST_BITS - 1;
  /** What has been added, for as long as the filter may grow. */
  private hashes: number[] = [];

  mayHold(hash: number): boolean {
    return (this.bits[(hash & this.mask) >> 5] & (1 << hash)) !== 0;
  }

  protected addHash(hash: number): void {
    this.set(hash);
    const size = this.mask + 1;
    if (size < MAX_BITS && this.hashes.push(hash) * BITS_PER_HASH > size) this.resize(size * GROWTH);
  }

  private set(hash: number): void {
    this.bits[(hash & this.mask) >> 5] |= 1 << hash;
  }

  private resize(size: number): void {
    this.bits = new Int32Array(size / 32);
    this.mask = size - 1;
    for (const hash of this.hashes) this.set(hash);
    if (size >= MAX_BITS) this.hashes = [];
  }
}
