// Nearly every address has a number, so each number of a text is tried as a house number and as a postcode.
//
// A house number needs a street after it or before it. The flat, the town and the country are added while they follow,
// and a flat or a building that comes first. A street of no sure form counts only beside a postcode, or if words such
// as "lives at" announce it. From a postcode the address is read backwards, which finds those with no house number.
//
//   "Send it to Am Mühlbach 7, 80331 München today": 7, then "Am Mühlbach" before it, then ", 80331 München".

import { eachMatch, fitsAt, matchAt } from "../../../text/patterns.ts";
import type { Span } from "../../../text/spans.ts";
import type { Report } from "../kind.ts";
import { addressForms, LOWER_CASE_STREET, STREET_WORD } from "./address-forms.ts";
import { linesBefore, startBeforeStreet } from "./address-parts.ts";
import { endAfter } from "./patterns.ts";
import { type Street, streetAfterNumber, streetBeforeNumber } from "./streets.ts";
import { type BareTown, bareTownEnd, endAfterTown, isListedPlace, isSureTown } from "./towns.ts";

const MAX_UNITS = 4;
const MAX_DETAILS = 2;
const DIGITS = /\d+/g;
/** "12", "12a", "12 B", "12-14", "12/3" and "12 1/2", beside a word. */
const HOUSE_NUMBER =
  /(?<![\w.,:/$€£+-])\d{1,6}(?: 1\/2|(?:[-/](?:\d{1,4}|[A-Z]|I{2,3}|hs|bis|Top \d\d?)){0,3})(?:[A-Za-z]|bis| [A-Da-d](?=,))?(?![A-Za-zÀ-ɏ\d_%]|[.,:/-]\d)|(?<=(?:tr|[Nn]r?)\.)\d{1,4}[a-z]?\b/y;
const ANNOUNCEMENT =
  /(?<=(?:address(?: is| to| as|:)|(?:lives?|living|resides?|residing|located) at|(?:ship|shipped|deliver|delivered|moved|moving) to(?=\s\d)|(?:adresse|anschrift|direcci[oó]n|domicilio|indirizzo|adres)(?: ist| lautet| est| es| è| is| ?:)|wohn(?:e|t|en|haft)(?: jetzt)?(?: in| in der)?|woon(?:t|achtig)?(?: nu)? (?:op|aan)(?: de| het)?|verhuisd naar|(?:viv[eo]|reside) en|habite au|(?:abit[ao]|residente|risiede) in)\s)/iy;
/** Without a word for a street, a house number needs one of these near it. */
const ADDRESS_WORD =
  /ad+res|anschrift|direcci|domicili|indirizzo|liv(?:es?|ing)|viv[eo]|abit[aeo]|r[ei]sid|located|wo[ho]n|verhuisd|(?:ship|deliver|mov)\w* to|\b(?:apt|flat|dep?to|piso)\b/i;
