import { parseKey } from "../protect/cipher/cipher.ts";
import type { Vault } from "../protect/vault/vault.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { loadVaults } from "./combine-vaults.ts";
import { openStore } from "./open-store.ts";
import { type OpenedVault, openedVaultOf } from "./opened-vault.ts";

export interface VaultFileOptions {
  /** Opens an encrypted vault, and encrypts what is saved: 32 characters or 64 hex digits. A protector's key doesn't. */
  key?: string;
  /** Called when an update has waited a second for another process. */
  onWait?: () => void;
}

const keyFrom = (text: string | undefined): Uint8Array | undefined => (text === undefined ? undefined : parseKey(text));

/**
 * Opens a vault: a file, which is made when there is first something to save, or a `postgres://` URL, whose tables are
 * made at once.
 *
 * @example
 * const file = await openVault("vault.json");
 * const protector = createProtector({ mode: "pseudonymize", vault: file.vault });
 * const safe = await file.update(() => protector.protect(orders));
 */
export async function openVault(path: string, options: VaultFileOptions = {}): Promise<OpenedVault> {
  refuseUnknown("The options object of openVault", options, ["key", "onWait"]);
  const onWarning: Warn = ({ message }) => process.emitWarning(message);
  const store = await openStore(path, { key: keyFrom(options.key), onWait: options.onWait, onWarning });
  // The unnamed user's protector can then restore at once, whichever store it has.
  await store.load(undefined);
  return openedVaultOf(store);
}

/**
 * Reads vaults into one, for restoring. It refuses a pseudonym that stands for two values.
 *
 * @example
 * const protector = createProtector({ vault: await readVaults(["1.vault", "2.vault"], { key }) });
 */
export async function readVaults(
  paths: readonly string[],
  options: Pick<VaultFileOptions, "key"> = {},
): Promise<Vault> {
  refuseUnknown("The options object of readVaults", options, ["key"]);
  if (!Array.isArray(paths)) throw new TamisError("option", "readVaults takes a list of paths.");
  return loadVaults(paths, keyFrom(options.key));
}
