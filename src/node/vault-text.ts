/** The text of a vault file and of a journal's record, plain or encrypted. */
import { constants } from "node:buffer";
import { decryptValue, encryptValue } from "../protect/cipher/cipher.ts";
import { missingKey } from "../protect/hide/hider.ts";
import {
  contentsIn,
  VAULT_START,
  VAULT_VERSION,
  type VaultContents,
  vaultEnvelope,
  vaultPieces,
} from "../protect/vault/vault-data.ts";
import { TamisError } from "../value/errors.ts";

const CHUNK_CHARACTERS = 64 * 1024;

export interface Decoded extends VaultContents {
  /** Whether it has the version and the encryption that it would be written with. */
  isCurrent: boolean;
}

/** @param name The subject of an error: "The vault v.json". */
export function decodeVault(text: string, name: string, key: Uint8Array | undefined): Decoded {
  const envelope = vaultEnvelope(text, name);
  const isCurrent = envelope.version === VAULT_VERSION && (envelope.encrypted === undefined) === !key;
  if (envelope.encrypted === undefined) return { ...contentsIn(envelope, name), isCurrent };
  if (!key) throw missingKey(`${name} is encrypted, and`);
  let plain: unknown;
  try {
    plain = decryptValue(String(envelope.encrypted), key);
  } catch {
    throw new TamisError("protect", `${name} can't be decrypted: the key is wrong, or the file was changed.`);
  }
  return { ...contentsIn(plain, name), isCurrent };
}

function* chunksOf(contents: VaultContents): Generator<string> {
  let chunk = "";
  for (const piece of vaultPieces(contents)) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/**
 * Writes a vault in steps that each take little time, but for the encryption, which is one step.
 * @param lead Members that stand before the entries, in clear, each with its comma.
 */
export function* encodeVault(
  contents: VaultContents,
  key: Uint8Array | undefined,
  lead = "",
): Generator<void, Buffer[]> {
  // It is read as one string, in which an encrypted byte takes two hex digits.
  let room = constants.MAX_STRING_LENGTH / (key ? 2 : 1) - CHUNK_CHARACTERS;
  const chunks: Buffer[] = [];
  for (const chunk of chunksOf(contents)) {
    const bytes = Buffer.from(chunk);
    chunks.push(bytes);
    room -= bytes.length;
    if (room < 0) {
      const advice = "Split the input, and give each part its own vault and keyed pseudonyms.";
      throw new TamisError("limit", `The vault is too large for one file. ${advice}`);
    }
    yield;
  }
  if (!key) return [Buffer.from(VAULT_START + lead), ...chunks];
  const encrypted = encryptValue(VAULT_START + Buffer.concat(chunks), key);
  return [`${VAULT_START}${lead}"encrypted":"`, encrypted, '"}'].map((text) => Buffer.from(text));
}
