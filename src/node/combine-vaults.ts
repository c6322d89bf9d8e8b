import { MemoryVault } from "../protect/vault/vault.ts";
import type { EntriesByUser, VaultContents } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { openStore } from "./open-store.ts";
import { isDatabaseUrl, withoutPassword } from "./postgres/url.ts";
import { readChanges } from "./vault-changes.ts";

const ADVICE =
  "Vaults that were filled apart can be combined only if their pseudonyms are keyed. " +
  "Name only the vault that the model's input was made with.";

/**
 * Reads vault files into one vault. A user whose entries contradict each other gets none, and is refused at each use.
 * @param needed The user whose conflict is an error at once.
 */
export function combineVaults(
  paths: readonly string[],
  key: Uint8Array | undefined,
  needed: string | undefined,
  databases = new Map<string, VaultContents>(),
): MemoryVault {
  const vault = new MemoryVault();
  const conflicts = new Map<string | undefined, string>();
  for (const path of paths) {
    const contents = databases.get(path) ?? readChanges(path, key);
    vault.mergeErasures(contents.erasures);
    for (const [user, entries] of contents.entries) {
      try {
        if (!conflicts.has(user)) vault.of(user).merge(entries);
      } catch (error) {
        if (!(error instanceof TamisError) || error.code !== "protect") throw error;
        conflicts.set(
          user,
          `In the vault ${databases.has(path) ? withoutPassword(path) : path}: ${error.message} ${ADVICE}`,
        );
        vault.of(user).truncate(0);
      }
    }
  }
  vault.onUse = ({ user }) => {
    const message = conflicts.get(user);
    if (message) throw new TamisError("protect", message);
  };
  vault.of(needed).announceUse();
  return vault;
}

/** Without `only`, all users are read. */
async function readDatabase(url: string, key: Uint8Array | undefined, only?: OneUser): Promise<VaultContents> {
  const store = await openStore(url, { key, mustExist: true });
  const entries: EntriesByUser = new Map();
  try {
    if (only) {
      await store.load(only.user);
      entries.set(only.user, store.vault.of(only.user).entries);
    } else await store.read(undefined, (user, its) => entries.set(user, its));
    return { entries, erasures: store.vault.erasuresByUser };
  } finally {
    await store.close();
  }
}

interface OneUser {
  user: string | undefined;
}

export async function loadVaults(
  places: readonly string[],
  key: Uint8Array | undefined,
  only?: OneUser,
): Promise<MemoryVault> {
  const databases = new Map<string, VaultContents>();
  for (const url of places.filter(isDatabaseUrl)) databases.set(url, await readDatabase(url, key, only));
  return combineVaults(places, key, only?.user, databases);
}
