import { MASK } from "../../value/sealed.ts";
import * as select from "./select.ts";
import { replaceInPlace } from "./walk.ts";

/** Counts in code points, so that no surrogate pair is split. */
function obscured(text: string, mark: string, retain: number, fewest: number): string {
  let length = 0;
  let kept = "";
  for (const char of text) if (length++ < retain) kept += char;
  return length <= retain ? text : kept + mark.repeat(Math.max(length - retain, fewest));
}

/**
 * Hides values for good, in place and at any depth.
 *
 * @example
 * const visit = { ip: "203.0.113.9", page: "/" };
 * obfuscate.ipAddresses(visit); // visit is { ip: "***", page: "/" }
 */
export const obfuscate = {
  /** Keeps the first `retain` characters of each longer string, and marks the rest: at least `minreplace` times. */
  strings(obj: object, replacement = "*", retain = 3, minreplace = 3): void {
    replaceInPlace(obj, select.strings, (text: string) => obscured(text, replacement, retain, minreplace));
  },

  /** Replaces every number. */
  numbers(obj: object, replacement = MASK): void {
    replaceInPlace(obj, select.numbers, () => replacement);
  },

  /** Replaces each string that is an IPv4 or IPv6 address as a whole. */
  ipAddresses(obj: object, replacement = MASK): void {
    replaceInPlace(obj, select.ipAddresses, () => replacement);
  },

  /** Replaces each value that holds a Visa, Mastercard or Amex number, whatever its checksum. */
  creditCards(obj: object, replacement = MASK): void {
    replaceInPlace(obj, select.creditCards, () => replacement);
  },

  /** Replaces the value, or each item of the array, under a key that matches in any letter case. */
  keyRegex(obj: object, pattern: string | RegExp, replacement = MASK): void {
    replaceInPlace(obj, select.byKey(pattern), () => replacement);
  },

  /** Replaces each string, number, boolean or null whose text matches in any letter case. */
  valueRegex(obj: object, pattern: string | RegExp, replacement = MASK): void {
    replaceInPlace(obj, select.byValue(pattern), () => replacement);
  },
};
