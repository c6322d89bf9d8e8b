// `#crypto` outside Node. Web Crypto is asynchronous, and protection is not.
import { gcm } from "@noble/ciphers/aes.js";
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";

export { bytesToHex as toHex, hexToBytes as fromHex, randomBytes } from "@noble/hashes/utils.js";

/** AES-256-GCM: the ciphertext, then its tag. */
export function encrypt(key: Uint8Array, iv: Uint8Array, plain: Uint8Array): Uint8Array {
  return gcm(key, iv).encrypt(plain);
}

/** Throws if the tag doesn't match. */
export function decrypt(key: Uint8Array, iv: Uint8Array, tagged: Uint8Array): Uint8Array {
  return gcm(key, iv).decrypt(tagged);
}

export function hmacSha256(key: Uint8Array, text: string): Uint8Array {
  return hmac(sha256, key, utf8ToBytes(text));
}
