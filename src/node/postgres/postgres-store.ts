import { setTimeout as sleep } from "node:timers/promises";
import { STORE, type UpdateOptions, type Work } from "../../pipeline/transaction.ts";
import { type EntryChoice, withoutChosen } from "../../protect/vault/erase.ts";
import { digestOfUser } from "../../protect/vault/erasures.ts";
import { MemoryVault } from "../../protect/vault/vault.ts";
import type { Entry } from "../../protect/vault/vault-data.ts";
import { type EntriesReader, type ManagedStore, type StoreOptions, userOfUpdate } from "../managed-store.ts";
import { OpenWork, refuseNesting } from "../open-updates.ts";
import { Database, type Query } from "./database.ts";
import { type Addition, LoadedUsers } from "./loaded-users.ts";
import { Tables } from "./tables.ts";
import { Turns } from "./turns.ts";

/** An idle process forgets an erased value within this time. A busy one does so before its next request. */
const WATCH_EVERY_MS = 1000;
/** A wait shorter than this isn't worth a notice. */
const NOTICE_MS = 1000;
/** The pauses before each try to be rid of deleted rows. Other transactions may be in the way for a moment. */
const REWRITE_PAUSES_MS = [0, 200, 1000];
const ROWS_REMAIN =
  "The old rows are deleted, but are still in the database's files: another transaction is open, or this role doesn't " +
  'own the table. As its owner, run "VACUUM FULL tamis_records" later.';

/** Looks for erasures for as long as a store is in use. It keeps no store alive, and no process running. */
function watch(reference: WeakRef<PostgresStore>): void {
  const look = async (): Promise<void> => {
    if (await reference.deref()?.forgetErased()) watch(reference);
  };
  setTimeout(look, WATCH_EVERY_MS).unref();
}

/** Runs work and takes its additions out of the vault again, so that nothing builds on them before they are saved. */
function attempt<T>(vault: MemoryVault, work: () => T): { result: T; added: Entry[]; start: number } {
  vault.announceUse();
  const start = vault.entries.length;
  try {
    const result = work();
    return { result, added: vault.entries.slice(start), start };
  } finally {
    vault.truncate(start);
  }
}

/** The transactions of a vault in PostgreSQL. It loads a user's entries at their first one, and then what is new. */
export class PostgresStore implements ManagedStore {
  readonly vault = Object.defineProperty(new MemoryVault(), STORE, { value: this });
  readonly path: string;
  readonly #users: LoadedUsers;
  readonly #turns = new Turns<MemoryVault>();
  readonly #open = new Set<OpenWork>();
  #erasureCount: number | undefined;
  #isWatched = false;
  #isClosed = false;

  private constructor(
    private readonly database: Database,
    tables: Tables,
    private readonly listeners: Pick<StoreOptions, "onWait" | "onWarning">,
  ) {
    this.path = database.name;
    this.#users = new LoadedUsers(tables, this.path, this.vault);
    this.vault.onUse = (vault, needsEntries) => {
      for (const open of this.#open) open.noteUse(vault);
      if (needsEntries) this.#users.refuseUnloaded(vault);
      this.#users.ledger.noteUse(vault);
    };
  }

  static async open(url: string, { key, onWait, onWarning, mustExist = false }: StoreOptions): Promise<PostgresStore> {
    const database = await Database.connect(url);
    const tables = new Tables(database.name, key);
    try {
      await tables.open(database, mustExist);
    } catch (error) {
      await database.close();
      throw error;
    }
    return new PostgresStore(database, tables, { onWait, onWarning });
  }

  readonly update = async <T>(work: () => T | Promise<T>, options?: UpdateOptions): Promise<T> => {
    const only = userOfUpdate(this.vault, options);
    return this.#inTurn(only, () => this.#runOpen(only, work));
  };

  async transact<T>(user: string | undefined, work: Work<T>): Promise<T> {
    const vault = this.vault.of(user);
    return this.#inTurn(vault, () =>
      "once" in work ? this.#runOpen(vault, work.once) : this.#withoutLockIfPossible(vault, work.repeatable),
    );
  }

  /** What has been committed is complete. */
  async complete(): Promise<void> {}

  async load(user: string | undefined): Promise<void> {
    const vault = this.vault.of(user);
    await this.#inTurn(vault, () => this.#users.catchUp(this.database.queryFor("job"), vault));
  }

  async read(user: string | undefined, take: EntriesReader): Promise<void> {
    const { tables } = this.#users;
    const query = this.database.queryFor("job");
    for (const tag of await this.#tagsOf(query, user)) {
      for (const [owner, entries] of (await tables.read(query, tag)).entries) take(owner, entries);
    }
  }

