import { setImmediate as nextTurn } from "node:timers/promises";
import { STORE, type UpdateOptions, type Work } from "../pipeline/transaction.ts";
import { type EntryChoice, withoutChosen } from "../protect/vault/erase.ts";
import { MemoryVault } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";
import { followLinks, removeLeftovers } from "./atomic-file.ts";
import { fileError, withFileError } from "./file-error.ts";
import { acquireLock, type Lock, lockOf, tryLock } from "./lock.ts";
import { type EntriesReader, type ManagedStore, type StoreOptions, userOfUpdate } from "./managed-store.ts";
import { OpenWork, refuseNesting } from "./open-updates.ts";
import { journalOf } from "./vault-journal.ts";
import { VaultLedger } from "./vault-ledger.ts";
import { type Draft, VaultOnDisk } from "./vault-on-disk.ts";

/** Often enough to have read a large vault's journal to its end by the time that another process has folded it. */
const WATCH_EVERY_MS = 100;
const MIN_IDLE_MS = 2000;
/** A larger vault's journal has to be quiet for longer, so that folding stays a small cost. */
const IDLE_MS_PER_ENTRY = 0.02;

/** The stores that have seen a journal, and no fold since. */
const unfolded = new Set<FileStore>();

/** For a process that is ending. A journal whose lock is taken is left to the process that has it. */
export function foldJournals(): void {
  for (const store of unfolded) store.foldQuietly();
}

/** Looks after a store for as long as that is needed. It keeps no store alive, and no process running. */
function watch(reference: WeakRef<FileStore>): void {
  const timer = setInterval(() => reference.deref()?.lookAfter() || clearInterval(timer), WATCH_EVERY_MS).unref();
}

/** The transactions of a vault file, which processes share by taking turns through a lock. */
export class FileStore implements ManagedStore {
  readonly vault = Object.defineProperty(new MemoryVault(), STORE, { value: this });
  readonly #ledger: VaultLedger;
  readonly #disk: VaultOnDisk;
  readonly #onWait: (() => void) | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #queued = 0;
  #open: { work: OpenWork; lock: Lock } | undefined;
  #drafting = 0;
  #hasRemovedLeftovers = false;
  #servesRequests = false;
  #isWatched = false;

