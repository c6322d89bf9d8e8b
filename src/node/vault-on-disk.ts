/**
 * A vault on the disk is its file and, while a large one is busy, a journal beside it. Each line of the journal is a
 * small vault of its own, in the file's form. Folding replaces the file and only then removes the journal, so a kill in
 * between leaves entries that stand twice, and none that is lost.
 */
import { readFileSync, rmSync, statSync } from "node:fs";
import { decryptValue, encryptValue } from "../protect/cipher/cipher.ts";
import { missingKey } from "../protect/hide/hider.ts";
import type { MemoryVault } from "../protect/vault/vault.ts";
import {
  dataOf,
  type Entry,
  entriesIn,
  VAULT_FORMAT,
  VAULT_VERSION,
  vaultEnvelope,
} from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { followLinks, syncFolderOf, writeFileAtomic } from "./atomic-file.ts";
import { withFileError } from "./file-error.ts";
import { appendToJournal, journalOf, type Position, readJournal, type Tail } from "./vault-journal.ts";

/** Up to here, writing the whole file takes a few milliseconds. */
const MAX_ENTRIES_WITHOUT_JOURNAL = 10_000;

interface Decoded {
  entries: Entry[];
  /** Whether it has the version and the encryption that it would be written with. */
  isCurrent: boolean;
}

/** What is on the disk at one moment, and was not there at the last reading. */
interface Changes {
  stamp: string | undefined;
  /** The file's text, if all is read anew. */
  text: string | undefined;
  tail: Tail | undefined;
}

function decode(text: string, name: string, key: Uint8Array | undefined): Decoded {
  const envelope = vaultEnvelope(text, name);
  const isCurrent = envelope.version === VAULT_VERSION && (envelope.encrypted === undefined) === !key;
  if (envelope.encrypted === undefined) return { entries: entriesIn(envelope, name), isCurrent };
  if (!key) throw missingKey(`${name} is encrypted, and`);
  let plain: unknown;
  try {
    plain = decryptValue(String(envelope.encrypted), key);
  } catch {
    throw new TamisError("protect", `${name} can't be decrypted: the key is wrong, or the file was changed.`);
  }
  return { entries: entriesIn(plain, name), isCurrent };
}

function encode(entries: readonly Entry[], key: Uint8Array | undefined): string {
  try {
    const plain = JSON.stringify(dataOf(entries));
    if (!key) return plain;
    return JSON.stringify({ format: VAULT_FORMAT, version: VAULT_VERSION, encrypted: encryptValue(plain, key) });
  } catch (cause) {
    // Only the runtime's longest string stands in the way here.
    const advice = "Split the input, and give each part its own vault and keyed pseudonyms.";
    throw new TamisError("limit", `The vault is too large for one file. ${advice}`, { cause });
  }
}

/** What tells a file from any that replaces it. A pipe can be read only once, so its stamp never changes. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && (stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : "pipe");
}

/** Keeps a vault in memory in step with its file. Reading needs no lock, and writing needs the caller to hold it. */
export class VaultOnDisk {
  /** How much of the vault's log has been read or written. */
  saved = 0;
  /** When the journal was last seen to change, and how long the whole file last took, in milliseconds. */
  changedAt = 0;
  wholeFileMs = 0;
  #stamp: string | undefined;
  #journal: Position | undefined;
  /** An older release must refuse the file rather than miss its journal, and a new key must reach all of it. */
  #isCurrent = false;
  /** Whether the disk lacks some of what `saved` counts, as when the file was removed. */
  #lacksEntries = false;

  constructor(
    private readonly path: string,
    private readonly key: Uint8Array | undefined,
    private readonly vault: MemoryVault,
  ) {}

  get hasJournal(): boolean {
    return this.#journal !== undefined;
  }

  get isLarge(): boolean {
    return this.saved > MAX_ENTRIES_WITHOUT_JOURNAL;
  }

  get isBehind(): boolean {
    return this.#lacksEntries || this.vault.log.length > this.saved;
  }

  /** Takes in what others have saved. */
  refresh({ mustExist = false } = {}): void {
    const start = Date.now();
    const { stamp, text, tail } = withFileError("read", `the vault ${this.path}`, () => this.#changes(mustExist));
    const { log } = this.vault;
    // As mktemp leaves it. A save is atomic, so it never leaves a file empty.
    const file = text ? decode(text, `The vault ${this.path}`, this.key) : undefined;
    const name = `The journal of the vault ${this.path}`;
    const lines = tail?.lines.flatMap((line) => decode(line, name, this.key).entries) ?? [];
    const entries = file?.entries.concat(lines) ?? lines;
    const { length } = log;
    this.#merge(entries);
    [this.#stamp, this.#journal] = [stamp, tail?.end];
    if (text === undefined && entries.length === 0) return;
    if (text === undefined) this.#lacksEntries ||= length > this.saved;
    else {
      this.#lacksEntries = length > 0 && this.#countDistinct(entries) < log.length;
      this.#isCurrent = file?.isCurrent === true;
      this.wholeFileMs = Date.now() - start;
    }
    this.saved = log.length;
    this.changedAt = Date.now();
  }

  /** Saves what is new, in the journal if the vault is large. */
  append(): void {
    if (!this.isLarge || !this.#isCurrent || this.#lacksEntries) this.rewrite();
    else {
      const line = encode(this.vault.log.slice(this.saved), this.key);
      this.#journal = this.#writing((path) => appendToJournal(path, this.#journal, line));
      this.saved = this.vault.log.length;
      this.changedAt = Date.now();
    }
  }

  /** Saves all in the file, which leaves no journal. */
  rewrite(): void {
    const start = Date.now();
    writeFileAtomic(this.path, `${encode(this.vault.log, this.key)}\n`, { mode: 0o600 });
    this.saved = this.vault.log.length;
    this.#isCurrent = true;
    this.#lacksEntries = false;
    this.wholeFileMs = Date.now() - start;
    this.#writing((path) => {
      this.#stamp = stampOf(path);
      if (!this.#journal) return;
      syncFolderOf(path);
      rmSync(journalOf(path), { force: true });
      this.#journal = undefined;
    });
  }

  #changes(mustExist: boolean): Changes {
    const path = followLinks(this.path);
    for (;;) {
      const stamp = stampOf(this.path);
      const isSameFile = stamp === this.#stamp && !mustExist;
      const tail = readJournal(path, isSameFile ? this.#journal : undefined);
      const isKnown = isSameFile && (tail ? tail.continues : !this.#journal);
      const text = isKnown ? undefined : stamp || mustExist ? readFileSync(this.path, "utf8") : "";
      // Otherwise a fold has come between, and the journal that was read may belong to another file.
      if (stampOf(this.path) === stamp) return { stamp, text, tail };
    }
  }

  #merge(entries: Entry[]): void {
    try {
      this.vault.merge(entries);
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      throw new TamisError(error.code, `In the vault ${this.path}: ${error.message}`);
    }
  }

  #countDistinct(entries: Entry[]): number {
    if (!this.#journal) return entries.length;
    return new Set(entries.map(({ user = "", word }) => `${word} ${user}`)).size;
  }

  #writing<T>(write: (path: string) => T): T {
    return withFileError("write", `the vault ${this.path}`, () => write(followLinks(this.path)));
  }
}
