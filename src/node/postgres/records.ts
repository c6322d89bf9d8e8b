/** A record is a small vault of one user's entries, in the form and with the encryption of the vault's file. */
import { hmacSha256, toHex } from "#crypto";
import { encryptValue } from "../../protect/cipher/cipher.ts";
import { digestOfUser } from "../../protect/vault/erasures.ts";
import { VAULT_START, type VaultContents, vaultPieces } from "../../protect/vault/vault-data.ts";
import { TamisError } from "../../value/errors.ts";
import { decodeVault } from "../vault-text.ts";

const MAX_ENTRIES = 1000;
/** The length of an encrypted record is a multiple of this, so that it doesn't tell the length of a value. */
const PADDING_BYTES = 512;

/** Writes and reads what a database holds, under one key or none. */
export class RecordCodec {
  /** Tells one key from another, and gives neither away. */
  readonly keyCheck: string | null;
  private readonly tagKey: Uint8Array | undefined;

  constructor(
    private readonly name: string,
    readonly key: Uint8Array | undefined,
  ) {
    this.tagKey = key && hmacSha256(key, "tamis user tags 1");
    this.keyCheck = key ? this.tagOf("key check") : null;
  }

  /** What a user's rows are found by. Without the key, no guess of an id can be tested against it. */
  tagOf(digest: string): string {
    return this.tagKey ? toHex(hmacSha256(this.tagKey, digest)) : digest;
  }

  /** The tag of the one user whose entries or erasures these are. */
  tagOfContents({ entries, erasures }: VaultContents): string | undefined {
    const users = [...entries].filter(([, its]) => its.length > 0).map(([user]) => digestOfUser(user));
    const digests = new Set([...users, ...erasures.keys()]);
    return digests.size === 1 ? this.tagOf([...digests][0]) : undefined;
  }

  *encode({ entries, erasures }: VaultContents): Generator<Buffer> {
    if (erasures.size > 0) yield this.encodeOne({ entries: new Map(), erasures });
    for (const [user, its] of entries) {
      for (let start = 0; start < its.length; start += MAX_ENTRIES) {
        const some = new Map([[user, its.slice(start, start + MAX_ENTRIES)]]);
        yield this.encodeOne({ entries: some, erasures: new Map() });
      }
    }
  }

  /** Refuses a record that was changed, moved to another user, or put in clear among encrypted ones. */
  decode(record: Buffer, tag: string): VaultContents {
    const contents = decodeVault(String(record), `A record of the vault ${this.name}`, this.key);
    const isEncrypted = record.indexOf('"encrypted":') === VAULT_START.length;
    if (this.tagOfContents(contents) === tag && isEncrypted === (this.key !== undefined)) return contents;
    throw new TamisError("protect", `A record of the vault ${this.name} was changed. Put back a backup of its tables.`);
  }

  private encodeOne(contents: VaultContents): Buffer {
    const text = VAULT_START + [...vaultPieces(contents)].join("");
    if (!this.key) return Buffer.from(text);
    const padding = " ".repeat(PADDING_BYTES - (Buffer.byteLength(text) % PADDING_BYTES));
    return Buffer.from(`${VAULT_START}"encrypted":"${encryptValue(text + padding, this.key)}"}`);
  }
}
