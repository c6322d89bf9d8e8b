// Every address has a number, so each number of a text is tried as a house number. A street must stand after it or
// before it, and then the flat, the town and the country are added while they follow. A street of no sure form counts
// only if a postcode follows it, or if words such as "lives at" announce it.
//
//   "Send it to Am Mühlbach 7, 80331 München today": 7, then "Am Mühlbach" before it, then ", 80331 München".
import { eachMatch, type Report } from "../detectors/detector.ts";
import { addressForms, STREET_WORD } from "./address-forms.ts";
import { spellingOf, TRAIT, traitsOf } from "./lexicon.ts";
import { matchAt } from "./patterns.ts";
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
const WORD_FOLLOWS = /^,? [^\s.,(-]/;
const WORD_PRECEDES = /[^\s:;=,-](?:,? |\.| #)$/;
const CONTEXT_LENGTH = 40;

interface Street {
  start: number;
  end: number;
  /** What else it takes to be an address: nothing, a flat or a town, or a postcode. */
  needs: "nothing" | "more" | "postcode";
}

function endAfter(patterns: readonly RegExp[], text: string, at: number): number | undefined {
  for (const pattern of patterns) if (matchAt(pattern, text, at)) return pattern.lastIndex;
  return undefined;
}

function isPlainWord(word: string): boolean {
  const traits = traitsOf(word);
  return (traits & TRAIT.common) !== 0 && !(traits & TRAIT.place);
}

/** Leaves out the word that opens the sentence: "Adresse Berliner Straße". */
function withoutOpening(street: string): string {
  const [first, ...rest] = street.split(" ");
  const isAdjective =
    /^(?:alte|neue|gro|klein|lang|kort|oud|nieuw|ober|unter|eerst|tweed|van$|am$|an$|auf$|im$|in$|zu)/i.test(first);
  return rest.length > 0 && isPlainWord(first) && !isAdjective && rest.length > 1 ? rest.join(" ") : street;
}

function streetAfterNumber(text: string, start: number, numberEnd: number): Street[] {
  if (!WORD_FOLLOWS.test(text.slice(numberEnd, numberEnd + 3))) return [];
  const forms = addressForms();
  const sureEnd = endAfter(forms.sureStreetsAfter, text, numberEnd);
  const isYear = /^(?:19|20)\d\d$/.test(text.slice(start, numberEnd)) && text[numberEnd] === ",";
  if (sureEnd !== undefined) {
    const hasBasicWord = /^,? (?:The|In|On|For|To|And|Of|[KMGT]B|USB|SSD|Hard|Flash|Wheel|Way) /.test(
      text.slice(numberEnd, numberEnd + 8),
    );
    return [{ start, end: sureEnd, needs: isYear || hasBasicWord ? "postcode" : "nothing" }];
  }
  const casual = matchAt(forms.casualStreetAfter, text, numberEnd);
  if (casual) {
    const words = (casual[1] ?? "").trim().split(" ");
    const isPhrase =
      words.some((word) => traitsOf(word) & TRAIT.basic && !/^(?:main|high|new|first|second)$/i.test(word)) ||
      /(?:mile|km|minute|hour|lane|way|year|day)s? /.test(casual[0]);
    if (!isPhrase) return [{ start, end: numberEnd + casual[0].length, needs: "nothing" }];
  }
  const weakEnd = endAfter([forms.weakStreetAfter], text, numberEnd);
  if (weakEnd !== undefined) return [{ start, end: weakEnd, needs: "more" }];
  const anyEnd = endAfter([forms.anyStreetAfter], text, numberEnd);
  return anyEnd === undefined || isYear ? [] : [{ start, end: anyEnd, needs: "postcode" }];
}

function streetBeforeNumber(text: string, numberStart: number, end: number): Street | undefined {
  if (!WORD_PRECEDES.test(text.slice(Math.max(0, numberStart - 3), numberStart))) return undefined;
  const forms = addressForms();
  const street = (name: string, needs: Street["needs"]): Street => ({
    start: text.lastIndexOf(name, numberStart),
    end,
    needs,
  });
  const box = matchAt(forms.box, text, numberStart);
  if (box) return street(box[1], "nothing");
  if (/^\d{5}/.test(text.slice(numberStart, end))) return undefined;
  const isYear = /^(?:1[89]|20)\d\d$/.test(text.slice(numberStart, end));
  const [southern, northern] = forms.sureStreetsBefore;
  const typed = matchAt(southern, text, numberStart);
  if (typed) {
    // "sent via Outlook 365", "the Avenue Q 2".
    const isEnglishToo = /^(?:via|c\.|av|avenue|boulevard|plaza|largo|corso)$|^(?:C\.|Avenue|Boulevard)$/.test(
      typed[2] ?? "",
    );
    const isAfterItalian = /\b(?:in|di|a) $/.test(text.slice(0, text.lastIndexOf(typed[1], numberStart)).slice(-4));
    return street(typed[1], isYear || (isEnglishToo && !isAfterItalian) ? "more" : "nothing");
  }
  const joined = matchAt(northern, text, numberStart);
  if (joined) {
    const isNoun = /^(?:Arbeits|Park|Sitz|Stell|Speicher|Lager|Steck|Rechts|Lösungs|Start|Listen)(?:platz|weg)$/.test(
      joined[1],
    );
    return street(withoutOpening(joined[1]), isYear || isNoun ? "postcode" : "nothing");
  }
  const weak = matchAt(forms.weakStreetBefore, text, numberStart);
  if (weak && !isYear) return street(withoutOpening(weak[1]), "more");
  const any = matchAt(forms.anyStreetBefore, text, numberStart);
  return any && !isYear ? street(withoutOpening(any[1]), "postcode") : undefined;
}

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
  if (/\b[A-Z]{2},? \d{5}\b|\d ?\d[A-Z]{2}\b|\d{4} ?[A-Z]{2} \p{Lu}\p{Ll}|[A-Z]\d[A-Z] ?\d/u.test(town)) return true;
  const [, postcode, name] = /(\d{4,5}),? +(\D+)/.exec(town) ?? [];
  if (name === undefined || /^(?:19|20)\d\d$/.test(postcode)) return false;
  const traits = traitsOf(name.split(/[ -]/)[0]) | traitsOf(name);
  return (
    (traits & TRAIT.place) !== 0 ||
    (postcode.length === 5 && !(traits & (TRAIT.common | TRAIT.word)) && /^[,\n]/.test(town) && /\p{Ll}/u.test(name))
  );
}

export function findAddresses(text: string, report: Report): void {
  if (/[ADF]PO/.test(text)) eachMatch(addressForms().military, text, ({ index }, end) => report(index, end));
  HOUSE_NUMBER.lastIndex = 0;
  for (let match = HOUSE_NUMBER.exec(text); match; match = HOUSE_NUMBER.exec(text)) {
    const { index } = match;
    const numberEnd = HOUSE_NUMBER.lastIndex;
    const around = text.slice(Math.max(0, index - CONTEXT_LENGTH), numberEnd + CONTEXT_LENGTH);
    if (
      !STREET_WORD.test(around) &&
      !ADDRESS_WORD.test(around) &&
      !POSTCODE.test(text.slice(numberEnd, numberEnd + MAX_POSTCODE_DISTANCE))
    )
      continue;
    const before = streetBeforeNumber(text, index, numberEnd);
    const streets = [...streetAfterNumber(text, index, numberEnd), ...(before ? [before] : [])];
    if (before?.needs === "nothing") streets.reverse();
    for (const street of streets) {
      const end = addressEnd(text, street);
      if (end === undefined) continue;
      const unit = matchAt(addressForms().unitBefore, text, street.start);
      report(street.start - (unit?.[1].length ?? 0), end);
      HOUSE_NUMBER.lastIndex = end;
      break;
    }
  }
}
