// For the languages whose forms of address have no patterns. After an announcement, the text is cut into parts at its
// commas, and the address goes on while each part has a number or a word of addresses, or is a name.
//
//   "Мой адрес: Москва, ул. Ленина, д. 5, жду курьера" ends after "д. 5".

import { isUnspacedAt, UNSPACED } from "../../../text/letters.ts";
import { matchAt, skip } from "../../../text/patterns.ts";
import { Phrases } from "../../../text/phrases.ts";
import { anyOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import type { Report } from "../kind.ts";
import { textPhrases } from "../text-phrases.ts";
import { stopsOf } from "./caseless-names.ts";
import { isNearNumber } from "./near-numbers.ts";

/** Up to a comma or the end of a sentence. The dot of a short word is an abbreviation's. */
const PART =
  /(?:[\p{L}\p{M}\d /'’#№º°〒-]|\.(?<![\p{L}\d]{5}\.|\d\.)(?=.)|(?<=\d)\.(?= ?\p{Ll})|:(?= ?\d)(?<=(?:^|\s)\p{L}{1,5}:)){1,80}/uy;
const BREAK = /, ?/y;
/** A word that may be of an address by its form: one with a digit or a capital. */
const PLAIN_WORD = /\d|^\p{Lu}/u;
const SIGN_OR_ABBREVIATION = /^(?:\P{L}|\p{L}{1,3}\.)$/u;
const NUMBER = /\d[\dA-Za-z-]*/g;
const NAME_AND_NUMBER = /^\p{Lu}\p{Ll}[\p{L} .-]* \d{1,4}\b(?![.:]\d)/u;
const MAX_PART_WORDS = 8;
const MAX_TOWN_WORDS = 2;
const MAX_PARTS = 8;
/** A longer number is a phone's or an id. */
const LONG_NUMBER = /\d(?: ?\d){6}/;

const announcersOf = textPhrases((words) => {
  const announcers = new Phrases<{ language: Words; isNoun: boolean }>("texts");
  for (const language of words.byLanguage.filter(({ addresses }) => addresses.parts.length > 0)) {
    announcers.add(language.addresses.announcements, { language, isNoun: false });
    announcers.add(language.addresses.nouns, { language, isNoun: true }, { asEnd: 5 });
  }
  return announcers;
});

const formsOf = derived(({ addresses, grammar }) => ({
  parts: new Phrases().add(addresses.parts, true),
  link: new RegExp(
    ` ?(?:${anyOf(grammar.copulas, grammar.ownCopulas)}(?=[ :、]|(?<=[${UNSPACED}])))?[ :—–、-]{0,3}`,
    "y",
  ),
}));

/** In Chinese, Japanese and Korean, a part ends with its last number or its last word of addresses. */
function unspacedLength(part: string, language: Words): number {
  let end = 0;
  formsOf(language).parts.each(part, (match) => {
    // One syllable is in many words, so it counts only near a number, or before the first.
    if (!/\d\D{3,}$/.test(part.slice(0, match.start))) end = match.end;
  });
  const number = [...part.matchAll(NUMBER)].at(-1);
  return end === 0 ? 0 : Math.max(end, number ? number.index + number[0].length : 0);
}

/** In Arabic and Hindi, a part ends before the first word that is in no name. */
function caselessLength(part: string, language: Words): number {
  const words = part.slice(0, stopsOf(language).firstIn(part)?.start).trimEnd();
  const isMarked = /\d/.test(words) || formsOf(language).parts.isIn(words);
  return words.split(" ").length <= (isMarked ? MAX_PART_WORDS : MAX_TOWN_WORDS) ? words.length : 0;
}

/** Elsewhere, a part ends before the first word in lower case that is not of addresses. */
function capitalizedLength(part: string, language: Words): number {
  let end = 0;
  for (const { 0: word, index } of part.matchAll(/\S+/g)) {
    if (PLAIN_WORD.test(word) || formsOf(language).parts.at(word, 0)) end = index + word.length;
    else if (!language.addresses.links.includes(word) && !SIGN_OR_ABBREVIATION.test(word)) break;
  }
  return end;
}

/** The length of a part without the words that go on with its sentence. It is 0 for a part that is of no address. */
function lengthInAddress(part: string, language: Words): number {
  if (LONG_NUMBER.test(part)) return 0;
  if (isUnspacedAt(language.addresses.nouns[0] ?? "", 0)) return unspacedLength(part, language);
  return (language.caselessNames.stops.length > 0 ? caselessLength : capitalizedLength)(part, language);
}

/** Where the address that starts at a place ends, or that place if none does. */
function endOfAddress(text: string, start: number, language: Words): number {
  let end = start;
  for (let count = 0, at = start; count < MAX_PARTS; count++) {
    const part = matchAt(PART, text, at)?.[0].trimEnd() ?? "";
    const isNextLabel = count > 0 && text[at + part.length] === ":";
    const length = isNextLabel ? 0 : lengthInAddress(part, language);
    if (length === 0) break;
    end = at + length;
    at = skip(BREAK, text, end);
    if (at === end) break;
  }
  return end - Number(end > start && text[end - 1] === ".");
}

/** @param isAnnounced Whether more than a bare noun stands before it. Then a street needs no word for its type. */
function isAddress(address: string, isAnnounced: boolean, language: Words): boolean {
  if (!/\d/.test(address)) return false;
  return formsOf(language).parts.isIn(address) || (isAnnounced && NAME_AND_NUMBER.test(address));
}

export function findAnnouncedAddresses(text: string, report: Report, words: Words): void {
  announcersOf(words).each(text, ({ start: cueStart, end: cueEnd, values }) => {
    if (!isNearNumber(text, cueStart)) return;
    for (const { language, isNoun } of values) {
      const start = skip(formsOf(language).link, text, cueEnd);
      const end = endOfAddress(text, start, language);
      const isAnnounced = !isNoun || start > cueEnd + 1;
      if (isAddress(text.slice(start, end), isAnnounced, language)) report(start, end);
    }
  });
}
