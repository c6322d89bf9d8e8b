import { CLUE } from "../../text/clues.ts";
import { digitsOf, eachMatch, leadIn, matchAt } from "../../text/patterns.ts";
import { anyOf } from "../languages/patterns.ts";
import { derived } from "../languages/words.ts";
import { isNumberLike } from "./fitting.ts";
import type { FindSettings, Kind, Report } from "./kind.ts";
import { ungroupedForm } from "./normal-forms.ts";

/** Each scheme's leading digits, and the lengths that it issues. */
const ISSUERS: readonly [RegExp, ...number[]][] = [
  [/^4/, 13, 16, 19], // Visa
  [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, 16], // Mastercard
  [/^3[47]/, 15], // American Express
  [/^3(?:0[0-59]|[689])/, 14, 16], // Diners Club
  [/^35/, 16], // JCB
  [/^(?:2131|1800)/, 15], // JCB, older
  [/^62/, 16, 17, 18, 19], // UnionPay
  [/^(?:5[06-8]|6|8[12]|220[0-4]|9792)/, 16], // Discover, Maestro, RuPay, Mir, Troy
];

const MIN_DIGITS = 12;
const MAX_DIGITS = 19;
/** Where twelve digits start, other than inside a word or a decimal. */
const START = /(?<![A-Za-z\d]|\d\.(?!\d{4}\.))\d{4}(?=(?:[\s.+-]?\d){8})/g;
const UNBROKEN = /\d{12,19}/y;
const GROUPED = /\d{4}([\s.+-])\d{3,6}(?:\1\d{1,6}){1,3}/y;
const SCHEMES = "cc|ccn|pan|visa|amex|maestro|discover|diners|jcb";
const contextOf = derived(
  ({ numbers }) =>
    new RegExp(String.raw`(?:card|(?<![a-z])(?:${SCHEMES}|${anyOf(numbers.cards)})(?![a-z]))\D{0,32}$`, "i"),
);
/** The start of a UUID, a minus sign, or the name of an id. */
const OTHER_NUMBER = /(?:[\da-f]{8}-(?:[\da-f]{4}-){0,3}|[\s=:(]-|(?:(?<![a-z])id|[a-z]Id|seed|hash)["']?[ :=#]{1,3})$/;

/** Keys of other long numbers. */
const ID_KEY =
  /^(?!.*(?:card|account|payment))(?:.* )?(?:id|uid|uuid|guid|hash|timestamp|ts|time|nonce|seed|size|bytes|imei|ean|gtin|barcode|sku)s?$/;

/** ISO/IEC 7812-1, annex B. */
function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let at = digits.length - 1, isDoubled = false; at >= 0; at--, isDoubled = !isDoubled) {
    const digit = digits.charCodeAt(at) - 48;
    sum += isDoubled ? (digit > 4 ? 2 * digit - 9 : 2 * digit) : digit;
  }
  return sum % 10 === 0;
}

function hasIssuer(digits: string): boolean {
  return ISSUERS.some(([prefix, ...lengths]) => lengths.includes(digits.length) && prefix.test(digits));
}

/** Whether a JSON number is a card. Ids of 13 or 19 digits are common, and such cards are not. */
function isCardNumber(digits: string): boolean {
  return /^\d{14,16}$/.test(digits) && passesLuhn(digits) && hasIssuer(digits);
}

/** What may be a card at this place, longest first: an expiry date or a second card may follow in the same groups. */
function candidatesAt(text: string, start: number): string[] {
  const unbroken = matchAt(UNBROKEN, text, start);
  if (unbroken) return /^\.\d/.test(text.slice(UNBROKEN.lastIndex, UNBROKEN.lastIndex + 2)) ? [] : [unbroken[0]];
  const grouped = matchAt(GROUPED, text, start);
  if (!grouped) return [];
  const groups = grouped[0].split(grouped[1]);
  return [5, 4, 3].filter((count) => count <= groups.length).map((count) => groups.slice(0, count).join(grouped[1]));
}

function find(text: string, report: Report, _clues: number, { words }: FindSettings): void {
  eachMatch(START, text, ({ index }) => {
    const numbers = candidatesAt(text, index).filter((candidate) => {
      const { length } = digitsOf(candidate);
      return !/[A-Za-z\d]/.test(text.charAt(index + candidate.length)) && length >= MIN_DIGITS && length <= MAX_DIGITS;
    });
    if (numbers.length === 0) return;
    const before = leadIn(text, index);
    const isNamed = contextOf(words).test(before);
    if (!isNamed && OTHER_NUMBER.test(before)) return;
    const checked = numbers.filter((number) => passesLuhn(digitsOf(number)));
    // A mistyped number is still somebody's, where the text says what it is.
    const isMistyped = (number: string): boolean =>
      isNamed && !OTHER_NUMBER.test(before) && /^[2-6]\d{13,15}$/.test(digitsOf(number));
    const card = checked.find((number) => isNamed || hasIssuer(digitsOf(number))) ?? numbers.find(isMistyped);
    if (card !== undefined) report(index, index + card.length);
  });
}

export const card: Kind = {
  name: "card",
  keys: {
    certain: "(?:credit|debit|payment)card(?:number|num|no)?|(?:card|cc)(?:number|num|no)",
    possible: "card|cc|ccn|pan",
    resembles: (text) => /^\d(?:[ .+-]?\d){11,18}$/.test(text) && !/^\d+\.\d+$/.test(text),
    members: { possible: /^(?:number|num|no|value)$/ },
    unlike: { keys: ID_KEY, values: /^[\d.]+$/ },
  },
  normalForm: ungroupedForm,
  fits: isNumberLike,
  spreads: () => true,
  clues: CLUE.digits,
  find,
  numbers: { least: 1e13, fits: isCardNumber },
  showsPerson: "within",
  isLong: true,
};
