import type { MemoryVault } from "../../protect/vault/vault.ts";
import type { Entry, VaultContents } from "../../protect/vault/vault-data.ts";
import { TamisError } from "../../value/errors.ts";
import { VaultLedger } from "../vault-ledger.ts";
import type { Query } from "./database.ts";
import { type Cursor, START, type Tables, type UserChanges } from "./tables.ts";

/** Entries on their way into the database. */
export interface Addition {
  vault: MemoryVault;
  entries: Entry[];
  cursor: Cursor;
}

/** Keeps the users in memory in step with their records. Its caller runs one task for a user at a time. */
export class LoadedUsers {
  readonly ledger: VaultLedger;
  private readonly cursors = new Map<MemoryVault, Cursor>();
  /** What this process has read and the database no longer has, as after a backup was put back. */
  private readonly lost = new Map<MemoryVault, Entry[]>();
  /** A user who has no records counts as loaded once all have been. */
  private hasLoadedAll = false;

  constructor(
    public tables: Tables,
    name: string,
    private readonly root: MemoryVault,
  ) {
    this.ledger = new VaultLedger(name, root);
  }

  get vaults(): MemoryVault[] {
    return [...this.cursors.keys()];
  }

  tagOf(vault: MemoryVault): string {
    return this.tables.codec.tagOf(vault.digest);
  }

  /** Otherwise a reply would silently stay unrestored, or a number be issued twice. */
  refuseUnloaded(vault: MemoryVault): void {
    if (this.hasLoadedAll || this.cursors.has(vault)) return;
    const advice = "Use their protector inside update(work, { user }), which loads them.";
    throw new TamisError("option", `This user's entries have not been loaded from the database. ${advice}`);
  }

  /** Takes in what others have saved for a user. Gives whether there was anything. */
  async catchUp(query: Query, vault: MemoryVault): Promise<boolean> {
    const before = this.cursors.get(vault) ?? START;
    const changes = await this.tables.read(query, this.tagOf(vault), before);
    this.takeIn(vault, changes);
    return changes.cursor.id !== before.id;
  }

  async catchUpAll(query: Query): Promise<void> {
    const lastIds = await this.tables.lastIds(query);
    for (const [vault, { id }] of this.cursors) {
      const tag = this.tagOf(vault);
      if (id !== (lastIds.get(tag) ?? null)) await this.catchUp(query, vault);
      lastIds.delete(tag);
    }
    for (const tag of lastIds.keys()) {
      const changes = await this.tables.read(query, tag);
      const [owner] = changes.entries.keys();
      const vault = changes.entries.size > 0 ? this.root.of(owner) : undefined;
      if (vault) this.takeIn(vault, changes);
      else this.ledger.takeInErasures(this.root.users, changes);
    }
    this.hasLoadedAll = true;
  }

  /** What has to be saved for a user besides the additions of the work at hand. */
  pendingOf(vault: MemoryVault): Entry[] {
    return [...(this.lost.get(vault) ?? []), ...(this.ledger.unsaved(vault).get(vault.user) ?? [])];
  }

  /** The caller holds the user's lock, and has caught up under it. */
  async write(query: Query, vault: MemoryVault, added: readonly Entry[]): Promise<Addition> {
    const entries = this.pendingOf(vault).concat(added);
    const contents: VaultContents = { entries: new Map([[vault.user, entries]]), erasures: new Map() };
    const tag = this.tagOf(vault);
    // A user whose entries have all been erased has records, and no id by which `catchUpAll` could have noted them.
    const after = this.cursors.get(vault) ?? (await this.tables.read(query, tag)).cursor;
    return { vault, entries, cursor: await this.tables.append(query, tag, after, contents) };
  }

  /** To be called once an addition has been committed. */
  confirm({ vault, entries, cursor }: Addition): void {
    this.ledger.takeIn(vault, entries, false);
    this.cursors.set(vault, cursor);
    this.lost.delete(vault);
  }

  private takeIn(vault: MemoryVault, changes: UserChanges): void {
    const entries = changes.entries.get(vault.user) ?? [];
    if (changes.isWhole) {
      this.ledger.takeInErasures([vault], changes);
      const saved = vault.entries.slice(0, this.ledger.savedCount(vault));
      const stored = new Set(saved.length > 0 ? entries.map(({ word }) => word) : []);
      const lost = saved.filter(({ word }) => !stored.has(word));
      if (lost.length > 0) this.lost.set(vault, lost);
      else this.lost.delete(vault);
    }
    if (entries.length > 0) this.ledger.takeIn(vault, entries, changes.isWhole);
    this.cursors.set(vault, changes.cursor);
  }
}
