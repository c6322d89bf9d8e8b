// The page's vault, which is held in the form of the command's file.
import { decryptValue, encryptValue, parseKey } from "../src/protect/cipher/cipher.ts";
import { MemoryVault } from "../src/protect/vault/vault.ts";
import { contentsIn, VAULT_START, vaultEnvelope } from "../src/protect/vault/vault-data.ts";
import { TamisError } from "../src/value/errors.ts";

export interface VaultText {
  text: string;
  /** How many pseudonyms it holds. */
  size: number;
}

export const vaultText = (vault: MemoryVault): VaultText => ({ text: JSON.stringify(vault), size: vault.size });

export const EMPTY_VAULT = vaultText(new MemoryVault());

/** The key, if it is well formed. */
export function usableKey(text: string): string | undefined {
  try {
    parseKey(text);
    return text;
  } catch {
    return undefined;
  }
}

/** @throws {TamisError} If a pseudonym stands for two values. */
export function joinedVault(...texts: string[]): VaultText {
  const vault = new MemoryVault();
  for (const text of texts) {
    const { entries, erasures } = contentsIn(text);
    for (const [user, its] of entries) vault.of(user).merge(its);
    vault.mergeErasures(erasures);
  }
  return vaultText(vault);
}

/** As the command does, it encrypts the file if there is a key. */
export function vaultFileOf({ text }: VaultText, key: string | undefined): string {
  return key === undefined ? text : `${VAULT_START}"encrypted":"${encryptValue(text, parseKey(key))}"}`;
}

export function vaultInFile(content: string, fileName: string, key: string | undefined): VaultText {
  const { encrypted } = vaultEnvelope(content, fileName);
  if (encrypted === undefined) return joinedVault(content);
  try {
    return joinedVault(decryptValue(String(encrypted), parseKey(key ?? "")) as string);
  } catch (cause) {
    throw new TamisError("protect", `${fileName} is encrypted. Enter its key, and load it again.`, { cause });
  }
}
