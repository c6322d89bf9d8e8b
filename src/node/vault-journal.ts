/**
 * A journal is a file of lines that only grows. Its first line has a random id, by which a reader tells it from an
 * earlier journal of the same name. A last line without its line break was never confirmed to its writer, so readers
 * pass over it and the next writer cuts it off.
 */
import { randomUUID } from "node:crypto";
import { closeSync, fdatasyncSync, fstatSync, openSync, readSync, statSync, truncateSync } from "node:fs";
import { damaged } from "../protect/vault/vault-data.ts";
import { keepOwner, syncFolderOf, writeAll } from "./atomic-file.ts";
import { ignoringCode } from "./file-error.ts";

const HEADER_START = '{"format":"tamis-vault-journal","id":"';
const LINE_BREAK = 0x0a;

/** How far a journal has been read or written. */
export interface Position {
  /** Empty until the first line is whole. */
  header: string;
  offset: number;
}

export interface Tail {
  lines: string[];
  end: Position;
  /** Whether the lines follow the position that was asked for. If not, they are all that the journal has. */
  continues: boolean;
}

export const journalOf = (vaultPath: string): string => `${vaultPath}.journal`;

function readRange(descriptor: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  let done = 0;
  for (let length = 1; length > 0 && done < bytes.length; done += length) {
    length = readSync(descriptor, bytes, done, bytes.length - done, start + done);
  }
  return bytes.subarray(0, done);
}

/** The whole lines after a position, or nothing if there is no journal. It needs no lock. */
export function readJournal(vaultPath: string, from: Position | undefined): Tail | undefined {
  const path = journalOf(vaultPath);
  const descriptor = statSync(path, { throwIfNoEntry: false }) && ignoringCode("ENOENT", () => openSync(path, "r"));
  if (descriptor === undefined) return undefined;
  try {
    const { size } = fstatSync(descriptor);
    const { header = "", offset = 0 } = from ?? {};
    const continues = size >= offset && String(readRange(descriptor, 0, header.length)) === header;
    const start = continues ? offset : 0;
    const bytes = readRange(descriptor, start, size);
    const lines: string[] = [];
    let done = 0;
    for (let end = bytes.indexOf(LINE_BREAK); end >= 0; end = bytes.indexOf(LINE_BREAK, done)) {
      lines.push(bytes.toString("utf8", done, end));
      done = end + 1;
    }
    const first = start > 0 ? header : (lines.shift() ?? "");
    if (start + done > 0 && !first.startsWith(HEADER_START)) throw damaged(`The journal ${path}`);
    return { lines, end: { header: first, offset: start + done }, continues };
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Adds a line, and waits until it is on the disk. The caller holds the vault's lock.
 * @param end Where the journal's whole lines end, if there is one.
 */
export function appendToJournal(vaultPath: string, end: Position | undefined, line: string): Position {
  const path = journalOf(vaultPath);
  const offset = end?.offset ?? 0;
  const header = end?.header || `${HEADER_START}${randomUUID()}"}`;
  const bytes = Buffer.from(offset === 0 ? `${header}\n${line}\n` : `${line}\n`);
  const descriptor = openSync(path, "a", 0o600);
  try {
    if (fstatSync(descriptor).size > offset) truncateSync(path, offset);
    if (offset === 0) keepOwner(descriptor, statSync(vaultPath));
    writeAll(descriptor, bytes);
    fdatasyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  if (offset === 0) syncFolderOf(path);
  return { header, offset: offset + bytes.length };
}
