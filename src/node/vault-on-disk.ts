/**
 * A vault on the disk is its file and, while a large one is busy, a journal beside it. Each record of the journal is a
 * small vault of its own, in the file's form. Folding replaces the file and only then the journal, so a kill in between
 * leaves entries that stand twice, and none that is lost.
 */
import { rmSync } from "node:fs";
import type { MemoryVault } from "../protect/vault/vault.ts";
import { type EntriesByUser, latestEntries, type VaultContents } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { followLinks, syncFolderOf, writePrivateFile } from "./atomic-file.ts";
import { withFileError } from "./file-error.ts";
import { foldsMember, readChanges, type Seen, stampOf } from "./vault-changes.ts";
import { appendToJournal, journalOf, readJournal, startJournal } from "./vault-journal.ts";
import type { VaultLedger } from "./vault-ledger.ts";
import { encodeVault } from "./vault-text.ts";

/** Up to here, writing the whole file takes a few milliseconds. */
const MAX_ENTRIES_WITHOUT_JOURNAL = 10_000;

/** The bytes of a file that holds all that was saved at one moment. */
export interface Draft {
  chunks: Buffer[];
  seen: Seen;
  /** It is of no use once the file has been read or written again. */
  generation: number;
}

function toEnd<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

const countOf = (entries: EntriesByUser): number => [...entries.values()].reduce((sum, { length }) => sum + length, 0);

/** Keeps a vault in memory in step with its file. Reading needs no lock, and writing needs the caller to hold it. */
export class VaultOnDisk {
  /** About how many entries are saved. */
  count = 0;
  /** When something was last seen to be saved, in milliseconds. */
  changedAt = 0;
  /** Whether the disk lacks some of what was saved, as when the file was removed. */
  lacksEntries = false;
  #seen: Seen = { stamp: undefined, journal: undefined };
  #generation = 0;
  /** An older release must refuse the file rather than miss its journal, and a new key must reach all of it. */
  #isCurrent = false;

  constructor(
    private readonly path: string,
    private key: Uint8Array | undefined,
    private readonly vault: MemoryVault,
    private readonly ledger: VaultLedger,
  ) {}

  get hasJournal(): boolean {
    return this.#seen.journal !== undefined;
  }

  get exists(): boolean {
    return this.#seen.stamp !== undefined;
  }

  /** Takes in what others have saved. */
  refresh(): void {
    let changes = readChanges(this.path, this.key, this.#seen);
    // Others may have given out what the disk lacks, and only all of it shows whose entries are then in conflict.
    if (this.lacksEntries && !changes.file && changes.entries.size > 0) changes = readChanges(this.path, this.key);
    const { seen, entries, file } = changes;
    if (file) this.ledger.takeInErasures(this.vault.users, changes);
    this.#takeIn(entries, file !== undefined);
    if (file || seen.stamp !== this.#seen.stamp || seen.journal?.id !== this.#seen.journal?.id) this.#generation++;
    this.#seen = seen;
    if (file || entries.size > 0) this.changedAt = Date.now();
    if (!file) {
      this.count += countOf(entries);
      return;
    }
    const saved = this.ledger.saved().entries;
    const lacks = (user: string | undefined, count: number): boolean => {
      const stored = entries.get(user) ?? [];
      return count > (this.hasJournal ? new Set(stored.map(({ word }) => word)).size : stored.length);
    };
    this.lacksEntries = this.count > 0 && [...saved].some(([user, its]) => lacks(user, latestEntries(its).length));
    this.count = countOf(saved);
    this.#isCurrent = file.isCurrent;
  }

  /** Saves new entries, in the journal if the vault is large. */
  save(added: EntriesByUser): void {
    if (this.count > MAX_ENTRIES_WITHOUT_JOURNAL && this.#isCurrent && !this.lacksEntries) {
      const record = String(Buffer.concat(toEnd(encodeVault({ entries: added, erasures: new Map() }, this.key))));
      const { stamp, journal } = this.#seen;
      this.#writing((path) => {
        this.#seen = {
          stamp,
          journal: journal ? appendToJournal(path, journal, record) : startJournal(path, [record]),
        };
      });
      this.ledger.markSaved(added);
    } else this.#replace(toEnd(encodeVault(this.ledger.saved(added), this.key)), [], added);
    this.count += countOf(added);
    this.changedAt = Date.now();
  }

  /** The slow part of a fold, in steps. It needs no lock. */
  *draft(): Generator<void, Draft> {
    const [seen, generation] = [this.#seen, this.#generation];
    const lead = this.#isCurrent && !this.lacksEntries ? foldsMember(seen) : "";
    return { chunks: yield* encodeVault(this.ledger.saved(), this.key, lead), seen, generation };
  }

  /** Whether a draft can still be used. Records that came after it must have the file's encryption. */
  fits({ seen, generation }: Draft): boolean {
    return generation === this.#generation && (this.#isCurrent || seen.journal?.line === this.#seen.journal?.line);
  }

  /** Puts the journal into the file. Records that came after the draft start a new journal. */
  fold(draft = toEnd(this.draft())): void {
    const later = this.#writing((path) => readJournal(path, draft.seen.journal));
    this.#replace(draft.chunks, later?.records ?? []);
  }

  /**
   * Replaces the file by one with fewer entries or another key, which this process then takes in as any other does. The
   * journal must have been folded, since nothing can replace two files in one step.
   */
  rewrite(contents: VaultContents, key = this.key): void {
    writePrivateFile(this.path, [...toEnd(encodeVault(contents, key)), Buffer.from("\n")]);
    this.#writing(syncFolderOf);
    this.key = key;
    this.refresh();
  }

  #replace(chunks: Buffer[], laterRecords: string[], added?: EntriesByUser): void {
    writePrivateFile(this.path, [...chunks, Buffer.from("\n")]);
    if (added) this.ledger.markSaved(added);
    this.#generation++;
    this.#isCurrent = true;
    this.lacksEntries = false;
    this.#writing((path) => {
      const stamp = stampOf(path);
      if (this.hasJournal) syncFolderOf(path);
      if (this.hasJournal && laterRecords.length === 0) rmSync(journalOf(path), { force: true });
      this.#seen = { stamp, journal: laterRecords.length > 0 ? startJournal(path, laterRecords) : undefined };
    });
  }

  #takeIn(entries: EntriesByUser, isWhole: boolean): void {
    try {
      for (const [user, its] of entries) this.ledger.takeIn(this.vault.of(user), its, isWhole);
    } catch (error) {
      if (!(error instanceof TamisError) || error.code !== "protect") throw error;
      const advice = "The journal belongs to another vault. Put that one back, or move the journal beside it.";
      throw new TamisError("protect", `In the vault ${this.path} and its journal: ${error.message} ${advice}`);
    }
  }

  #writing<T>(write: (path: string) => T): T {
    return withFileError("write", `the vault ${this.path}`, () => write(followLinks(this.path)));
  }
}
