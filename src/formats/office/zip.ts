import { Inflate } from "fflate";
import { TamisError } from "../../value/errors.ts";
import type { Spool } from "../spool.ts";
import { crc32 } from "./crc32.ts";
import { damaged, encrypted } from "./errors.ts";
import { dataStart, readDirectory, type ZipEntry } from "./zip-directory.ts";

const STORED = 0;
const DEFLATED = 8;

/** Deflate expands at most 1,032 times, so one step gives at most 8 MB. */
const STEP_BYTES = 8 * 1024;

/** Any file may unpack to this size. Past it, the ratio applies. Sheets and documents unpack 5 to 40 times. */
const FREE_BYTES = 32 * 1024 * 1024;
const MAX_RATIO = 200;

const INFLATES_TOO_FAR =
  "The file unpacks to over 200 times its size, which is the limit. If you trust it, save it as CSV or text.";

type Unpack = (packed: Uint8Array, isLast: boolean) => Uint8Array;

function unpackerFor({ name, method, isEncrypted }: ZipEntry): Unpack {
  if (isEncrypted) throw encrypted();
  if (method === STORED) return (packed) => packed;
  if (method !== DEFLATED) throw damaged(`the part ${name} is packed in a way that Office doesn't use`);
  let unpacked: Uint8Array;
  const inflate = new Inflate((bytes) => {
    unpacked = bytes;
  });
  return (packed, isLast) => {
    try {
      inflate.push(packed, isLast);
    } catch {
      throw damaged(`the part ${name} can't be unpacked`);
    }
    return unpacked;
  };
}

/** A zip archive that is read by random access. It counts what it unpacks, since the sizes that a zip states can lie. */
export class Zip {
  readonly entries: ZipEntry[];
  private packedBytes = 0;
  private unpackedBytes = 0;

  constructor(private readonly spool: Spool) {
    this.entries = readDirectory(spool);
  }

  /** An entry's bytes, in pieces. Other entries may be read between two pieces. */
  *read(entry: ZipEntry): Generator<Uint8Array> {
    const unpack = unpackerFor(entry);
    const start = dataStart(this.spool, entry);
    if (start === undefined) throw damaged(`the part ${entry.name} is not where the list of parts puts it`);
    const end = start + entry.packedSize;
    let checksum = 0;
    for (let at = start; at < end; at += STEP_BYTES) {
      // A copy, since the spool reuses its buffer.
      const packed = new Uint8Array(this.spool.read(at, Math.min(end, at + STEP_BYTES)));
      const bytes = unpack(packed, at + STEP_BYTES >= end);
      this.count(packed.length, bytes.length);
      checksum = crc32(bytes, checksum);
      if (bytes.length > 0) yield bytes;
    }
    if (checksum !== entry.checksum) throw damaged(`the part ${entry.name} fails its checksum`);
  }

  private count(packed: number, unpacked: number): void {
    // Entries can share their bytes, which must not earn more than the file's own size does.
    this.packedBytes = Math.min(this.spool.size, this.packedBytes + packed);
    this.unpackedBytes += unpacked;
    if (this.unpackedBytes > FREE_BYTES + MAX_RATIO * this.packedBytes) throw new TamisError("limit", INFLATES_TOO_FAR);
  }
}
