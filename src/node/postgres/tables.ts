/**
 * The vault's tables, and every statement on them. `tamis_vault` has one row, about the whole. `tamis_records` has each
 * user's records, which are only appended to, or replaced all at once. A row of `tamis_users` is a user's lock. Reading
 * takes no lock, so each read also checks that the key and the version are still this process's.
 */
import { randomUUID } from "node:crypto";
import { missingKey } from "../../protect/hide/hider.ts";
import { joinContents, type VaultContents } from "../../protect/vault/vault-data.ts";
import { TamisError } from "../../value/errors.ts";
import type { Database, Query } from "./database.ts";
import { RecordCodec } from "./records.ts";

const VERSION = 1;
/** An advisory lock, which keeps two first starts from both making the tables. It is "tamis" in ASCII. */
const SETUP_LOCK = 0x74616d6973;
/** Every reader queues behind a wait for the whole table, so that wait is short. */
const REWRITE_LOCK_MS = 1000;

const CREATE = [
  `CREATE TABLE IF NOT EXISTS tamis_vault (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    version integer NOT NULL,
    key_check text,
    erasures integer NOT NULL DEFAULT 0)`,
  "CREATE TABLE IF NOT EXISTS tamis_users (tag text PRIMARY KEY)",
  `CREATE TABLE IF NOT EXISTS tamis_records (
    tag text NOT NULL,
    position integer NOT NULL,
    id uuid NOT NULL,
    data bytea NOT NULL,
    PRIMARY KEY (tag, position))`,
  // The planner's statistics would keep whole records as samples, also after they are erased.
  "ALTER TABLE tamis_records ALTER data SET STATISTICS 0",
];

/** The record that was read last comes again, without its data, to show that it still stands there. */
const READ = `SELECT version, key_check, erasures, position, id, CASE WHEN position > $2 THEN data END AS data
  FROM tamis_vault LEFT JOIN tamis_records ON tag = $1 AND position >= $2 ORDER BY position`;

/** Those for whom the server keeps deleted rows. Each erasure and each change of the key writes the vault's row. */
const OLDER_READERS = `SELECT 1 FROM (
    SELECT backend_xmin AS horizon FROM pg_stat_activity WHERE datname IS NULL OR datname = current_database()
    UNION ALL SELECT xmin FROM pg_replication_slots) readers, tamis_vault
  WHERE age(horizon) >= age(tamis_vault.xmin)`;

interface VaultRow {
  version: number;
  key_check: string | null;
  erasures: number;
}

/** A user's last record that has been read or written. Positions count from 1. */
export interface Cursor {
  position: number;
  id: string | null;
}

export const START: Cursor = { position: 0, id: null };

export interface UserChanges extends VaultContents {
  cursor: Cursor;
  /** Whether they are all that the user has, and don't continue what was read before. */
  isWhole: boolean;
}

export class Tables {
  readonly codec: RecordCodec;

  constructor(
    private readonly name: string,
    key: Uint8Array | undefined,
  ) {
    this.codec = new RecordCodec(name, key);
  }

  /** Makes the tables if they are missing. A vault that has never held anything takes the first key that it is given. */
  async open(database: Database, mustExist: boolean): Promise<void> {
    const query = database.queryFor("request");
    const [{ exists }] = await query<{ exists: boolean }>("SELECT to_regclass('tamis_vault') IS NOT NULL AS exists");
    if (!exists && mustExist) throw new TamisError("input", `The database ${this.name} holds no vault.`);
    if (!exists) await database.transaction("job", (inside) => this.create(inside));
    const [row] = await query<VaultRow>("SELECT * FROM tamis_vault");
    if (row?.version === VERSION && row.key_check === null && this.codec.key) {
      await database.transaction("job", (inside) => this.takeKeyIfEmpty(inside));
    }
    await this.erasureCount(query);
  }

  /** How often anything has been erased. It fails if the key or the version is not this process's. */
  async erasureCount(query: Query): Promise<number> {
    const [row] = await query<VaultRow>("SELECT * FROM tamis_vault");
    return this.checked(row).erasures;
  }

  async countErasure(query: Query): Promise<void> {
    await query("UPDATE tamis_vault SET erasures = erasures + 1");
  }

  /** In one order for all, so that two processes that lock several users can't each wait for the other. */
  async tags(query: Query): Promise<string[]> {
    await this.erasureCount(query);
    return (await query<{ tag: string }>("SELECT tag FROM tamis_users ORDER BY tag")).map(({ tag }) => tag);
  }

  /** The id of each user's last record. */
  async lastIds(query: Query): Promise<Map<string, string>> {
    await this.erasureCount(query);
    const rows = await query<{ tag: string; id: string }>(`SELECT tag, last.id FROM tamis_users users,
      LATERAL (SELECT id FROM tamis_records WHERE tag = users.tag ORDER BY position DESC LIMIT 1) last`);
    return new Map(rows.map(({ tag, id }) => [tag, id]));
  }

