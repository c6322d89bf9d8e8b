import { MemoryVault } from "../protect/vault/vault.ts";
import type { EntriesByUser, VaultContents } from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";
import { openStore } from "./open-store.ts";
import { isDatabaseUrl, withoutPassword } from "./postgres/url.ts";
import { readChanges } from "./vault-changes.ts";

const ADVICE =
  "Vaults that were filled apart can be combined only if their pseudonyms are keyed. " +
  "Name only the vault that the model's input was made with.";

/** The one user whose entries are needed, who may be the unnamed one. */
interface Needed {
  user: string | undefined;
}

async function readDatabase(url: string, key: Uint8Array | undefined, needed?: Needed): Promise<VaultContents> {
  const store = await openStore(url, { key, mustExist: true });
  const entries: EntriesByUser = new Map();
  try {
    if (needed) {
      await store.load(needed.user);
      entries.set(needed.user, store.vault.of(needed.user).entries);
    } else await store.read(undefined, (user, its) => entries.set(user, its));
    return { entries, erasures: store.vault.erasuresByUser };
  } finally {
    await store.close();
  }
}

/**
 * Reads vaults into one. A user whose entries contradict each other gets none, and is refused at each use.
 * @param needed The user whose conflict is an error at once, by default the unnamed one. A database gives no other's.
 */
export async function loadVaults(
  places: readonly string[],
  key: Uint8Array | undefined,
  needed?: Needed,
): Promise<MemoryVault> {
  const vault = new MemoryVault();
  const conflicts = new Map<string | undefined, string>();
  for (const place of places) {
    const isDatabase = isDatabaseUrl(place);
    const contents = isDatabase ? await readDatabase(place, key, needed) : readChanges(place, key);
    vault.mergeErasures(contents.erasures);
    for (const [user, entries] of contents.entries) {
      try {
        if (!conflicts.has(user)) vault.of(user).merge(entries);
      } catch (error) {
        if (!(error instanceof TamisError) || error.code !== "protect") throw error;
        conflicts.set(user, `In the vault ${isDatabase ? withoutPassword(place) : place}: ${error.message} ${ADVICE}`);
        vault.of(user).truncate(0);
      }
    }
  }
  vault.onUse = ({ user }) => {
    const message = conflicts.get(user);
    if (message) throw new TamisError("protect", message);
  };
  vault.of(needed?.user).announceUse();
  return vault;
}
