import type { BatchSharer } from "../value/shared-work.ts";
import { type ContainerKind, type Sink, unstreamable } from "../value/sink.ts";
import type { Container, Value } from "../value/value.ts";
import type { Spool, SpoolMaker } from "./spool.ts";

const BUCKETS = 256;
const RUN_KEYS = 1 << 18;

const repeatedKeyError = (): Error => unstreamable("A key is repeated in a very large object.");

function hasRepeat(sorted: BigUint64Array): boolean {
  const halves = new Uint32Array(sorted.buffer, sorted.byteOffset, sorted.length * 2);
  for (let i = 2; i < halves.length; i += 2)
    if (halves[i] === halves[i - 2] && halves[i + 1] === halves[i - 1]) return true;
  return false;
}

/**
 * The keys of one object as 64-bit hashes, in sorted runs on a spool, so that memory stays flat. Equal hashes have the
 * same first byte, so each such bucket is read from all the runs and checked on its own: of 50 million keys, some
 * 200,000 at a time.
 */
class KeyHashes {
  private hashes = new Uint32Array(64);
  private count = 0;
  private spool: Spool | undefined;
  /** For each run, where each bucket starts in the spool, and where the last one ends. */
  private readonly runs: number[][] = [];

  constructor(
    private readonly makeSpool: SpoolMaker,
    private readonly runLength: number,
  ) {}

  add(key: string): void {
    let low = 0x811c9dc5;
    let high = key.length;
    for (let i = 0; i < key.length; i++) {
      low = Math.imul(low ^ key.charCodeAt(i), 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul((high ^ (high >>> 13)) + low, 0x85ebca6b);
    }
    if (this.count * 2 === this.hashes.length) {
      const larger = new Uint32Array(this.hashes.length * 2);
      larger.set(this.hashes);
      this.hashes = larger;
    }
    this.hashes[this.count * 2] = low;
    this.hashes[this.count * 2 + 1] = high;
    if (++this.count === this.runLength) this.spill();
  }

  check(): void {
    if (!this.spool) {
      if (hasRepeat(this.sorted())) throw repeatedKeyError();
      return;
    }
    this.spill();
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      const bytes = new Uint8Array(this.runs.reduce((sum, run) => sum + run[bucket + 1] - run[bucket], 0));
      let at = 0;
      for (const run of this.runs) {
        bytes.set(this.spool.read(run[bucket], run[bucket + 1]), at);
        at += run[bucket + 1] - run[bucket];
      }
      if (hasRepeat(new BigUint64Array(bytes.buffer).sort())) throw repeatedKeyError();
    }
    this.spool.dispose();
  }

  private sorted(): BigUint64Array {
    return new BigUint64Array(this.hashes.buffer, 0, this.count).sort();
  }

  private spill(): void {
    this.spool ??= this.makeSpool(true);
    const sorted = this.sorted();
    const starts: number[] = [];
    for (let bucket = 0, at = 0; bucket <= BUCKETS; bucket++) {
      const bound = BigInt(bucket) << 56n;
      while (at < sorted.length && sorted[at] < bound) at++;
      starts.push(this.spool.size + at * 8);
    }
    this.runs.push(starts);
    this.spool.append(new Uint8Array(sorted.buffer, 0, sorted.byteLength));
    this.count = 0;
  }
}

/** A reader sees a repeated key only within a batch. This finds one across the batches of an opened object. */
export class UniqueKeys implements Sink {
  private readonly stack: (KeyHashes | undefined)[] = [];

  constructor(
    private readonly next: Sink,
    private readonly makeSpool: SpoolMaker,
    private readonly runLength = RUN_KEYS,
  ) {}

  whole(value: Value): void {
    this.next.whole(value);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    if (key !== undefined) this.stack.at(-1)?.add(key);
    this.stack.push(kind === "object" ? new KeyHashes(this.makeSpool, this.runLength) : undefined);
    this.next.open(kind, key);
  }

  batch(members: Container, size: number): void {
    const hashes = this.stack.at(-1);
    if (hashes) for (const key of Object.keys(members)) hashes.add(key);
    this.next.batch(members, size);
  }

  close(): void {
    this.stack.pop()?.check();
    this.next.close();
  }

  sharers(): BatchSharer[] | undefined {
    return this.next.sharers?.();
  }
}
