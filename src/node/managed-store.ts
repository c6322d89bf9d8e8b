import type { UpdateOptions, VaultStore } from "../pipeline/transaction.ts";
import type { EntryChoice } from "../protect/vault/erase.ts";
import { checkUser } from "../protect/vault/user.ts";
import type { MemoryVault } from "../protect/vault/vault.ts";
import type { Entry } from "../protect/vault/vault-data.ts";
import type { Warn } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";

export interface StoreOptions {
  key: Uint8Array | undefined;
  /** Called when a lock has been waited for a second. */
  onWait?: () => void;
  /** Hears that a database's files still hold what was erased. */
  onWarning?: Warn;
  /** Refuses a vault that has yet to be made, so that a misspelt name doesn't pass for an empty vault. */
  mustExist?: boolean;
}

/** Takes all the entries of one user. */
export type EntriesReader = (user: string | undefined, entries: readonly Entry[]) => void;

/** What a file and a database both offer. Where `user` is absent, a method is for all users. */
export interface ManagedStore extends VaultStore {
  /** Its name in messages. */
  readonly path: string;
  readonly vault: MemoryVault;
  /** Sees to it that one user's entries are in `vault`. Here, no `user` means the unnamed one. */
  load(user: string | undefined): Promise<void>;
  /** Reads what is saved now. */
  read(user: string | undefined, take: EntriesReader): Promise<void>;
  /** Erases in one step, and gives how many pseudonyms it has erased. */
  erase(user: string | undefined, chooses: EntryChoice): Promise<number>;
  /** Encrypts all under another key, in one step. */
  rekey(key: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** `{ user: undefined }` is refused, since a missing id must not come to mean all users. */
export function userIn(options: { user?: string }, method: string): string | undefined {
  return "user" in options ? checkUser(options.user, `The option user of ${method}`) : undefined;
}

/** The vault of the only user whom an update is for, if it names one. */
export function userOfUpdate(root: MemoryVault, options: UpdateOptions = {}): MemoryVault | undefined {
  refuseUnknown("The options object of update", options, ["user"]);
  const user = userIn(options, "update");
  return user === undefined ? undefined : root.of(user);
}