  /** The update that never applies still locks the row. */
  async lockUser(query: Query, tag: string): Promise<void> {
    await query("INSERT INTO tamis_users VALUES ($1) ON CONFLICT (tag) DO UPDATE SET tag = $1 WHERE false", [tag]);
  }

  /** It keeps out every other writer, and no reader. */
  async lockAll(query: Query): Promise<void> {
    await query("LOCK TABLE tamis_users IN EXCLUSIVE MODE");
  }

  /** What follows a cursor or, if the records have been replaced since, all of them. */
  async read(query: Query, tag: string, from = START): Promise<UserChanges> {
    const rows = await query<VaultRow & Cursor & { data: Buffer | null }>(READ, [tag, from.position]);
    this.checked(rows[0]);
    const isWhole = from.position === 0;
    if (!isWhole && rows[0].id !== from.id) return this.read(query, tag);
    const parts = rows.flatMap(({ data }) => (data ? this.codec.decode(data, tag) : []));
    const { position, id } = rows[rows.length - 1];
    return { ...joinContents(parts), cursor: id === null ? START : { position, id }, isWhole };
  }

  /** The caller holds the user's lock, and has read up to the cursor under it. */
  async append(query: Query, tag: string, after: Cursor, contents: VaultContents): Promise<Cursor> {
    let cursor = after;
    for (const data of this.codec.encode(contents)) {
      cursor = { position: cursor.position + 1, id: randomUUID() };
      await query("INSERT INTO tamis_records VALUES ($1, $2, $3, $4)", [tag, cursor.position, cursor.id, data]);
    }
    return cursor;
  }

  /** The caller holds the user's lock. */
  async replace(query: Query, tag: string, contents: VaultContents): Promise<void> {
    await query("DELETE FROM tamis_records WHERE tag = $1", [tag]);
    await this.append(query, tag, START, contents);
  }

  /** Writes every record anew, under another key and so under another tag. Gives the tables that read them. */
  async rekey(query: Query, key: Uint8Array): Promise<Tables> {
    const next = new Tables(this.name, key);
    await this.lockAll(query);
    for (const tag of await this.tags(query)) {
      const contents = await this.read(query, tag);
      await query("DELETE FROM tamis_records WHERE tag = $1", [tag]);
      await query("DELETE FROM tamis_users WHERE tag = $1", [tag]);
      const nextTag = next.codec.tagOfContents(contents);
      if (nextTag === undefined) continue;
      await next.lockUser(query, nextTag);
      await next.append(query, nextTag, START, contents);
    }
    await query("UPDATE tamis_vault SET key_check = $1", [next.codec.keyCheck]);
    return next;
  }

  /**
   * Copies the records to a new file, without the deleted ones, and gives whether it could. A plain VACUUM leaves their
   * bytes in the file, and VACUUM FULL can't run in a transaction, which the limit on waiting needs.
   */
  async rewrite(query: Query): Promise<boolean> {
    if ((await query(OLDER_READERS)).length > 0) return false;
    await query("SELECT set_config('lock_timeout', $1, true)", [REWRITE_LOCK_MS]);
    await query("CLUSTER tamis_records USING tamis_records_pkey");
    return true;
  }

  private async create(query: Query): Promise<void> {
    await query("SELECT pg_advisory_xact_lock($1)", [SETUP_LOCK]);
    for (const statement of CREATE) await query(statement);
    const insert = "INSERT INTO tamis_vault (version, key_check) VALUES ($1, $2) ON CONFLICT DO NOTHING";
    await query(insert, [VERSION, this.codec.keyCheck]);
  }

  private async takeKeyIfEmpty(query: Query): Promise<void> {
    await this.lockAll(query);
    const update = `UPDATE tamis_vault SET key_check = $1
      WHERE key_check IS NULL AND NOT EXISTS (SELECT FROM tamis_records)`;
    await query(update, [this.codec.keyCheck]);
  }

  private checked(row: VaultRow | undefined): VaultRow {
    const refusal = (reason: string): TamisError => new TamisError("protect", `The vault ${this.name} ${reason}`);
    if (!row) throw refusal("is damaged: the table tamis_vault is empty. Put back a backup of its tables.");
    if (row.version > VERSION) throw refusal("was written by a newer version of tamis. Upgrade to open it.");
    if (row.key_check === this.codec.keyCheck) return row;
    if (!this.codec.key) throw missingKey(`The vault ${this.name} is encrypted, and`);
    if (row.key_check !== null) throw refusal("can't be decrypted: the key is wrong, or it has been changed.");
    throw refusal('is not encrypted. To add the key, run "tamis vault rekey" with it as the new key, and no old one.');
  }
}
