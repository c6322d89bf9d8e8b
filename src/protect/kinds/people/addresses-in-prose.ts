// Nearly every address has a number, so each number of a text is tried as a house number and as a postcode.
//
// A house number needs a street after it or before it. The flat, the town and the country are added while they follow,
// and a flat or a building that comes first. A street of no sure form counts only beside a postcode, or if words such
// as "lives at" announce it. From a postcode the address is read backwards, which finds those with no house number.
//
//   "Send it to Am Mühlbach 7, 80331 München today": 7, then "Am Mühlbach" before it, then ", 80331 München".

import { eachMatch, fitsAt, isDigit, matchAt } from "../../../text/patterns.ts";
import type { Span } from "../../../text/spans.ts";
import { codeAt } from "../../../value/code-at.ts";
import { anyOf, capitalized } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import type { Report } from "../kind.ts";
import { addressForms, streetSigns } from "./address-forms.ts";
import { linesBefore, startBeforeStreet } from "./address-parts.ts";
import { endAfter } from "./patterns.ts";
import { type Street, streetAfterNumber, streetBeforeNumber } from "./streets.ts";
import { type BareTown, bareTownEnd, endAfterTown, isListedPlace, isSureTown } from "./towns.ts";

const MAX_UNITS = 4;
const MAX_DETAILS = 2;
/** The first digit of a number that stands where a house number or a postcode can. Few in a log do. */
const FIRST_DIGIT = new RegExp(
  String.raw`\d(?<!\d\d)(?:${[
    String.raw`(?<![\w.,:/$€£+-]\d)(?=\d{0,5}(?![\d_%]|[.,:]\d))`,
    String.raw`(?<=[rNn]\.\d)`,
    String.raw`(?<=[\s-]\d)(?=\d{3,4}(?!\d))(?=.{0,9}[A-ZÀ-Þ'])`,
    String.raw`(?<=[A-Z]\d)(?=\d?[ A-Z])`,
    String.raw`(?<=[A-Z][\s\S]\d)(?=\d{4}(?!\d))`,
  ].join("|")})`,
  "gs",
);
const CAPITAL_AFTER = /,? (?:[a-z]{0,4}['’])?[A-ZÀ-ɏ\d]/y;
const CAPITAL_BEFORE = /(?<=[A-ZÀ-ɏ]\S{0,40} (?:[n#]\S{0,6} ?)?)/y;
/** "1015 A", "WI 53916", "2 5AD" or "K1A 0". It starts from the capital, as a log has more digits. */
const POSTCODE = /[A-ZÀ-Þ'](?:(?<=\d{4},? .)|(?<=[A-Z])(?:[A-Z](?:,? \d{5}|\b(?<=\d ?\d..))|\d[A-Z] ?\d))/;
const POSTCODE_WORD = /(?<=(?:post ?code|eircode|postal code)\b[^\d.\n]{1,40})/iy;
/** "M3 8GB" looks like a postcode, and "2018 Antwerpen" like a year. */
const NOT_A_POSTCODE = /\d[GMT]B$|^(?:19|20)\d\d\b(?! ?[A-Z]{2} )/;
/** Fits after the day in syslog's "Feb 10 00:00:32". */
const AFTER_DAY_IN_LOG = / \d\d:\d\d:\d\d(?<=(?:^|\n)[A-Z][a-z]{2} [ \d]\d.{9})/y;
const MAX_POSTCODE_DISTANCE = 70;
const CONTEXT_LENGTH = 40;

const contextOf = derived(({ addresses: lists, grammar }) => {
  const suffix = anyOf(lists.numberSuffixes);
  const flat = String.raw`\b${anyOf(lists.flats)}\b`;
  const delivery = anyOf(lists.deliveries);
  const afterNoun = `${anyOf(lists.nouns)}(?: ${anyOf(grammar.copulas)}| ?:)`;
  const addition = String.raw`[-/](?:\d{1,4}|[A-Z]|I{2,3}|${suffix}|${anyOf(lists.unitsAfterSlash.map(capitalized))} \d\d?)`;
  return {
    /** "12", "12a", "12 B", "12-14", "12/3" and "12 1/2", beside a word. */
    houseNumber: new RegExp(
      String.raw`(?<![\w.,:/$€£+-])\d{1,6}(?: 1\/2|(?:${addition}){0,3})(?:[A-Za-z]|${suffix}| [A-Da-d](?=,))?(?![A-Za-zÀ-ɏ\d_%]|[.,:/-]\d)|(?<=(?:tr|[Nn]r?)\.)\d{1,4}[a-z]?\b`,
      "y",
    ),
    announcement: new RegExp(
      String.raw`(?<=(?:${anyOf(lists.announcements)}|${afterNoun}|${delivery}(?=\s\d))\s)`,
      "iy",
    ),
    /** Without a word for a street, a house number needs one of these near it. */
    hint: new RegExp(`${anyOf(lists.nouns, lists.hints)}|${delivery}|${flat}`, "i"),
    flat: new RegExp(flat, "i"),
    beforeStreet: new RegExp(String.raw`(?<=\b${anyOf(lists.beforeStreet)} )`, "y"),
    beforeLoneStreet: new RegExp(String.raw`(?<=\b${anyOf(lists.beforeLoneStreet)} (?:[A-Z]\S+ )?)`, "y"),
    quantity: new RegExp(String.raw`^\d+,? (?:[A-Z]{3}|${anyOf(lists.quantities.map(capitalized))})$`),
    hamlet: new RegExp(`^${anyOf(lists.hamletArticles.map(capitalized))} `),
  };
});

/** The end of a town with its postcode or state, which may come after a few details. */
function sureTownEnd(text: string, streetEnd: number, needs: Street["needs"], words: Words): number | undefined {
  const forms = addressForms(words);
  let at: number | undefined = streetEnd;
  for (let details = 0; details <= MAX_DETAILS && at !== undefined; details++) {
    const end = endAfter(forms.sureTowns, text, at);
    if (end !== undefined && (needs !== "postcode" || isSureTown(text.slice(at, end), words))) return end;
    if (needs === "postcode") return undefined;
    at = endAfter([forms.detail], text, at);
  }
  return endAfter([forms.casualTown], text, streetEnd);
}

/** The start of a town that stands before its street. A street of no sure form needs its postcode too. */
function startOfTownBefore(text: string, { start, needs }: Street, words: Words): number | undefined {
  if (/\d/.test(text[start])) return undefined;
  const [, whole, postcode, town] = matchAt(addressForms(words).townBefore, text, start) ?? [];
  if (whole === undefined) return undefined;
  if (postcode !== undefined) return isSureTown(`, ${postcode}${town}`, words) ? start - whole.length : undefined;
  return needs === "nothing" && (isListedPlace(town) || /\([A-Z]{2}\)/.test(whole)) ? start - whole.length : undefined;
}

/** Whether a street with no postcode is an address, by its form or by what stands around it. */
function isBorneOut(
  text: string,
  { start, end, needs }: Street,
  units: string,
  town: BareTown | undefined,
  words: Words,
): boolean {
  const { announcement, flat, beforeStreet, beforeLoneStreet } = contextOf(words);
  if (needs === "nothing" || matchAt(announcement, text, start)) return true;
  if (needs === "postcode") return flat.test(units) && !text.slice(start, end).includes(",");
  return (
    units !== "" || town?.isListed === true || matchAt(town ? beforeStreet : beforeLoneStreet, text, start) !== null
  );
}

/** The address that has this street, if it is one. */
function addressOf(text: string, street: Street, words: Words): Span | undefined {
  const forms = addressForms(words);
  let end = street.end;
  for (let count = 0; count < MAX_UNITS && fitsAt(forms.unit, text, end); count++) end = forms.unit.lastIndex;
  const upTo = (last: number): Span => ({ start: startBeforeStreet(text, street.start, words), end: last });
  const townEnd = sureTownEnd(text, end, street.needs, words);
  if (townEnd !== undefined) return upTo(endAfterTown(text, townEnd, words));
  const townStart = startOfTownBefore(text, street, words);
  if (townStart !== undefined) return { start: townStart, end };
  const town = bareTownEnd(text, end, words);
  if (!isBorneOut(text, street, text.slice(street.end, end), town, words)) return undefined;
  if (town) return upTo(endAfterTown(text, endAfter([forms.postcodeAfterTown], text, town.end) ?? town.end, words));
  end = endAfter([forms.barePostcode], text, end) ?? end;
  return upTo(endAfter([forms.country], text, end) ?? end);
}

function mayBeHouseNumber(text: string, start: number, end: number, words: Words): boolean {
  if (fitsAt(AFTER_DAY_IN_LOG, text, end)) return false;
  const hasCapital = fitsAt(CAPITAL_AFTER, text, end) || fitsAt(CAPITAL_BEFORE, text, start);
  if (!hasCapital) return fitsAt(streetSigns(words).inLowerCase, text, end);
  const around = text.slice(Math.max(0, start - CONTEXT_LENGTH), end + CONTEXT_LENGTH);
  return (
    streetSigns(words).word.test(around) ||
    contextOf(words).hint.test(around) ||
    POSTCODE.test(text.slice(end, end + MAX_POSTCODE_DISTANCE)) ||
    POSTCODE.test(text.slice(Math.max(0, start - MAX_POSTCODE_DISTANCE), start))
  );
}

function fromHouseNumber(text: string, start: number, words: Words): Span | undefined {
  const end = endAfter([contextOf(words).houseNumber], text, start);
  if (end === undefined || !mayBeHouseNumber(text, start, end, words)) return undefined;
  const before = streetBeforeNumber(text, start, end, words);
  if (before?.needs === "nothing") return addressOf(text, before, words);
  const after = streetAfterNumber(text, start, end, words);
  return (after && addressOf(text, after, words)) ?? (before && addressOf(text, before, words));
}

/** "YO62 5AD", "H91 K2P3" and "WI 53916", which end an address. */
function fromLastPostcode(text: string, digits: number, length: number, words: Words): Span | undefined {
  const forms = addressForms(words);
  const isCapital = (at: number): boolean => text[at] >= "A" && text[at] <= "Z";
  let start = digits;
  while (digits - start < 2 && isCapital(start - 1)) start--;
  const isZip = start === digits;
  if (isZip ? length !== 5 || !isCapital(digits - 2) : length > 2 || !/[ A-Z]/.test(text[digits + length] ?? ""))
    return undefined;
  const match = matchAt(isZip ? forms.stateBefore : forms.letterPostcode, text, start);
  if (!match) return undefined;
  const end = start + match[0].length;
  if (!isZip && matchAt(POSTCODE_WORD, text, start)) return { start, end };
  const lines = linesBefore(text, start - (match[1]?.length ?? 0), words);
  if (lines === undefined) return undefined;
  const isDoubtful = isZip
    ? /^ID/.test(match[1]) || !/, [^,]*$/.test(text.slice(start - 6, start))
    : NOT_A_POSTCODE.test(match[0]) || !match[0].includes(" ");
  return isDoubtful && lines.sign !== "word" ? undefined : { start: lines.start, end: endAfterTown(text, end, words) };
}

/** "29410 Briec" and "1015 CJ Amsterdam". */
function fromPostcodeAndTown(text: string, digits: number, length: number, words: Words): Span | undefined {
  if (length < 4 || length > 5 || !POSTCODE.test(text.slice(digits, digits + 11))) return undefined;
  const forms = addressForms(words);
  const { quantity, hamlet, announcement } = contextOf(words);
  const town = /[\s-]/.test(text.charAt(digits - 1)) ? matchAt(forms.postcodeAndTown, text, digits)?.[0] : undefined;
  if (town === undefined || quantity.test(town)) return undefined;
  const start = digits - (matchAt(forms.postcodePrefix, text, digits)?.[1].length ?? 0);
  const from = (first: number): Span => ({ start: first, end: endAfterTown(text, digits + town.length, words) });
  const lines = linesBefore(text, start, words);
  const before = text.slice(Math.max(0, start - 6), start);
  const isAfterBreak = /[,\n–-]\s*$/.test(before);
  const isSure = isSureTown(isAfterBreak ? `, ${town}` : town, words);
  if (lines === undefined || lines.sign === "none") {
    const isHamlet =
      lines && isSure && (hamlet.test(text.slice(lines.start, start)) || matchAt(announcement, text, lines.start));
    if (isHamlet) return from(lines.start);
    return isListedPlace(/^\d{4} ?[A-Z]{2} +(.+)/.exec(town)?.[1] ?? "") ? from(start) : undefined;
  }
  // In "Cost Centre 4410, Northern Region" the number belongs to the words before it.
  if (!isAfterBreak) return isSure && (/\d/.test(before) || !/^\d+,/.test(town)) ? from(lines.start) : undefined;
  return isSure || (lines.sign === "word" && !NOT_A_POSTCODE.test(town)) ? from(lines.start) : undefined;
}

/** An Irish address may have no number at all: "Knockroe, Borris, Co. Carlow". */
function findBeforeCounties(text: string, report: Report, words: Words): void {
  eachMatch(addressForms(words).county, text, ({ index }, end) => {
    const lines = /[,\n] ?$/.test(text.slice(Math.max(0, index - 2), index))
      ? linesBefore(text, index, words)
      : undefined;
    if (lines)
      report(lines.start, endAfterTown(text, endAfter(addressForms(words).sureTowns, text, end) ?? end, words));
  });
}

export function findAddresses(text: string, report: Report, words: Words): void {
  if (text.includes("PO ") || text.includes("PO,"))
    eachMatch(addressForms(words).military, text, ({ index }, end) => report(index, end));
  if (text.includes("Dublin ") || (text.includes("Co") && /Co(?:\.|unty)? [A-Z]/.test(text)))
    findBeforeCounties(text, report, words);
  /** The end of the last address. Its own numbers are tried only as postcodes, which may show more of it. */
  let covered = 0;
  let lastStart = 0;
  for (let end = 0; fitsAt(FIRST_DIGIT, text, end);) {
    const index = FIRST_DIGIT.lastIndex - 1;
    for (end = index + 1; end < text.length && isDigit(codeAt(text, end));) end++;
    const found =
      fromLastPostcode(text, index, end - index, words) ??
      fromPostcodeAndTown(text, index, end - index, words) ??
      (index < covered ? undefined : fromHouseNumber(text, index, words));
    if (found === undefined || (found.start >= lastStart && found.end <= covered)) continue;
    report(found.start, found.end);
    lastStart = found.start;
    covered = Math.max(covered, found.end);
  }
}
