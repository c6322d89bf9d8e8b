import { STORE, type VaultStore, type Work } from "../pipeline/transaction.ts";
import { MemoryVault } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";
import { followLinks, removeLeftovers } from "./atomic-file.ts";
import { fileError, withFileError } from "./file-error.ts";
import { acquireLock, type Lock, tryLock } from "./lock.ts";
import { isInUpdateOf, runAsUpdateOf } from "./open-updates.ts";
import { VaultOnDisk } from "./vault-on-disk.ts";

const WATCH_EVERY_MS = 500;
const MIN_IDLE_MS = 2000;
/** A journal has to be quiet for this many times as long as the whole file takes, so folding stays a small cost. */
const IDLE_PER_FOLD = 10;

/** The stores that have seen a journal, and no fold since. */
const unfolded = new Set<FileStore>();

/** For a process that is ending. A journal whose lock is taken is left to the process that has it. */
export function foldJournals(): void {
  for (const store of unfolded) store.foldQuietly(0);
}

/** Looks after a store for as long as that is needed. It keeps no store alive, and no process running. */
function watch(reference: WeakRef<FileStore>): void {
  const timer = setInterval(() => reference.deref()?.lookAfter() || clearInterval(timer), WATCH_EVERY_MS).unref();
}

/** The transactions of a vault file, which processes share by taking turns through a lock. */
export class FileStore implements VaultStore {
  readonly vault = Object.defineProperty(new MemoryVault(), STORE, { value: this });
  readonly #disk: VaultOnDisk;
  #queue: Promise<unknown> = Promise.resolve();
  #queued = 0;
  /** Of the work that is running. */
  #lock: Lock | undefined;
  #hasRemovedLeftovers = false;
  #servesRequests = false;
  #isWatched = false;

  constructor(
    private readonly path: string,
    key: Uint8Array | undefined,
    private readonly onWait: (() => void) | undefined,
  ) {
    this.#disk = new VaultOnDisk(path, key, this.vault);
    this.#disk.refresh();
  }

  /** Runs work for any users, and leaves the file complete. */
  async update<T>(work: () => T | Promise<T>): Promise<T> {
    const path = this.#realPath();
    // A caller may count on the work starting only after this call has returned.
    const later = async (): Promise<T> => Promise.resolve().then(() => runAsUpdateOf(path, work));
    return this.#inTurn(later, { folds: true });
  }

  async transact<T>(user: string | undefined, work: Work<T>): Promise<T> {
    if ("once" in work) return this.#inTurn(() => runAsUpdateOf(this.#realPath(), work.once));
    if (!this.#lock) return this.#withoutLockIfPossible(user, work.repeatable);
    // Work that is running may be waiting for this. Saving keeps its additions too, which only its own user may cause.
    const isOwn = this.vault.log.slice(this.#disk.saved).every((entry) => entry.user === user);
    if (!isOwn && !isInUpdateOf(this.#realPath())) return this.#inTurn(work.repeatable);
    return this.#undoneOnFailure(() => {
      const result = work.repeatable();
      this.#save(this.#lock as Lock, false);
      return result;
    });
  }

  async complete(): Promise<void> {
    if (this.#disk.hasJournal) await this.update(() => {});
  }

  /**
   * Takes in what others have saved, so that no request has to wait for that, and folds a journal that has been quiet.
   * Gives whether to go on. After a failure, the next transaction that succeeds starts it again.
   */
  lookAfter(): boolean {
    const hasWorked = this.foldQuietly(Math.max(MIN_IDLE_MS, IDLE_PER_FOLD * this.#disk.wholeFileMs));
    this.#isWatched = hasWorked && this.#needsWatching;
    return this.#isWatched;
  }

  /** It never waits. A failure loses nothing, and is reported by the next transaction, so it only gives false. */
  foldQuietly(idleMs: number): boolean {
    const disk = this.#disk;
    try {
      if (this.#lock?.isHeld()) return true;
      disk.refresh();
      const lock = disk.hasJournal && Date.now() - disk.changedAt >= idleMs ? this.#tryLock() : undefined;
      if (!lock) return true;
      try {
        disk.refresh();
        if (disk.hasJournal) disk.rewrite();
      } finally {
        lock.release();
      }
      return true;
    } catch {
      return false;
    } finally {
      this.#followJournal();
    }
  }

  get #needsWatching(): boolean {
    return this.#disk.hasJournal || (this.#disk.isLarge && this.#servesRequests);
  }

  #withoutLockIfPossible<T>(user: string | undefined, work: () => T): T | Promise<T> {
    const { vault } = this;
    this.#servesRequests = true;
    this.#disk.refresh();
    this.#followJournal();
    const { entries } = vault.of(user);
    const [logLength, ownLength] = [vault.log.length, entries.length];
    const result = this.#undoneOnFailure(work);
    if (!this.#disk.isBehind) return result;
    // No other work may build on them before they are saved.
    const added = vault.truncate(logLength);
    return this.#inTurn(() => {
      if (entries.length > ownLength) return work();
      vault.merge(added);
      return result;
    });
  }

  /** Where nothing stands in its way, the work runs at once, before other work can take the same numbers. */
  #inTurn<T>(work: () => T | Promise<T>, { folds = false } = {}): Promise<T> {
    if (isInUpdateOf(this.#realPath())) {
      const advice = "It would wait for itself. Do the work in the outer update.";
      throw new TamisError("option", `The vault ${this.path} is updated inside its own update. ${advice}`);
    }
    const run = async (): Promise<T> => this.#locked(this.#tryLock() ?? (await this.#acquireLock()), work, folds);
    const result = this.#queued++ === 0 ? run() : this.#queue.then(run);
    const leave = (): void => void this.#queued--;
    this.#queue = result.then(leave, leave);
    return result;
  }

  async #locked<T>(lock: Lock, work: () => T | Promise<T>, folds: boolean): Promise<T> {
    let length: number | undefined;
    try {
      if (!this.#hasRemovedLeftovers) this.#removeLeftovers();
      this.#disk.refresh();
      this.#lock = lock;
      length = this.vault.log.length;
      const result = await work();
      this.#save(lock, folds);
      return result;
    } catch (error) {
      if (length !== undefined) this.#undoTo(length);
      throw error;
    } finally {
      this.#lock = undefined;
      lock.release();
      this.#followJournal();
    }
  }

  #save(lock: Lock, folds: boolean): void {
    const disk = this.#disk;
    if (!disk.isBehind && !(folds && disk.hasJournal)) return;
    if (!lock.isHeld()) {
      throw new TamisError("output", `Another process took over the vault ${this.path}. Run this again.`);
    }
    if (folds) disk.rewrite();
    else disk.append();
  }

  #undoneOnFailure<T>(work: () => T): T {
    const { length } = this.vault.log;
    try {
      return work();
    } catch (error) {
      this.#undoTo(length);
      throw error;
    }
  }

  /** What has been saved may have been sent, and so stays. */
  #undoTo(length: number): void {
    this.vault.truncate(Math.max(length, this.#disk.saved));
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
    removeLeftovers(this.#realPath());
  };

  #tryLock(): Lock | undefined {
    const path = `${this.#realPath()}.lock`;
    return withFileError("write", `the vault ${this.path}`, () => tryLock(path, this.#removeLeftovers));
  }

  #acquireLock(): Promise<Lock> {
    return acquireLock(`${this.#realPath()}.lock`, this.onWait, this.#removeLeftovers).catch((error) => {
      throw fileError(error, "write", `the vault ${this.path}`);
    });
  }

  #realPath(): string {
    return withFileError("write", `the vault ${this.path}`, () => followLinks(this.path));
  }
}