  /** It searches without a lock, and locks only the users who have something to erase. */
  async erase(user: string | undefined, chooses: EntryChoice): Promise<number> {
    refuseNesting(this.path, this.path);
    const { tables } = this.#users;
    const count = await this.database.transaction("job", async (query) => {
      let erased: number | undefined;
      for (const tag of await this.#tagsOf(query, user)) {
        if (!withoutChosen(await tables.read(query, tag), chooses)) continue;
        await this.#waiting(tables.lockUser(query, tag));
        const erasure = withoutChosen(await tables.read(query, tag), chooses);
        if (!erasure) continue;
        await tables.replace(query, tag, erasure.rest);
        erased = (erased ?? 0) + erasure.erased;
      }
      if (erased !== undefined) await tables.countErasure(query);
      return erased ?? 0;
    });
    await this.forgetErased();
    if (count > 0 && !tables.codec.key) await this.#dropDeletedRows();
    return count;
  }

  async rekey(key: Uint8Array): Promise<void> {
    await this.#inTurn(undefined, async () => {
      this.#users.tables = await this.database.transaction("job", (query) => this.#users.tables.rekey(query, key));
    });
    await this.#dropDeletedRows();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#inTurn(undefined, () => this.database.close());
  }

  /** Has the loaded users catch up if anything was erased. Gives whether to go on looking. */
  async forgetErased(): Promise<boolean> {
    const query = this.database.queryFor("request");
    try {
      const count = await this.#users.tables.erasureCount(query);
      for (const vault of count === this.#erasureCount ? [] : this.#users.vaults) {
        await this.#turns.forUser(vault, () => this.#users.catchUp(query, vault));
      }
      this.#erasureCount = count;
    } catch {
      // A failure between transactions loses nothing, and the next one reports it.
    }
    return !this.#isClosed;
  }

  /** @param vault The user whose turn it is. Without one, it is all users'. */
  #inTurn<T>(vault: MemoryVault | undefined, task: () => Promise<T>): Promise<T> {
    refuseNesting(this.path, this.path);
    if (!this.#isWatched) watch(new WeakRef(this));
    this.#isWatched = true;
    return vault ? this.#turns.forUser(vault, task) : this.#turns.forAll(task);
  }

  /** Work that adds nothing needs the database too: only that knows which values others have hidden since. */
  async #withoutLockIfPossible<T>(vault: MemoryVault, work: () => T): Promise<T> {
    const users = this.#users;
    await users.catchUp(this.database.queryFor("request"), vault);
    let tried = attempt(vault, work);
    if (tried.added.length === 0 && users.pendingOf(vault).length === 0) return tried.result;
    const addition = await this.database.transaction("request", async (query) => {
      await this.#waiting(users.tables.lockUser(query, users.tagOf(vault)));
      const hasChanged = await users.catchUp(query, vault);
      if (hasChanged || vault.entries.length !== tried.start) tried = attempt(vault, work);
      return users.write(query, vault, tried.added);
    });
    users.confirm(addition);
    return tried.result;
  }

  async #runOpen<T>(only: MemoryVault | undefined, work: () => T | Promise<T>): Promise<T> {
    const users = this.#users;
    const open = new OpenWork(this.path, only);
    const additions: Addition[] = [];
    const result = await this.database.transaction("job", async (query) => {
      await this.#waiting(only ? users.tables.lockUser(query, users.tagOf(only)) : users.tables.lockAll(query));
      await (only ? users.catchUp(query, only) : users.catchUpAll(query));
      const added = new Map<MemoryVault, Entry[]>();
      this.#open.add(open);
      const outcome = await open.run(work).finally(() => {
        this.#open.delete(open);
        for (const [vault, start] of open.starts) added.set(vault, vault.truncate(start));
      });
      for (const vault of only ? [only] : this.vault.users) {
        const entries = added.get(vault) ?? [];
        if (entries.length === 0 && users.pendingOf(vault).length === 0) continue;
        if (!only) await users.tables.lockUser(query, users.tagOf(vault));
        additions.push(await users.write(query, vault, entries));
      }
      return outcome;
    });
    for (const addition of additions) users.confirm(addition);
    // Such an update is there to save what was protected outside it, and its caller is about to send that.
    if (!open.hasUsedVault) users.ledger.refuseConflict(only);
    return result;
  }

  /** It holds up all users for a moment, so it is only for rows that the vault's key doesn't protect. */
  async #dropDeletedRows(): Promise<void> {
    for (const pause of REWRITE_PAUSES_MS) {
      await sleep(pause);
      const rewriting = this.database.transaction("job", (query) => this.#users.tables.rewrite(query));
      // The change itself is committed, and must not be reported as failed.
      if (await rewriting.catch(() => false)) return;
    }
    this.listeners.onWarning?.({ message: ROWS_REMAIN });
  }

  async #tagsOf(query: Query, user: string | undefined): Promise<string[]> {
    const { tables } = this.#users;
    return user === undefined ? tables.tags(query) : [tables.codec.tagOf(digestOfUser(user))];
  }

  async #waiting(lock: Promise<void>): Promise<void> {
    const { onWait } = this.listeners;
    const notice = onWait && setTimeout(onWait, NOTICE_MS);
    await lock.finally(() => clearTimeout(notice));
  }
}
