import { decryptValue, encryptValue, isEncrypted, parseKey } from "../../protect/cipher/cipher.ts";
import { normalize } from "../../value/normalize.ts";
import * as select from "./select.ts";
import { replaceInPlace, type Selector } from "./walk.ts";

function encryptWhere(obj: object, selects: Selector, key: string): void {
  const bytes = parseKey(key);
  // An undefined member would come back as null.
  const isWanted: Selector = (slot) => slot.value !== undefined && selects(slot);
  replaceInPlace(obj, isWanted, (value) => encryptValue(normalize(value), bytes));
}

/**
 * Encrypts values in place with AES-256-GCM. Each function picks the same values as its namesake in `obfuscate`.
 * A key is 32 characters, or 64 hex digits.
 *
 * @example
 * const user = { name: "Ann", pin: 1234 };
 * encrypt.keyRegex(user, "pin", key); // user is { name: "Ann", pin: "ENCRYPTED|…" }
 */
export const encrypt = {
  /** Encrypts every string. */
  strings(obj: object, key: string): void {
    encryptWhere(obj, select.strings, key);
  },

  /** Encrypts each value that holds a Visa, Mastercard or Amex number. */
  creditCards(obj: object, key: string): void {
    encryptWhere(obj, select.creditCards, key);
  },

  /** Encrypts each string that is an IPv4 or IPv6 address as a whole. */
  ipAddresses(obj: object, key: string): void {
    encryptWhere(obj, select.ipAddresses, key);
  },

  /** Encrypts the value, or each item of the array, under a key that matches in any letter case. */
  keyRegex(obj: object, pattern: string | RegExp, key: string): void {
    encryptWhere(obj, select.byKey(pattern), key);
  },

  /** Encrypts each string, number, boolean or null whose text matches in any letter case. */
  valueRegex(obj: object, pattern: string | RegExp, key: string): void {
    encryptWhere(obj, select.byValue(pattern), key);
  },
};

/**
 * Decrypts every `ENCRYPTED|…` string in place, to the type that it had. With a wrong key or a changed value it
 * throws, and leaves the object as it was.
 *
 * @example decrypt(user, key); // user is { name: "Ann", pin: 1234 }
 */
export function decrypt(obj: object, key: string): void {
  const bytes = parseKey(key);
  const isCiphertext: Selector = ({ value }) => typeof value === "string" && isEncrypted(value);
  replaceInPlace(obj, isCiphertext, (text: string) => decryptValue(text, bytes));
}
