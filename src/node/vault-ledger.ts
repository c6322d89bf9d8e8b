import { type Erasures, isWithinErased } from "../protect/vault/erasures.ts";
import { MemoryVault } from "../protect/vault/vault.ts";
import type { EntriesByUser, Entry, VaultContents } from "../protect/vault/vault-data.ts";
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
  "It was replaced by another vault after this process had read it. " +
  "Keep both, and start this process again with the one that it should use.";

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

  /** Of one user, or of any. */
  refuseConflict(only?: MemoryVault): void {
    for (const vault of only ? [only] : this.#conflicts.keys()) this.noteUse(vault);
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
  saved(added?: EntriesByUser): VaultContents {
    const savedOf = (vault: MemoryVault): Entry[] =>
      this.#conflicts.get(vault)?.stored.entries.slice() ??
      vault.entries.slice(0, added?.has(vault.user) ? undefined : this.savedCount(vault));
    const users = [...this.#users, ...(added?.keys() ?? [])];
    const entries = new Map(users.map((user) => [user, savedOf(this.root.of(user))]));
    return { entries, erasures: this.root.erasuresByUser };
  }

  /**
   * Drops what has been erased since this process last looked. It comes before `takeIn`, for the same contents.
   * @param contents All that is stored of these users.
   */
  takeInErasures(vaults: readonly MemoryVault[], { entries, erasures }: VaultContents): void {
    if (erasures.size === 0) return;
    for (const vault of vaults) {
      const its = erasures.get(vault.digest);
      if (its && its.time > vault.erasures.time) this.#dropErased(vault, entries.get(vault.user) ?? [], its);
    }
    this.root.mergeErasures(erasures);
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

  #dropErased(vault: MemoryVault, left: readonly Entry[], erasures: Erasures): void {
    const times = new Map(left.map(({ word, created }) => [word, created]));
    const savedCount = this.savedCount(vault);
    // A keyed pseudonym that was erased and made again has another time.
    const isGone = ({ word, created }: Entry): boolean => !times.has(word) || times.get(word) !== created;
    const gone = vault.entries.slice(0, savedCount).filter(isGone);
    const words = new Set(gone.map(({ word }) => word));
    vault.drop(({ word }) => words.has(word));
    if (this.#counts.has(vault)) this.#counts.set(vault, savedCount - gone.length);
    this.#conflicts.get(vault)?.stored.truncate(0);
    const unsaved = vault.entries.slice(savedCount - gone.length);
    const clash = unsaved.find(({ word, json }) => json && !times.has(word) && isWithinErased(erasures, word));
    if (!clash) return;
    this.#conflicts.set(vault, { message: this.#messageOf(clash, UNSAVED), stored: new MemoryVault() });
    this.#counts.delete(vault);
  }

  #messageOf(clash: Entry, cause: string): string {
    return `In the vault ${this.path}: ${clash.word} stands for two different values. ${cause}`;
  }

  #conflictWith(vault: MemoryVault, entries: readonly Entry[]): Conflict | undefined {
    const clash = entries.find((entry) => vault.contradicts(entry));
    if (!clash) return undefined;
    const stored = new MemoryVault();
    stored.merge(vault.entries.slice(0, this.savedCount(vault)));
    return { message: this.#messageOf(clash, stored.contradicts(clash) ? REPLACED : UNSAVED), stored };
  }
}
