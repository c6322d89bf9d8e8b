/**
 * Reads what is new in a vault's file and journal, without a lock. A file that a fold has made starts with the member
 * `folds`, which names the file and the journal that it was made of. A reader who has those needn't read it.
 */
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { joinContents, VAULT_START, type VaultContents } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { followLinks } from "./atomic-file.ts";
import { withFileError } from "./file-error.ts";
import { damagedJournal, journalOf, type Position, readJournal, readRange, type Tail } from "./vault-journal.ts";
import { decodeVault } from "./vault-text.ts";

const FOLDS = /^"folds":"(\S+) (\d+) ([^"]+)"/;
const MAX_FOLDS_BYTES = 200;

/** How far the disk has been read. Without a stamp, there was no file. */
export interface Seen {
  stamp: string | undefined;
  journal: Position | undefined;
}

/** An entry may stand twice, or be known already. */
export interface Changes extends VaultContents {
  seen: Seen;
  /** Given if the entries are all that the disk has. */
  file: { isCurrent: boolean } | undefined;
}

/** What tells a file from any that replaces it. A pipe can be read only once, so its stamp never changes. */
export function stampOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && (stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : "pipe");
}

export function foldsMember({ stamp, journal }: Seen): string {
  return journal ? `"folds":"${journal.id} ${journal.offset} ${stamp}",` : "";
}

function isFoldOf(path: string, known: Seen, stamp: string | undefined, tail: Tail | undefined): boolean {
  if (!known.journal || stamp === undefined || stamp === "pipe") return false;
  const descriptor = openSync(path, "r");
  try {
    const lead = String(readRange(descriptor, VAULT_START.length, MAX_FOLDS_BYTES));
    const [, id, offset, oldStamp] = FOLDS.exec(lead) ?? [];
    if (id !== known.journal.id || (known.stamp !== oldStamp && known.stamp !== stamp)) return false;
    // Records that came after the fold began are in a journal still.
    return tail ? Number(offset) <= known.journal.offset : Number(offset) === known.journal.offset;
  } finally {
    closeSync(descriptor);
  }
}

/** Gives the file's text only if all has to be read anew. */
function look(path: string, realPath: string, known: Seen | undefined): { stamp?: string; text?: string; tail?: Tail } {
  for (;;) {
    const stamp = stampOf(path);
    const tail = readJournal(realPath, known?.journal);
    const isSame = stamp === known?.stamp && (known?.journal ? tail?.continues : true);
    const isKnown = known && (isSame || isFoldOf(path, known, stamp, tail));
    const text = isKnown ? undefined : stamp || (!known && !tail) ? readFileSync(path, "utf8") : "";
    // Only a process that has followed this journal can make the file again.
    if (tail && !tail.continues && (stamp === undefined || text === "")) {
      const advice = "Put the vault back, or move the journal beside it under the vault's name and .journal.";
      throw new TamisError("protect", `The journal ${journalOf(realPath)} has lost its vault ${path}. ${advice}`);
    }
    const all = isKnown || !tail?.continues ? tail : readJournal(realPath, undefined);
    // Otherwise a fold has come between, and the journal that was read may belong to another file.
    if (stampOf(path) === stamp) return { stamp, text, tail: all };
  }
}

/** @param known What has been read before. Without it, the file must exist. */
export function readChanges(path: string, key: Uint8Array | undefined, known?: Seen): Changes {
  return withFileError("read", `the vault ${path}`, () => {
    const realPath = followLinks(path);
    const { stamp, text, tail } = look(path, realPath, known);
    // As mktemp leaves it. A save is atomic, so it never leaves a file empty.
    const file = text ? decodeVault(text, `The vault ${path}`, key) : undefined;
    const parts = file ? [file] : [];
    for (const [index, record] of tail?.records.entries() ?? []) {
      try {
        parts.push(decodeVault(record, "The record", key));
      } catch {
        const { end, records } = tail as Tail;
        throw damagedJournal(realPath, end.line - records.length + index + 1);
      }
    }
    const whole = text === undefined ? undefined : { isCurrent: file?.isCurrent === true };
    return { seen: { stamp, journal: tail?.end }, ...joinContents(parts), file: whole };
  });
}
