/**
 * A journal is a file of lines that only grows. Its first line has a random id, by which a reader tells it from an
 * earlier journal of the same name. It is made in one step with its first record, so all that a kill can leave is the
 * start of a later record. That was never confirmed to its writer: readers pass over it and the next writer cuts it off.
 */
import { randomUUID } from "node:crypto";
import { closeSync, constants, fdatasyncSync, fstatSync, openSync, readSync, statSync, truncateSync } from "node:fs";
import { VAULT_START } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { syncFolderOf, writeAll, writePrivateFile } from "./atomic-file.ts";
import { ignoringCode, withFileError } from "./file-error.ts";

const HEADER = /^\{"format":"tamis-vault-journal","id":"([\da-f-]{36})"\}\n/;
const LINE_BREAK = 0x0a;
/** A string of JSON, or the start of one at the end of the text. */
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)/g;

/** How far a journal has been read or written. */
export interface Position {
  id: string;
  /** The end of the last record, before the line break that it may still lack. */
  offset: number;
  /** That record's line. */
  line: number;
}

export interface Tail {
  records: string[];
  end: Position;
  /** Whether the records follow the position that was asked for. If not, they are all that the journal has. */
  continues: boolean;
}

export const journalOf = (vaultPath: string): string => `${vaultPath}.journal`;

const headerOf = (id: string): string => `{"format":"tamis-vault-journal","id":"${id}"}`;
const HEADER_BYTES = headerOf("").length + 36;

export function damagedJournal(vaultPath: string, line: number): TamisError {
  const advice = "Keep it, since its pseudonyms may have been sent. Repair that line, or put back a backup of it.";
  return new TamisError("protect", `The journal ${journalOf(vaultPath)} is damaged at line ${line}. ${advice}`);
}

export function readRange(descriptor: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  let done = 0;
  for (let length = 1; length > 0 && done < bytes.length; done += length) {
    length = readSync(descriptor, bytes, done, bytes.length - done, start + done);
  }
  return bytes.subarray(0, done);
}

/** Whether a text is a record that lacks its end. After its start, a record has only strings, objects and lists. */
function isTorn(text: string): boolean {
  if (!text.startsWith(VAULT_START)) return VAULT_START.startsWith(text);
  if (/[^ -\uffff]/.test(text)) return false;
  let depth = 1;
  for (const char of text.slice(VAULT_START.length).replace(STRING, "")) {
    if ("{[".includes(char)) depth++;
    else if ("}]".includes(char) ? --depth === 0 : !":,".includes(char)) return false;
  }
  return true;
}

function readTail(vaultPath: string, descriptor: number, from: Position | undefined): Tail {
  const { size } = fstatSync(descriptor);
  const id = HEADER.exec(String(readRange(descriptor, 0, HEADER_BYTES + 1)))?.[1];
  if (id === undefined) throw damagedJournal(vaultPath, 1);
  const continues = from?.id === id && size >= from.offset;
  const start = continues ? from : { offset: HEADER_BYTES, line: 1 };
  const bytes = readRange(descriptor, start.offset, Math.max(size, start.offset));
  if (bytes.length > 0 && bytes[0] !== LINE_BREAK) throw damagedJournal(vaultPath, start.line);
  const records: string[] = [];
  let done = 0;
  while (done < bytes.length) {
    const lineBreak = bytes.indexOf(LINE_BREAK, done + 1);
    const record = bytes.toString("utf8", done + 1, lineBreak < 0 ? bytes.length : lineBreak);
    if (lineBreak < 0 && isTorn(record)) break;
    records.push(record);
    done = lineBreak < 0 ? bytes.length : lineBreak;
  }
  const line = start.line + records.length;
  if (line === 1) throw damagedJournal(vaultPath, 2);
  return { records, end: { id, offset: start.offset + done, line }, continues };
}

/** The records after a position, still to be decoded, or nothing if there is no journal. It needs no lock. */
export function readJournal(vaultPath: string, from: Position | undefined): Tail | undefined {
  const path = journalOf(vaultPath);
  return withFileError("read", `the journal ${path}`, () => {
    const descriptor = statSync(path, { throwIfNoEntry: false }) && ignoringCode("ENOENT", () => openSync(path, "r"));
    if (descriptor === undefined) return undefined;
    try {
      return readTail(vaultPath, descriptor, from);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Makes a journal, in the place of any other. The caller holds the vault's lock. */
export function startJournal(vaultPath: string, records: readonly string[]): Position {
  const id = randomUUID();
  const lines = [headerOf(id), ...records].map((line) => Buffer.from(`${line}\n`));
  writePrivateFile(journalOf(vaultPath), lines, statSync(vaultPath));
  syncFolderOf(vaultPath);
  return { id, offset: lines.reduce((sum, { length }) => sum + length, -1), line: lines.length };
}

/** Adds a record, and waits until it is on the disk. The caller holds the vault's lock. */
export function appendToJournal(vaultPath: string, { id, offset, line }: Position, record: string): Position {
  const path = journalOf(vaultPath);
  const bytes = Buffer.from(`\n${record}\n`);
  withFileError("write", `the journal ${path}`, () => {
    const descriptor = openSync(path, constants.O_WRONLY | constants.O_APPEND);
    try {
      const { size } = fstatSync(descriptor);
      if (size > offset + 1) truncateSync(path, offset + 1);
      writeAll(descriptor, size > offset ? bytes.subarray(1) : bytes);
      fdatasyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
  return { id, offset: offset + bytes.length - 1, line: line + 1 };
}
