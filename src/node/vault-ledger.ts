import { MemoryVault } from "../protect/vault/vault.ts";
import type { EntriesByUser, Entry } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";

/** A user whose entries in memory contradict the disk's. The disk's are held apart, so that saving keeps them. */
interface Conflict {
  message: string;
  stored: MemoryVault;
}

const UNSAVED =
  "This process gave it out without saving it, and another process has saved it for another value. " +
  "Discard what was protected outside an update, open the vault again, and protect inside update().";
const REPLACED =
  "The file was replaced by another vault after this process had read it. " +
  "Keep both files, and start this process again with the one that it should use.";

/** Knows which of each user's entries are saved. The unsaved ones always come last. */
export class VaultLedger {
  /** How many are saved, for the users who may have more. */
  readonly #counts = new Map<MemoryVault, number>();
  /** The users who have saved entries, so that idle ones add nothing to the cost of a save. */
  readonly #users = new Set<string | undefined>();
  readonly #conflicts = new Map<MemoryVault, Conflict>();

  constructor(
    private readonly path: string,
    private readonly root: MemoryVault,
  ) {}

  /** To be called before a user's entries are used. It refuses a user who is in conflict. */
  noteUse(vault: MemoryVault): void {
    if (this.#counts.has(vault)) return;
    const conflict = this.#conflicts.get(vault);
    if (conflict) throw new TamisError("protect", conflict.message);
    this.#counts.set(vault, vault.entries.length);
  }

  refuseAnyConflict(): void {
    for (const vault of this.#conflicts.keys()) this.noteUse(vault);
  }

  savedCount(vault: MemoryVault): number {
    return this.#counts.get(vault) ?? vault.entries.length;
  }

  /** Of one user, or of all. */
  unsaved(only?: MemoryVault): EntriesByUser {
    const unsaved: EntriesByUser = new Map();
    for (const vault of only ? [only] : this.#counts.keys()) {
      const entries = vault.entries.slice(this.savedCount(vault));
      if (entries.length > 0) unsaved.set(vault.user, entries);
      else this.#counts.delete(vault);
    }
    return unsaved;
  }

  markSaved(entries: EntriesByUser): void {
    for (const user of entries.keys()) {
      this.#counts.delete(this.root.of(user));
      this.#users.add(user);
    }
  }

  /** A copy of all that the disk should have, with any entries that are about to be saved. */
  saved(added?: EntriesByUser): EntriesByUser {
    const savedOf = (vault: MemoryVault): Entry[] =>
      this.#conflicts.get(vault)?.stored.entries.slice() ??
      vault.entries.slice(0, added?.has(vault.user) ? undefined : this.savedCount(vault));
    return new Map([...this.#users, ...(added?.keys() ?? [])].map((user) => [user, savedOf(this.root.of(user))]));
  }

  /**
   * Takes in a user's entries from the disk.
   * @param isWhole Whether they are all that the disk has.
   */
  takeIn(vault: MemoryVault, entries: readonly Entry[], isWhole: boolean): void {
    this.#users.add(vault.user);
    const conflict = this.#conflicts.get(vault) ?? this.#conflictWith(vault, entries);
    if (conflict) {
      const { stored } = conflict;
      if (isWhole && entries.some((entry) => stored.contradicts(entry))) stored.truncate(0);
      stored.merge(entries);
      this.#conflicts.set(vault, conflict);
      this.#counts.delete(vault);
      return;
    }
    const unsaved = vault.truncate(this.savedCount(vault));
    try {
      vault.merge(entries);
    } finally {
      if (this.#counts.has(vault)) this.#counts.set(vault, vault.entries.length);
      vault.merge(unsaved);
    }
  }

  #conflictWith(vault: MemoryVault, entries: readonly Entry[]): Conflict | undefined {
    const clash = entries.find((entry) => vault.contradicts(entry));
    if (!clash) return undefined;
    const stored = new MemoryVault();
    stored.merge(vault.entries.slice(0, this.savedCount(vault)));
    const cause = stored.contradicts(clash) ? REPLACED : UNSAVED;
    return { message: `In the vault ${this.path}: ${clash.word} stands for two different values. ${cause}`, stored };
  }
}