const CAPITAL_AFTER = /,? (?:[a-z]{0,4}['’])?[A-ZÀ-ɏ\d]/y;
const CAPITAL_BEFORE = /(?<=[A-ZÀ-ɏ]\S{0,40} (?:[n#]\S{0,6} ?)?)/y;
const FLAT = /\b(?:apt|apartment|flat|dep?to|piso)\b/i;
const PLACE_PREPOSITION = /(?<=\b(?:at|to|from|of|attended|visited|outside|naar|op|voor|en|in|aan de|in der) )/y;
const STREET_ARTICLE = /(?<=\b(?:aan de|in der) (?:[A-Z]\S+ )?)/y;
const POSTCODE = /\d{4},? (?:[A-Z]{2} )?[A-ZÀ-Þ']|[A-Z]{2},? \d{5}|\d ?\d[A-Z]{2}\b|[A-Z]\d[A-Z] ?\d/;
const POSTCODE_WORD = /(?<=(?:post ?code|eircode|postal code)\b[^\d.\n]{1,40})/iy;
/** "M3 8GB" looks like a postcode, and "2018 Antwerpen" like a year. */
const NOT_A_POSTCODE = /\d[GMT]B$|^(?:19|20)\d\d\b(?! ?[A-Z]{2} )/;
const QUANTITY = /^\d+,? (?:[A-Z]{3}|Euros?|Stück|Units|Unidades|Pièces|Pezzi|Stuks)$/;
const MAX_POSTCODE_DISTANCE = 70;
const CONTEXT_LENGTH = 40;

/** The end of a town with its postcode or state, which may come after a few details. */
function sureTownEnd(text: string, streetEnd: number, needs: Street["needs"]): number | undefined {
  const forms = addressForms();
  let at: number | undefined = streetEnd;
  for (let details = 0; details <= MAX_DETAILS && at !== undefined; details++) {
    const end = endAfter(forms.sureTowns, text, at);
    if (end !== undefined && (needs !== "postcode" || isSureTown(text.slice(at, end)))) return end;
    if (needs === "postcode") return undefined;
    at = endAfter([forms.detail], text, at);
  }
  return endAfter([forms.casualTown], text, streetEnd);
}

/** The start of a town that stands before its street. A street of no sure form needs its postcode too. */
function startOfTownBefore(text: string, { start, needs }: Street): number | undefined {
  if (/\d/.test(text[start])) return undefined;
  const [, whole, postcode, town] = matchAt(addressForms().townBefore, text, start) ?? [];
  if (whole === undefined) return undefined;
  if (postcode !== undefined) return isSureTown(`, ${postcode}${town}`) ? start - whole.length : undefined;
  return needs === "nothing" && (isListedPlace(town) || /\([A-Z]{2}\)/.test(whole)) ? start - whole.length : undefined;
}

/** Whether a street with no postcode is an address, by its form or by what stands around it. */
function isBorneOut(text: string, { start, end, needs }: Street, units: string, town: BareTown | undefined): boolean {
  if (needs === "nothing" || matchAt(ANNOUNCEMENT, text, start)) return true;
  if (needs === "postcode") return FLAT.test(units) && !text.slice(start, end).includes(",");
  return (
    units !== "" || town?.isListed === true || matchAt(town ? PLACE_PREPOSITION : STREET_ARTICLE, text, start) !== null
  );
}

/** The address that has this street, if it is one. */
function addressOf(text: string, street: Street): Span | undefined {
  const forms = addressForms();
  let end = street.end;
  for (let count = 0; count < MAX_UNITS; count++) end = endAfter([forms.unit], text, end) ?? end;
  const upTo = (last: number): Span => ({ start: startBeforeStreet(text, street.start), end: last });
  const townEnd = sureTownEnd(text, end, street.needs);
  if (townEnd !== undefined) return upTo(endAfterTown(text, townEnd));
  const townStart = startOfTownBefore(text, street);
  if (townStart !== undefined) return { start: townStart, end };
  const town = bareTownEnd(text, end);
  if (!isBorneOut(text, street, text.slice(street.end, end), town)) return undefined;
  if (town) return upTo(endAfterTown(text, endAfter([forms.postcodeAfterTown], text, town.end) ?? town.end));
  end = endAfter([forms.barePostcode], text, end) ?? end;
  return upTo(endAfter([forms.country], text, end) ?? end);
}

function mayBeHouseNumber(text: string, start: number, end: number): boolean {
  const around = text.slice(Math.max(0, start - CONTEXT_LENGTH), end + CONTEXT_LENGTH);
  const hasCapital = fitsAt(CAPITAL_AFTER, text, end) || fitsAt(CAPITAL_BEFORE, text, start);
  if (!hasCapital) return fitsAt(LOWER_CASE_STREET, text, end);
  return (
    STREET_WORD.test(around) ||
    ADDRESS_WORD.test(around) ||
    POSTCODE.test(text.slice(end, end + MAX_POSTCODE_DISTANCE)) ||
    POSTCODE.test(text.slice(Math.max(0, start - MAX_POSTCODE_DISTANCE), start))
  );
}

function fromHouseNumber(text: string, start: number): Span | undefined {
  const end = endAfter([HOUSE_NUMBER], text, start);
  if (end === undefined || !mayBeHouseNumber(text, start, end)) return undefined;
  const before = streetBeforeNumber(text, start, end);
  if (before?.needs === "nothing") return addressOf(text, before);
  const after = streetAfterNumber(text, start, end);
  return (after && addressOf(text, after)) ?? (before && addressOf(text, before));
}

/** "YO62 5AD", "H91 K2P3" and "WI 53916", which end an address. */
function fromLastPostcode(text: string, digits: number, length: number): Span | undefined {
  const forms = addressForms();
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
  const lines = linesBefore(text, start - (match[1]?.length ?? 0));
  if (lines === undefined) return undefined;
  const isDoubtful = isZip
    ? /^ID/.test(match[1]) || !/, [^,]*$/.test(text.slice(start - 6, start))
    : NOT_A_POSTCODE.test(match[0]) || !match[0].includes(" ");
  return isDoubtful && lines.sign !== "word" ? undefined : { start: lines.start, end: endAfterTown(text, end) };
}

/** "29410 Briec" and "1015 CJ Amsterdam". */
function fromPostcodeAndTown(text: string, digits: number, length: number): Span | undefined {
  if (length < 4 || length > 5 || !POSTCODE.test(text.slice(digits, digits + 11))) return undefined;
  const forms = addressForms();
  const town = /[\s-]/.test(text.charAt(digits - 1)) ? matchAt(forms.postcodeAndTown, text, digits)?.[0] : undefined;
  if (town === undefined || QUANTITY.test(town)) return undefined;
  const start = digits - (matchAt(forms.postcodePrefix, text, digits)?.[1].length ?? 0);
  const from = (first: number): Span => ({ start: first, end: endAfterTown(text, digits + town.length) });
  const lines = linesBefore(text, start);
  const before = text.slice(Math.max(0, start - 6), start);
  const isAfterBreak = /[,\n–-]\s*$/.test(before);
  const isSure = isSureTown(isAfterBreak ? `, ${town}` : town);
  if (lines === undefined || lines.sign === "none") {
    const isHamlet =
      lines &&
      isSure &&
      (/^L(?:es?|a) /.test(text.slice(lines.start, start)) || matchAt(ANNOUNCEMENT, text, lines.start));
    if (isHamlet) return from(lines.start);
    return isListedPlace(/^\d{4} ?[A-Z]{2} +(.+)/.exec(town)?.[1] ?? "") ? from(start) : undefined;
  }
  // In "Cost Centre 4410, Northern Region" the number belongs to the words before it.
  if (!isAfterBreak) return isSure && (/\d/.test(before) || !/^\d+,/.test(town)) ? from(lines.start) : undefined;
  return isSure || (lines.sign === "word" && !NOT_A_POSTCODE.test(town)) ? from(lines.start) : undefined;
}

/** An Irish address may have no number at all: "Knockroe, Borris, Co. Carlow". */
function findBeforeCounties(text: string, report: Report): void {
  eachMatch(addressForms().county, text, ({ index }, end) => {
    const lines = /[,\n] ?$/.test(text.slice(Math.max(0, index - 2), index)) ? linesBefore(text, index) : undefined;
    if (lines) report(lines.start, endAfterTown(text, endAfter(addressForms().sureTowns, text, end) ?? end));
  });
}

export function findAddresses(text: string, report: Report): void {
  if (text.includes("PO ") || text.includes("PO,"))
    eachMatch(addressForms().military, text, ({ index }, end) => report(index, end));
  if (/[,\n] ?(?:Co(?:\.|unty)? [A-Z]|Dublin \d)/.test(text)) findBeforeCounties(text, report);
  /** The end of the last address. Its own numbers are tried only as postcodes, which may show more of it. */
  let covered = 0;
  let lastStart = 0;
  eachMatch(DIGITS, text, ({ index }, end) => {
    const found =
      fromLastPostcode(text, index, end - index) ??
      fromPostcodeAndTown(text, index, end - index) ??
      (index < covered ? undefined : fromHouseNumber(text, index));
    if (found === undefined || (found.start >= lastStart && found.end <= covered)) return;
    report(found.start, found.end);
    [lastStart, covered] = [found.start, Math.max(covered, found.end)];
  });
}
