import { TamisError } from "../../value/errors.ts";
import { type Spool, textOf } from "../spool.ts";
import { damaged } from "./errors.ts";

/** What the directory at a zip's end says of one file in it (APPNOTE §4.3.12). */
export interface ZipEntry {
  name: string;
  method: number;
  isEncrypted: boolean;
  checksum: number;
  packedSize: number;
  /** Where the entry's own header starts. */
  offset: number;
}

const MAX_ENTRIES = 200_000;
const MAX_DIRECTORY_BYTES = 32 * 1024 * 1024;
const MAX_COMMENT_BYTES = 0xffff;

const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
const ENTRY = { signature: 0x02014b50, size: 46 };
const END = { signature: 0x06054b50, size: 22 };
const END_64 = { signature: 0x06064b50, size: 56 };
const LOCATOR_64 = { signature: 0x07064b50, size: 20 };
const ZIP64_FIELD = 1;
/** In place of a number that the zip64 field holds. */
const SEE_ZIP64 = 0xffffffff;

const brokenDirectory = (): TamisError => damaged("its list of parts can't be read");
const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** Valid until the spool is read again. */
function viewOf(spool: Spool, start: number, size: number): DataView {
  if (start < 0 || start + size > spool.size) throw brokenDirectory();
  const bytes = spool.read(start, start + size);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function recordAt(spool: Spool, start: number, { signature, size }: typeof END): DataView | undefined {
  if (start < 0 || start + size > spool.size) return undefined;
  const view = viewOf(spool, start, size);
  return view.getUint32(0, true) === signature ? view : undefined;
}

function findEnd(spool: Spool): number {
  const start = Math.max(0, spool.size - END.size - MAX_COMMENT_BYTES);
  const tail = viewOf(spool, start, spool.size - start);
  for (let at = tail.byteLength - END.size; at >= 0; at--) {
    if (tail.getUint32(at, true) === END.signature) return start + at;
  }
  throw damaged("its end is missing");
}

function findDirectory(spool: Spool): { start: number; size: number } {
  const endAt = findEnd(spool);
  const locator = recordAt(spool, endAt - LOCATOR_64.size, LOCATOR_64);
  const end64 = locator && recordAt(spool, uint64(locator, 8), END_64);
  if (end64) return { size: uint64(end64, 40), start: uint64(end64, 48) };
  const end = viewOf(spool, endAt, END.size);
  return { size: end.getUint32(12, true), start: end.getUint32(16, true) };
}

/** The numbers of the zip64 field among an entry's extra fields (APPNOTE §4.5.3). */
function zip64Numbers(directory: DataView, start: number, end: number): number[] {
  const numbers: number[] = [];
  for (let field = start; field + 4 <= end; field += 4 + directory.getUint16(field + 2, true)) {
    if (directory.getUint16(field, true) !== ZIP64_FIELD) continue;
    const fieldEnd = Math.min(end, field + 4 + directory.getUint16(field + 2, true));
    for (let at = field + 4; at + 8 <= fieldEnd; at += 8) numbers.push(uint64(directory, at));
  }
  return numbers;
}

function entryAt(directory: DataView, at: number): { entry: ZipEntry; next: number } {
  const nameStart = at + ENTRY.size;
  if (nameStart > directory.byteLength || directory.getUint32(at, true) !== ENTRY.signature) throw brokenDirectory();
  const nameEnd = nameStart + directory.getUint16(at + 28, true);
  const extraEnd = nameEnd + directory.getUint16(at + 30, true);
  if (extraEnd > directory.byteLength) throw brokenDirectory();

  const wide = zip64Numbers(directory, nameEnd, extraEnd);
  // The zip64 field lists them in this order: the full size, the packed size, the offset.
  const [, packedSize, offset] = [24, 20, 42].map((field) => {
    const narrow = directory.getUint32(at + field, true);
    return narrow === SEE_ZIP64 ? (wide.shift() ?? narrow) : narrow;
  });
  const entry = {
    name: textOf(new Uint8Array(directory.buffer, directory.byteOffset + nameStart, nameEnd - nameStart)),
    method: directory.getUint16(at + 10, true),
    isEncrypted: (directory.getUint16(at + 8, true) & 1) === 1,
    checksum: directory.getUint32(at + 16, true),
    packedSize,
    offset,
  };
  return { entry, next: extraEnd + directory.getUint16(at + 32, true) };
}

export function readDirectory(spool: Spool): ZipEntry[] {
  const tooMany = (): TamisError => new TamisError("limit", "The file has more parts than the limit of 200,000.");
  const { start, size } = findDirectory(spool);
  if (start + size > spool.size) throw brokenDirectory();
  if (size > MAX_DIRECTORY_BYTES) throw tooMany();
  const directory = viewOf(spool, start, size);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < size;) {
    const { entry, next } = entryAt(directory, at);
    if (entries.push(entry) > MAX_ENTRIES) throw tooMany();
    at = next;
  }
  return entries;
}

/** Where an entry's packed bytes start, if they are all there. */
export function dataStart(spool: Spool, entry: ZipEntry): number | undefined {
  const header = recordAt(spool, entry.offset, LOCAL_HEADER);
  if (!header) return undefined;
  const start = entry.offset + LOCAL_HEADER.size + header.getUint16(26, true) + header.getUint16(28, true);
  return start + entry.packedSize <= spool.size ? start : undefined;
}
