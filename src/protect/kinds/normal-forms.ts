/**
 * What the spellings of one value have in common, for `unify`. Two values that are taken for one restore to the first,
 * so a form gives up only what can't tell two values apart: "1/2/1984" is not read as a date, and "0221 1234567" gets no
 * country.
 */
import { digitsOf } from "../../text/patterns.ts";
import { splitNumber } from "./phone/numbering-plans.ts";

/** One form of each accented letter, and one space between words. */
export const plainForm = (text: string): string => text.normalize().trim().replace(/\s+/g, " ");
export const caselessForm = (text: string): string => plainForm(text).toLowerCase().replaceAll("’", "'");
/** For numbers whose groups mean nothing. */
export const ungroupedForm = (text: string): string => text.replace(/[\s.-]/g, "").toUpperCase();

/** After a comma, these are no given name. */
const NAME_SUFFIX = /^(?:[js]r|i{2,3}|iv|ph\.?d|m\.?d|esq)\.?$/;

/** "Renner, Tobias" is "Tobias Renner". "Tobias Renner" and "Renner Tobias" may be two people. */
export function nameForm(name: string): string {
  const parts = caselessForm(name).split(/ ?, ?/);
  return parts.length === 2 && !NAME_SUFFIX.test(parts[1]) ? `${parts[1]} ${parts[0]}` : parts.join(" ");
}

export const addressForm = (address: string): string => caselessForm(address.replace(/[,;]|\.(?!\d)/g, " "));

const PHONE_NUMBER = /^\(?(\+|00)?([\d ()./-]+?)(?:,? ?(?:x|ext\.?|extension) ?(\d+))?$/;

/** A number with a country's code, as that code and the number within the country. */
export function internationalParts(number: string): [code: string, national: string] | undefined {
  const [, sign, digits] = PHONE_NUMBER.exec(caselessForm(number)) ?? [];
  return sign ? splitNumber(digitsOf(digits.replace("(0)", ""))) : undefined;
}

export function phoneForm(number: string): string {
  const [, sign = "", digits, extension] = PHONE_NUMBER.exec(caselessForm(number)) ?? [];
  if (digits === undefined) return caselessForm(number);
  const parts = internationalParts(number);
  return (parts ? `+${parts.join("")}` : sign + digitsOf(digits)) + (extension ? `x${extension}` : "");
}

/** An address of version 6 has one short form (RFC 5952), which a URL's host takes. */
export const ipForm = (address: string): string =>
  URL.parse(`http://[${address}]`)?.hostname.slice(1, -1) ?? caselessForm(address);

const YEAR_FIRST = /^(\d{4})([./-])(\d\d?)\2(\d\d?)(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?$/;
/** With dots, the day comes first in every country. */
const DAY_FIRST = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/;

export function dateForm(date: string): string {
  const plain = plainForm(date).replace(DAY_FIRST, "$3-$2-$1");
  const [, year, , month, day] = YEAR_FIRST.exec(plain) ?? [];
  return year ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : caselessForm(date);
}
