import { matchAt } from "../../../text/patterns.ts";
import { anyOf, setOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { addressForms } from "./address-forms.ts";
import { TRAIT, traitsOf } from "./lexicon.ts";
import { endAfter } from "./patterns.ts";

/** A street with its house number. */
export interface Street {
  start: number;
  end: number;
  /** What else it takes to be an address: nothing, a flat or a known town, or a postcode. */
  needs: "nothing" | "more" | "postcode";
}

const YEAR = /^(?:1[89]|20)\d\d$/;
const WORD_FOLLOWS = /^,? [^\s.,(-]/;
const WORD_PRECEDES = /[^\s:;=,-](?:,? |\.| #)$/;
/** "2 Hard Drive", "10 Supreme Court", "3 Tips For The Road". */
const NO_ENGLISH_STREET =
  /^,? (?:The (?=\S+ )|(?:In|On|For|To|And|Of|Way|[KMGT]B) )| (?:(?:Hard|Flash|Disk|Wheel|Test|USB|SSD|Google) Drive|(?:Supreme|District|Federal) Court|(?:Easy|Best|Simple) Way)$/;
const NO_CASUAL_STREET = /(?:mile|km|minute|hour|lane|way|year|day)s? /;
const BASIC_STREET_NAME = /^(?:main|high|new|first|second)$/i;

const streetWords = derived(({ addresses: lists }) => ({
  notStreets: setOf(lists.notStreets),
  /** "sent via Outlook 365", "Avenue Q 2". */
  doubtfulTypes: setOf(lists.doubtfulTypesFirst),
  alwaysDoubtfulTypes: setOf(lists.alwaysDoubtfulTypesFirst),
  beforeDoubtfulType: new RegExp(String.raw`\b${anyOf(lists.beforeDoubtfulTypes)} $`),
  openings: new RegExp(`^(?:${anyOf(lists.streetAdjectives)}|${anyOf(lists.firstWords)}$)`, "i"),
}));

export function isPlainWord(word: string): boolean {
  const traits = traitsOf(word);
  return (traits & TRAIT.common) !== 0 && !(traits & TRAIT.place);
}

/** Leaves out a word that only stands before the street: "Adresse Berliner Straße". */
function withoutOpening(street: string, words: Words): string {
  const [first, ...rest] = street.split(" ");
  return rest.length > 1 && isPlainWord(first) && !streetWords(words).openings.test(first) ? rest.join(" ") : street;
}

function casualStreetEnd(text: string, numberEnd: number, words: Words): number | undefined {
  const match = matchAt(addressForms(words).casualStreetAfter, text, numberEnd);
  if (!match || NO_CASUAL_STREET.test(match[0])) return undefined;
  const name = (match[1] ?? "").trim().split(" ");
  const isPhrase = name.some((word) => traitsOf(word) & TRAIT.basic && !BASIC_STREET_NAME.test(word));
  return isPhrase ? undefined : numberEnd + match[0].length;
}

/** As in English and French: "12 Elm Street", "12 rue Lafayette". */
export function streetAfterNumber(text: string, start: number, numberEnd: number, words: Words): Street | undefined {
  if (!WORD_FOLLOWS.test(text.slice(numberEnd, numberEnd + 3))) return undefined;
  const forms = addressForms(words);
  const isYear =
    YEAR.test(text.slice(start, numberEnd)) &&
    (text[numberEnd] === "," || /\b(?:in|since) $/i.test(text.slice(Math.max(0, start - 7), start)));
  const sureEnd = endAfter(forms.sureStreetsAfter, text, numberEnd);
  if (sureEnd !== undefined) {
    const isDoubtful = isYear || NO_ENGLISH_STREET.test(text.slice(numberEnd, sureEnd));
    return { start, end: sureEnd, needs: isDoubtful ? "postcode" : "nothing" };
  }
  const casualEnd = casualStreetEnd(text, numberEnd, words);
  if (casualEnd !== undefined) return { start, end: casualEnd, needs: "nothing" };
  const weakEnd = endAfter([forms.weakStreetAfter], text, numberEnd);
  if (weakEnd !== undefined) return { start, end: weakEnd, needs: "more" };
  const anyEnd = endAfter([forms.anyStreetAfter], text, numberEnd);
  return anyEnd === undefined || isYear ? undefined : { start, end: anyEnd, needs: "postcode" };
}

/** As in most of Europe, "Calle Mayor 12" and "Hauptstraße 12", and as a post office box is. */
export function streetBeforeNumber(text: string, numberStart: number, end: number, words: Words): Street | undefined {
  if (!WORD_PRECEDES.test(text.slice(Math.max(0, numberStart - 3), numberStart))) return undefined;
  const forms = addressForms(words);
  const startOf = (name: string): number => text.lastIndexOf(name, numberStart);
  const street = (name: string, needs: Street["needs"]): Street => ({ start: startOf(name), end, needs });
  const box = matchAt(forms.box, text, numberStart);
  if (box) return { ...street(box[1], "nothing"), end: endAfter([forms.boxNumber], text, end) ?? end };
  const number = text.slice(numberStart, end);
  if (/^\d{5}/.test(number)) return undefined;
  const isYear = YEAR.test(number);
  const { notStreets, doubtfulTypes, alwaysDoubtfulTypes, beforeDoubtfulType } = streetWords(words);
  const southern = matchAt(forms.southernStreetBefore, text, numberStart);
  if (southern) {
    const [, name, type = ""] = southern;
    const isAnnounced = beforeDoubtfulType.test(text.slice(Math.max(0, startOf(name) - 4), startOf(name)));
    const isDoubtful = doubtfulTypes.has(type) || alwaysDoubtfulTypes.has(type.toLowerCase());
    return street(name, isYear || (isDoubtful && !isAnnounced) ? "more" : "nothing");
  }
  const northern = matchAt(forms.northernStreetBefore, text, numberStart)?.[1];
  if (northern)
    return street(
      withoutOpening(northern, words),
      isYear || notStreets.has(northern.toLowerCase()) ? "postcode" : "nothing",
    );
  if (isYear) return undefined;
  const weak = matchAt(forms.weakStreetBefore, text, numberStart)?.[1];
  if (weak) return street(withoutOpening(weak, words), "more");
  const any = matchAt(forms.anyStreetBefore, text, numberStart)?.[1];
  return any === undefined ? undefined : street(withoutOpening(any, words), "postcode");
}
