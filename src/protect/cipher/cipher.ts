import { decrypt, encrypt, fromHex, randomBytes, toHex } from "#crypto";
import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { TamisError } from "../../value/errors.ts";
import type { Value } from "../../value/value.ts";

export const ENCRYPTED_PREFIX = "ENCRYPTED|";
const KEY_BYTES = 32;
const IV_BYTES = 12;
const TAG_DIGITS = 32;
const NOT_HEX = /[^0-9a-f]/i;
const LONE_SURROGATE = /\p{Cs}/u;

/**
 * A string's plaintext is its UTF-8, as in @tsmx/json-tools. Any other plaintext is this byte, which UTF-8 never has
 * (RFC 3629 §1), then a version byte, then JSON.
 */
const TYPED = 0xff;
const TYPED_VERSION = 1;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The bytes of a key that is written as 32 characters, or as 64 hex digits. */
export function parseKey(text: string): Uint8Array {
  if (typeof text === "string") {
    if (text.length === 2 * KEY_BYTES && !NOT_HEX.test(text)) return fromHex(text);
    const bytes = encoder.encode(text);
    if (text.length === KEY_BYTES && bytes.length === KEY_BYTES) return bytes;
  }
  throw new TamisError("option", 'The key must be 32 ASCII characters or 64 hex digits. "tamis keygen" makes one.');
}

export function generateKey(): string {
  return toHex(randomBytes(KEY_BYTES));
}

/** Whether a string claims to be encrypted. A damaged one does too, so that it fails rather than passes as text. */
export function isEncrypted(text: string): boolean {
  return text.startsWith(ENCRYPTED_PREFIX);
}

function plaintextOf(value: Value): Uint8Array {
  // UTF-8 can't hold a lone surrogate, but JSON can.
  if (typeof value === "string" && !LONE_SURROGATE.test(value)) return encoder.encode(value);
  const bytes = encoder.encode(`  ${writeJson(value)}`);
  bytes.set([TYPED, TYPED_VERSION]);
  return bytes;
}

/** `ENCRYPTED|iv|ciphertext|tag`, by AES-256-GCM with a fresh IV. */
export function encryptValue(value: Value, key: Uint8Array): string {
  const iv = randomBytes(IV_BYTES);
  const tagged = toHex(encrypt(key, iv, plaintextOf(value)));
  return `${ENCRYPTED_PREFIX}${toHex(iv)}|${tagged.slice(0, -TAG_DIGITS)}|${tagged.slice(-TAG_DIGITS)}`;
}

function decryptBytes(text: string, key: Uint8Array): Uint8Array {
  const [, iv = "", body = "", tag = "", extra] = text.split("|", 5);
  const hasLengths = iv.length === 2 * IV_BYTES && body.length % 2 === 0 && tag.length === TAG_DIGITS;
  if (!isEncrypted(text) || !hasLengths || extra !== undefined || NOT_HEX.test(iv + body + tag)) {
    throw new TamisError(
      "protect",
      "An encrypted value is damaged: it must be ENCRYPTED|iv|ciphertext|tag in hex, with a 12-byte IV and a 16-byte tag.",
    );
  }
  try {
    return decrypt(key, fromHex(iv), fromHex(body + tag));
  } catch {
    throw new TamisError("protect", "A value can't be decrypted: the key is wrong, or the value was changed.");
  }
}

/** The value that was encrypted, with its type. */
export function decryptValue(text: string, key: Uint8Array): Value {
  const plain = decryptBytes(text, key);
  if (plain[0] !== TYPED) return decoder.decode(plain);
  if (plain[1] !== TYPED_VERSION) {
    throw new TamisError("protect", "A value was encrypted by a newer version of tamis. Upgrade to decrypt it.");
  }
  return parseJson(decoder.decode(plain.subarray(2)));
}
