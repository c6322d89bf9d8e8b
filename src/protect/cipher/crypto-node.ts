// `#crypto` in Node. crypto-portable.ts has the same functions for every other runtime.
import { Buffer } from "node:buffer";
import { createCipheriv, createDecipheriv, createHmac, randomFillSync } from "node:crypto";

const TAG_BYTES = 16;

export function randomBytes(length: number): Uint8Array {
  return randomFillSync(new Uint8Array(length));
}

/** AES-256-GCM: the ciphertext, then its tag. */
export function encrypt(key: Uint8Array, iv: Uint8Array, plain: Uint8Array): Uint8Array {
  const cipher = createCipheriv("aes-256-gcm", key, iv);
  return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

/** Throws if the tag doesn't match. */
export function decrypt(key: Uint8Array, iv: Uint8Array, tagged: Uint8Array): Uint8Array {
  const decipher = createDecipheriv("aes-256-gcm", key, iv, { authTagLength: TAG_BYTES });
  decipher.setAuthTag(tagged.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(tagged.subarray(0, -TAG_BYTES)), decipher.final()]);
}

export function hmacSha256(key: Uint8Array, text: string): Uint8Array {
  return createHmac("sha256", key).update(text, "utf8").digest();
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
}

/** The caller has checked that `hex` is pairs of hex digits. */
export function fromHex(hex: string): Uint8Array {
  return Buffer.from(hex, "hex");
}
