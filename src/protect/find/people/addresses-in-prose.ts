// Every address has a number, so each number of a text is tried as a house number. A street must stand after it or
// before it, and then the flat, the town and the country are added while they follow. A street of no sure form counts
// only if a postcode follows it, or if words such as "lives at" announce it.
//
//   "Send it to Am Mühlbach 7, 80331 München today": 7, then "Am Mühlbach" before it, then ", 80331 München".
import { eachMatch, type Report } from "../detectors/detector.ts";
import { addressForms, STREET_WORD } from "./address-forms.ts";
import { spellingOf, TRAIT, traitsOf } from "./lexicon.ts";
import { endAfter, matchAt } from "./patterns.ts";
import { isPlainWord, type Street, streetAfterNumber, streetBeforeNumber } from "./streets.ts";
import { CALENDAR_WORDS, MONTH_NAMES, TITLES } from "./vocabulary.ts";

const MAX_UNITS = 4;
const MAX_DETAILS = 2;
/** "12", "12a", "12 B", "12-14" and "12/3", beside a word. */
const HOUSE_NUMBER =
  /(?<![\w.,:/$€£+-])\d{1,6}(?:[-/](?:\d{1,4}|[A-Z]|I{2,3}|hs)){0,2}(?:[A-Za-z]|bis| [A-Da-d](?=,))?(?![\p{L}\d_%]|[.,:/-]\d)|(?<=(?:tr|[Nn]r?)\.)\d{1,4}[a-z]?\b/gu;
const ANNOUNCEMENT =
  /(?<=(?:address(?: is| to|:)|(?:lives?|living|resides?|residing|located) at|(?:ship|shipped|deliver|delivered|moved|moving) to(?=\s\d)|(?:adresse|anschrift|direcci[oó]n|domicilio|indirizzo|adres)(?: ist| lautet| est| es| è| is| ?:)|wohn(?:e|t|en|haft)(?: jetzt)?(?: in| in der)?|woon(?:t|achtig)?(?: nu)? (?:op|aan)(?: de| het)?|verhuisd naar)\s)/iy;
/** Without a word for a street, a house number needs one of these near it. */
const ADDRESS_WORD =
  /ad+res|anschrift|direcci|domicili|indirizzo|liv(?:es?|ing)|resid|located|wo[ho]n|verhuisd|(?:ship|deliver|mov)\w* to/i;
const POSTCODE = /\d{4},? (?:[A-Z]{2} )?[A-ZÀ-Þ']|[A-Z]{2},? \d{5}|\d ?\d[A-Z]{2}\b|[A-Z]\d[A-Z] ?\d/;
const MAX_POSTCODE_DISTANCE = 70;
const CONTEXT_LENGTH = 40;
/** Postcodes with letters, and a ZIP code after its state. */
const PLAIN_POSTCODE = /\b[A-Z]{2},? \d{5}\b|\d ?\d[A-Z]{2}\b|\d{4} ?[A-Z]{2} ['A-Z][a-z]|[A-Z]\d[A-Z] ?\d/;

/** A capitalized word after a comma may open the next clause. */
function bareTownEnd(text: string, at: number): { end: number; isListed: boolean } | undefined {
  const match = matchAt(addressForms().bareTown, text, at);
  if (!match) return undefined;
  const town = match[1] ?? match[2];
  const first = spellingOf(town.split(" ")[0]);
  const isListed = (traitsOf(town) & TRAIT.place) !== 0 && !(traitsOf(town) & TRAIT.basic);
  const isOtherWord =
    first.length < 2 ||
    TITLES.has(first) ||
    CALENDAR_WORDS.has(first) ||
    MONTH_NAMES.has(first) ||
    /^(?:tel|fax|phone)/.test(first);
  if (!isListed && (match[2] !== undefined || isOtherWord || (isPlainWord(first) && !town.includes(" "))))
    return undefined;
  return { end: at + match[0].length, isListed };
}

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

/** Where the address that has this street ends, if it is one. */
function addressEnd(text: string, { start, end: streetEnd, needs }: Street): number | undefined {
  const forms = addressForms();
  let end = streetEnd;
  for (let count = 0; count < MAX_UNITS; count++) end = endAfter([forms.unit], text, end) ?? end;
  const townEnd = sureTownEnd(text, end, needs);
  if (townEnd !== undefined) return endAfter([forms.country], text, townEnd) ?? townEnd;
  const isAnnounced = matchAt(ANNOUNCEMENT, text, start) !== null;
  if (needs === "postcode" && !isAnnounced) return undefined;
  const town = bareTownEnd(text, end);
  if (needs === "more" && !isAnnounced && end === streetEnd && !town?.isListed) return undefined;
  end = town?.end ?? endAfter([forms.barePostcode], text, end) ?? end;
  return endAfter([forms.country], text, end) ?? end;
}

/** Any word, a number and a year can look like "Street 5, 2019 Town", so here the postcode or the town must be plain. */
function isSureTown(town: string): boolean {
  if (PLAIN_POSTCODE.test(town)) return true;
  const [, postcode, name] = /(\d{4,5}),? +(\D+)/.exec(town) ?? [];
  if (name === undefined || /^(?:19|20)\d\d$/.test(postcode)) return false;
  const traits = traitsOf(name.split(/[ -]/)[0]) | traitsOf(name);
  return (
    (traits & TRAIT.place) !== 0 ||
    (postcode.length === 5 && !(traits & (TRAIT.common | TRAIT.word)) && /^[,\n]/.test(town) && /\p{Ll}/u.test(name))
  );
}

function mayBeHouseNumber(text: string, start: number, end: number): boolean {
  const around = text.slice(Math.max(0, start - CONTEXT_LENGTH), end + CONTEXT_LENGTH);
  return (
    STREET_WORD.test(around) || ADDRESS_WORD.test(around) || POSTCODE.test(text.slice(end, end + MAX_POSTCODE_DISTANCE))
  );
}

export function findAddresses(text: string, report: Report): void {
  if (/[ADF]PO/.test(text)) eachMatch(addressForms().military, text, ({ index }, end) => report(index, end));
  eachMatch(HOUSE_NUMBER, text, ({ index }, numberEnd) => {
    if (!mayBeHouseNumber(text, index, numberEnd)) return;
    const before = streetBeforeNumber(text, index, numberEnd);
    const after = streetAfterNumber(text, index, numberEnd);
    for (const street of before?.needs === "nothing" ? [before] : [after, before]) {
      const end = street && addressEnd(text, street);
      if (street === undefined || end === undefined) continue;
      const unit = matchAt(addressForms().unitBefore, text, street.start);
      report(street.start - (unit?.[1].length ?? 0), end);
      HOUSE_NUMBER.lastIndex = end;
      return;
    }
  });
}
