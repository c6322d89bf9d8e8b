import type { VaultFile } from "../pipeline/transaction.ts";
import { parseKey } from "../protect/cipher/cipher.ts";
import { AgeChoice, ValueChoice } from "../protect/vault/erase.ts";
import { addToListing, emptyListing, finishListing, type VaultListing } from "../protect/vault/listing.ts";
import { TamisError } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { type ManagedStore, userIn } from "./managed-store.ts";

/** What `openVault` gives. Without `user`, a method is for all users. Each change is made in one step, or not at all. */
export interface OpenedVault extends VaultFile {
  /** Counts the pseudonyms by kind, user and age. With `values`, it also gives each with its real value. */
  list(options?: { user?: string; values?: boolean }): Promise<VaultListing>;
  /**
   * Erases each entry that holds one of the values as whole words, in any letter case. With a user and no `values`, it
   * erases all of that user's. An erased number is never issued again.
   */
  erase(options: { values?: readonly string[]; user?: string }): Promise<{ erased: number; notFound: string[] }>;
  /**
   * Erases the entries that were made `olderThan` days ago or earlier. Those from version 1 of the vault have no time:
   * they are kept and counted, unless `undated` is true.
   */
  expire(options: {
    olderThan: number;
    undated?: boolean;
    user?: string;
  }): Promise<{ erased: number; undated: number }>;
  /** Encrypts the vault under a new key. Other processes have to open it again with that key. */
  rekey(newKey: string): Promise<void>;
  /** Folds a file's journal, or ends a database's connections. */
  close(): Promise<void>;
}

/** Checks a method's options, and gives the user whom they name. */
function checked(method: string, options: { user?: string }, fields: string[]): string | undefined {
  refuseUnknown(`The options object of ${method}`, options, [...fields, "user"]);
  return userIn(options, method);
}

function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new TamisError("option", `${name} must be true or false.`);
}

export function openedVaultOf(store: ManagedStore): OpenedVault {
  return {
    path: store.path,
    vault: store.vault,
    update: store.update,
    async list(options = {}) {
      const user = checked("list", options, ["values"]);
      const listing = emptyListing(checkFlag("The option values of list", options.values));
      await store.read(user, (owner, entries) => addToListing(listing, owner, entries));
      return finishListing(listing);
    },
    async erase(options) {
      const usage = "erase takes { values }, a list of strings, or { user }, or both.";
      if (typeof options !== "object" || Array.isArray(options)) throw new TamisError("option", usage);
      const user = checked("erase", options, ["values"]);
      if (user !== undefined && !("values" in options)) {
        return { erased: await store.erase(user, () => true), notFound: [] };
      }
      const { values } = options;
      if (!Array.isArray(values) || values.some((value) => typeof value !== "string")) {
        throw new TamisError("option", usage);
      }
      const choice = new ValueChoice(values);
      const erased = await store.erase(user, choice.chooses);
      return { erased, notFound: choice.notFound };
    },
    async expire(options) {
      const user = checked("expire", options, ["olderThan", "undated"]);
      if (!Number.isFinite(options.olderThan) || options.olderThan < 0) {
        throw new TamisError("option", "The option olderThan of expire must be a number of days, 0 or more.");
      }
      const choice = new AgeChoice(options.olderThan, checkFlag("The option undated of expire", options.undated));
      const erased = await store.erase(user, choice.chooses);
      return { erased, undated: choice.undated };
    },
    rekey: async (newKey) => store.rekey(parseKey(newKey)),
    close: () => store.close(),
  };
}