  constructor(
    readonly path: string,
    { key, onWait, mustExist }: StoreOptions,
  ) {
    this.#onWait = onWait;
    this.#ledger = new VaultLedger(path, this.vault);
    this.#disk = new VaultOnDisk(path, key, this.vault, this.#ledger);
    this.#disk.refresh();
    if (mustExist && !this.#disk.exists) throw new TamisError("input", `There is no vault ${path}.`);
    this.vault.onUse = (vault) => this.#noteUse(vault);
  }

  /** Runs work for any users, and leaves the file complete. */
  readonly update = async <T>(work: () => T | Promise<T>, options?: UpdateOptions): Promise<T> => {
    const only = userOfUpdate(this.vault, options);
    return this.#inTurn(async (lock) => {
      const { result, hasUsedVault } = await this.#runOpen(lock, work, only);
      this.#fold(lock);
      // Such an update is there to save what was protected outside it, and its caller is about to send that.
      if (!hasUsedVault) this.#ledger.refuseConflict(only);
      return result;
    });
  };

  async transact<T>(user: string | undefined, work: Work<T>): Promise<T> {
    const vault = this.vault.of(user);
    if ("once" in work) return (await this.#inTurn((lock) => this.#runOpen(lock, work.once))).result;
    if (!this.#open) return this.#withoutLockIfPossible(vault, work.repeatable);
    // The open work may be waiting for this. Only this user is saved, so the others' entries can still be taken back.
    return this.#saving(this.#open.lock, vault, work.repeatable, vault);
  }

  async complete(): Promise<void> {
    if (!this.#disk.hasJournal) return;
    const draft = await this.#draft();
    await this.#inTurn((lock) => this.#fold(lock, this.#disk.fits(draft) ? draft : undefined));
  }

  /** A file is read whole when it is opened. */
  async load(): Promise<void> {}

  async read(user: string | undefined, take: EntriesReader): Promise<void> {
    if (!this.#open) this.#disk.refresh();
    for (const [owner, entries] of this.#ledger.saved().entries) {
      if (user === undefined || owner === user) take(owner, entries);
    }
  }

  async erase(user: string | undefined, chooses: EntryChoice): Promise<number> {
    const isChosen: EntryChoice = (entry, owner) => (user === undefined || owner === user) && chooses(entry, owner);
    return this.#inTurn((lock) => {
      this.#gatherInFile(lock);
      const erasure = withoutChosen(this.#ledger.saved(), isChosen);
      this.#checkHeld(lock);
      if (erasure) this.#disk.rewrite(erasure.rest);
      return erasure?.erased ?? 0;
    });
  }

  async rekey(key: Uint8Array): Promise<void> {
    return this.#inTurn((lock) => {
      this.#gatherInFile(lock);
      this.#checkHeld(lock);
      this.#disk.rewrite(this.#ledger.saved(), key);
    });
  }

  async close(): Promise<void> {
    this.#servesRequests = false;
    await this.complete();
  }

  /**
   * Takes in what others have saved, so that no request has to wait for that, and folds a journal that has been quiet.
   * Gives whether to go on. After a failure, the next transaction that succeeds starts it again.
   */
  lookAfter(): boolean {
    const disk = this.#disk;
    const hasWorked = this.#quietly(() => disk.refresh());
    const isQuiet = Date.now() - disk.changedAt >= Math.max(MIN_IDLE_MS, IDLE_MS_PER_ENTRY * disk.count);
    if (hasWorked && isQuiet && disk.hasJournal && this.#drafting === 0 && !this.#open) void this.#foldAside();
    this.#isWatched = hasWorked && this.#needsWatching;
    return this.#isWatched;
  }

  /** It never waits for the lock. */
  foldQuietly(draft?: Draft): void {
    this.#quietly(() => {
      const lock = this.#tryLock();
      if (!lock) return;
      try {
        this.#disk.refresh();
        if (!draft || this.#disk.fits(draft)) this.#fold(lock, draft);
      } finally {
        lock.release();
      }
    });
  }

  get #needsWatching(): boolean {
    return this.#disk.hasJournal || this.#servesRequests;
  }

  /** A failure between transactions loses nothing, and the next one reports it, so it only gives false. */
  #quietly(chore: () => void): boolean {
    if (this.#open?.lock.isHeld()) return true;
    try {
      chore();
      return true;
    } catch {
      return false;
    } finally {
      this.#followJournal();
    }
  }

  async #foldAside(): Promise<void> {
    const draft = await this.#draft().catch(() => undefined);
    if (draft) this.foldQuietly(draft);
    // If that has failed or the lock was taken, the next try needs a quiet time of its own.
    this.#disk.changedAt = Date.now();
  }

  /** Requests of this process go on meanwhile, and other processes may have the lock. */
  async #draft(): Promise<Draft> {
    this.#drafting++;
    try {
      for (const steps = this.#disk.draft(); ; await nextTurn()) {
        const { done, value } = steps.next();
        if (done) return value;
      }
    } finally {
      this.#drafting--;
    }
  }

  #noteUse(vault: MemoryVault): void {
    this.#ledger.noteUse(vault);
    this.#open?.work.noteUse(vault);
  }

  /** Leaves the vault as it is, but with no entry in any other file. */
  #gatherInFile(lock: Lock): void {
    this.#save(lock);
    this.#fold(lock);
    this.#removeLeftovers();
  }

  async #runOpen<T>(
    lock: Lock,
    work: () => T | Promise<T>,
    only?: MemoryVault,
  ): Promise<{ result: T; hasUsedVault: boolean }> {
    const open = new OpenWork(this.#realPath(), only);
    this.#open = { work: open, lock };
    try {
      const result = await open.run(work);
      this.#save(lock);
      return { result, hasUsedVault: open.hasUsedVault };
    } catch (error) {
      for (const [vault, start] of open.starts) this.#undo(vault, start);
      throw error;
    } finally {
      this.#open = undefined;
    }
  }

  #withoutLockIfPossible<T>(vault: MemoryVault, work: () => T): T | Promise<T> {
    this.#servesRequests = true;
    this.#disk.refresh();
    this.#followJournal();
    const { length } = vault.entries;
    const { time: erasedAt } = vault.erasures;
    const result = this.#undoneOnFailure(vault, work);
    if (this.#ledger.unsaved(vault).size === 0 && !this.#disk.lacksEntries) return result;
    // No other work may build on them before they are saved.
    const added = vault.truncate(length);
    return this.#inTurn((lock) =>
      this.#saving(lock, vault, () => {
        if (vault.entries.length !== length || vault.erasures.time !== erasedAt) return work();
        vault.merge(added);
        return result;
      }),
    );
  }

  /** Where nothing stands in its way, the turn starts at once, before other work can take the same numbers. */
  #inTurn<T>(turn: (lock: Lock) => T | Promise<T>): Promise<T> {
    refuseNesting(this.#realPath(), this.path);
    const run = async (): Promise<T> => {
      const lock = this.#tryLock() ?? (await this.#acquireLock());
      try {
        if (!this.#hasRemovedLeftovers) this.#removeLeftovers();
        this.#disk.refresh();
        return await turn(lock);
      } finally {
        lock.release();
        this.#followJournal();
      }
    };
    const result = this.#queued++ === 0 ? run() : this.#queue.then(run);
    const leave = (): void => void this.#queued--;
    this.#queue = result.then(leave, leave);
    return result;
  }

  #saving<T>(lock: Lock, vault: MemoryVault, work: () => T, only?: MemoryVault): T {
    return this.#undoneOnFailure(vault, () => {
      const result = work();
      this.#save(lock, only);
      return result;
    });
  }

  #save(lock: Lock, only?: MemoryVault): void {
    const unsaved = this.#ledger.unsaved(only);
    if (unsaved.size === 0 && !this.#disk.lacksEntries) return;
    this.#checkHeld(lock);
    this.#disk.save(unsaved);
  }

  #fold(lock: Lock, draft?: Draft): void {
    if (!this.#disk.hasJournal) return;
    this.#checkHeld(lock);
    this.#disk.fold(draft);
  }

  #checkHeld(lock: Lock): void {
    if (lock.isHeld()) return;
    throw new TamisError("output", `Another process took over the vault ${this.path}. Run this again.`);
  }

  #undoneOnFailure<T>(vault: MemoryVault, work: () => T): T {
    vault.announceUse();
    const { length } = vault.entries;
    try {
      return work();
    } catch (error) {
      this.#undo(vault, length);
      throw error;
    }
  }

  /** What has been saved may have been sent, and so stays. */
  #undo(vault: MemoryVault, length: number): void {
    vault.truncate(Math.max(length, this.#ledger.savedCount(vault)));
  }

  /** Sees to it that a journal is folded once it is quiet, or when the process ends. */
  #followJournal(): void {
    const { hasJournal } = this.#disk;
    if (!this.#isWatched && this.#needsWatching) {
      this.#isWatched = true;
      watch(new WeakRef(this));
    }
    if (hasJournal === unfolded.has(this)) return;
    if (hasJournal) unfolded.add(this);
    else unfolded.delete(this);
    // Signals are left alone, since a listener that stays would change how the user's program meets them.
    process.off("exit", foldJournals);
    if (unfolded.size > 0) process.on("exit", foldJournals);
  }

  /** A kill in the middle of a save leaves a copy of the vault. Only a lock's holder can know that none is in use. */
  readonly #removeLeftovers = (): void => {
    this.#hasRemovedLeftovers = true;
    for (const path of [this.#realPath(), journalOf(this.#realPath())]) removeLeftovers(path);
  };

  #tryLock(): Lock | undefined {
    const path = lockOf(this.#realPath());
    return withFileError("write", `the vault ${this.path}`, () => tryLock(path, this.#removeLeftovers));
  }

  #acquireLock(): Promise<Lock> {
    return acquireLock(lockOf(this.#realPath()), this.#onWait, this.#removeLeftovers).catch((error) => {
      throw fileError(error, "write", `the vault ${this.path}`);
    });
  }

  #realPath(): string {
    return withFileError("write", `the vault ${this.path}`, () => followLinks(this.path));
  }
}
