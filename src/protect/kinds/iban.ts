import { CLUE } from "../../text/clues.ts";
import { eachMatch, leadIn } from "../../text/patterns.ts";
import { isNumberLike } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { ungroupedForm } from "./normal-forms.ts";

/** The countries of the IBAN registry (ISO 13616), by the length of their numbers. */
const COUNTRIES: Record<number, string> = {
  15: "NO",
  16: "BE",
  18: "DK FI FK FO GL NL SD",
  19: "MK SI",
  20: "AT BA EE KZ LT LU MN XK",
  21: "CH HR LI LV",
  22: "BG BH CR DE GB GE IE ME RS VA",
  23: "AE GI IL IQ OM SO TL",
  24: "AD CZ ES MD PK RO SA SE SK TN VG",
  25: "LY PT ST",
  26: "IS TR",
  27: "BI DJ FR GR IT MC MR SM",
  28: "AL AZ BY CY DO GT HN HU LB NI PL SV",
  29: "BR EG PS QA UA",
  30: "JO KW MU YE",
  31: "MT SC",
  32: "LC",
  33: "RU",
};
const LENGTHS = new Map(
  Object.entries(COUNTRIES).flatMap(([length, codes]) => codes.split(" ").map((code) => [code, Number(length)])),
);

const START = /\d(?<=(?<![a-z\d])([a-z]{2})(\s?)\d)(?=\d(?:[\s-]?[a-z\d]){11})/gi;
const ALPHANUMERIC = /[a-z\d]/i;
const SEPARATOR = /[\s-]/;
/** The countries whose codes are hex digits have no letters in their accounts, so this is a hash. */
const HASH = /^[a-f]{2}\d+[a-f][\da-f]*$/;

/** ISO 7064 MOD 97-10. */
function hasChecksum(iban: string): boolean {
  let remainder = 0;
  for (const char of iban.slice(4) + iban.slice(0, 4)) {
    const value = Number.parseInt(char, 36);
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97;
  }
  return remainder === 1;
}

/** The next `length` letters and digits, if a word ends after them. */
function take(text: string, start: number, length: number): { iban: string; end: number } | undefined {
  let iban = "";
  let end = start;
  while (iban.length < length) {
    if (SEPARATOR.test(text.charAt(end))) end++;
    if (!ALPHANUMERIC.test(text.charAt(end))) return undefined;
    iban += text[end++];
  }
  return ALPHANUMERIC.test(text.charAt(end)) ? undefined : { iban, end };
}

function find(text: string, report: Report): void {
  eachMatch(START, text, ({ 1: country, 2: gap, index: firstDigit }) => {
    const index = firstDigit - gap.length - country.length;
    const length = LENGTHS.get(country.toUpperCase());
    const taken = length && take(text, index, length);
    if (!taken || HASH.test(taken.iban)) return;
    // A mistyped number is still somebody's, where the text says what it is.
    if (hasChecksum(taken.iban) || /\biban\b\D{0,16}$/i.test(leadIn(text, index))) report(index, taken.end);
  });
}

export const iban: Kind = {
  name: "iban",
  keys: {
    certain: "iban(?:number|no|code)?|bankaccount(?:number|num|no)",
    possible: "bankaccount|accountnumber",
    resembles: (text) => /^(?:[a-z]{2})?\d[a-z\d -]{6,42}$/i.test(text),
    members: { possible: /^(?:number|value)$/ },
  },
  normalForm: ungroupedForm,
  hint: (number) => /^[A-Z]{2}(?=\d\d)/.exec(ungroupedForm(number))?.[0],
  fits: isNumberLike,
  spreads: () => true,
  isLong: true,
  clues: CLUE.digits,
  find,
};
