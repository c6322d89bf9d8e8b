import { isContainer, isNumber } from "../../value/value.ts";
import type { Selector } from "./walk.ts";

// The detectors of protect/ ask for a checksum and weigh the context. These selectors must do neither, or a value
// that @tsmx/json-tools hid would come through.

const VISA = /^4(?:\d{12}|\d{15}|\d{18})$/;
const MASTERCARD = /^(?:5[1-5]\d\d|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720)\d{12}$/;
const AMEX = /^3[47]\d{13}$/;
/** All the digits of a text, where no letter stands between them. */
const ONLY_DIGITS = /^\D*(\d(?:[^A-Za-z\d]*\d){12,18})\D*$/;
/** Digits in groups that are not part of a longer number, a word or an id. */
const SET_APART = /(?<![A-Za-z\d]-?|\d[.\s])\d(?:[-.\s]?\d){12,18}(?!-?[A-Za-z\d]|[.\s]\d)/g;

function isCard(written: string): boolean {
  const digits = written.replace(/\D/g, "");
  return !/^\d+\.\d+$/.test(written) && [VISA, MASTERCARD, AMEX].some((issuer) => issuer.test(digits));
}

function holdsCard(text: string): boolean {
  if (text.length < 13) return false;
  return isCard(ONLY_DIGITS.exec(text)?.[1] ?? "") || (text.match(SET_APART)?.some(isCard) ?? false);
}

/** The URL parser knows every form of IPv6, and IPv4 as the end of one (RFC 4291 §2.2). */
function isIpAddress(text: string): boolean {
  const ipv6 = /^[\d.]{7,15}$/.test(text) ? `::${text}` : /^([\da-f:.]{2,45})(?:%[\da-z.:-]+)?$/i.exec(text)?.[1];
  if (!ipv6?.includes(":")) return false;
  try {
    return new URL(`http://[${ipv6}]`).host !== "";
  } catch {
    return false;
  }
}

const isAnyNumber = (value: unknown): boolean => isNumber(value) || typeof value === "bigint";

export const strings: Selector = ({ value }) => typeof value === "string";

export const numbers: Selector = ({ value }) => isAnyNumber(value);

export const ipAddresses: Selector = ({ value }) => typeof value === "string" && isIpAddress(value);

export const creditCards: Selector = ({ value }) =>
  (typeof value === "string" || isAnyNumber(value)) && holdsCard(String(value));

/** The value of each matching key or, where that is an array, each of its items. */
export function byKey(pattern: string | RegExp): Selector {
  const regex = new RegExp(pattern, "i");
  const matchedArrays = new Set<unknown>();
  return ({ parent, key, value }) => {
    if (typeof key === "number") return matchedArrays.has(parent);
    if (!regex.test(key)) return false;
    if (Array.isArray(value)) matchedArrays.add(value);
    return !Array.isArray(value);
  };
}

export function byValue(pattern: string | RegExp): Selector {
  const regex = new RegExp(pattern, "i");
  return ({ value }) => !isContainer(value) && regex.test(String(value));
}
