import { MemoryVault } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";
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
): MemoryVault {
  const vault = new MemoryVault();
  const conflicts = new Map<string | undefined, string>();
  for (const path of paths) {
    for (const [user, entries] of readChanges(path, key).entries) {
      try {
        if (!conflicts.has(user)) vault.of(user).merge(entries);
      } catch (error) {
        if (!(error instanceof TamisError) || error.code !== "protect") throw error;
        conflicts.set(user, `In the vault ${path}: ${error.message} ${ADVICE}`);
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
