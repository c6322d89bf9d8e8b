// In a script without capitals, nothing in a name's own letters sets it apart. It is found where an introduction or a
// key announces it, and runs up to punctuation or to a word that is in no name. After a weak introduction it also has
// to start or end with a common name.
//
//   "私の名前は山田太郎です": the introduction "私の名前は", the name, and the stop "です".

import { CLUE } from "../../../text/clues.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";
import { isUnspacedAt, withoutAccents } from "../../../text/letters.ts";
import { matchAt, skip } from "../../../text/patterns.ts";
import { Phrases } from "../../../text/phrases.ts";
import type { Span } from "../../../text/spans.ts";
import { derived, type Words } from "../../languages/words.ts";
import { textPhrases } from "../text-phrases.ts";

interface Introduction {
  language: Words;
  place: "before" | "weaklyBefore" | "after";
}

/** Arabic is the first of these scripts in Unicode. */
const MAY_BE_CASELESS = /[\u0600-\u1fff\u3005-\ud7ff]/;
const LETTER = String.raw`[\p{Lo}\p{Lm}\p{M}]`;
const WORDS = new RegExp(`${LETTER}{1,24}(?:[ ·・]${LETTER}{1,24}){0,3}`, "uy");
const IS_WORDS = new RegExp(`^${WORDS.source}$`, "u");
const CAPITALIZED_WORDS = /[A-Z][a-zà-ÿ]{1,20}(?:[ -][A-Z][a-zà-ÿ]{1,20}){0,3}/y;
/** Hiragana is left out, as the words before a name are written in it. */
const WORDS_BEFORE = /(?<=((?:[\p{sc=Han}\p{sc=Katakana}ー]{1,8}[ ・]?){1,2}|[가-힣]{2,4}) ?)/uy;
const GAP = /[ :「『【"“]{0,3}/y;
/** Chinese and Korean names have a surname and at most two syllables, and a surname may have two. */
const SYLLABLES: Record<string, { usual: number; most: number }> = {
  Han: { usual: 3, most: 4 },
  Hangul: { usual: 3, most: 5 },
};
const MAX_UNSPACED_CHARS = 12;
const MAX_COMMON_NAME_CHARS = 4;

const caselessIn = derived((words) => words.byLanguage.filter(({ caselessNames }) => caselessNames.stops.length > 0));
export const stopsOf = derived((words) => new Phrases().add(words.caselessNames.stops, true));
const commonNamesOf = derived((words) => new Set(words.caselessNames.commonNames.map(withoutAccents)));
const introductionsOf = textPhrases((words) => {
  const introductions = new Phrases<Introduction>("texts");
  for (const language of caselessIn(words)) {
    introductions.add(language.names.introductions, { language, place: "before" });
    introductions.add(language.names.weakIntroductions, { language, place: "weaklyBefore" });
    introductions.add(language.caselessNames.introductionsAfter, { language, place: "after" });
  }
  return introductions;
});

const syllablesIn = ({ languages }: Words): (typeof SYLLABLES)[string] | undefined => SYLLABLES[languages[0].script];

function hasCommonName(name: string, language: Words): boolean {
  const commonNames = commonNamesOf(language);
  if (!isUnspacedAt(name, 0)) return name.split(" ").some((word) => commonNames.has(withoutAccents(word)));
  for (let length = 1; length <= MAX_COMMON_NAME_CHARS; length++)
    if (commonNames.has(name.slice(0, length))) return true;
  return false;
}

/** Whether a whole value is a name in a script without capitals. */
export function isCaselessName(text: string, words: Words): boolean {
  if (!MAY_BE_CASELESS.test(text)) return false;
  const name = text.normalize("NFKC").trim();
  const isNameIn = (language: Words): boolean => {
    const most = isUnspacedAt(name, 0) ? (syllablesIn(language)?.most ?? MAX_UNSPACED_CHARS) : name.length;
    return name.replace(" ", "").length <= most && hasCommonName(name, language);
  };
  return IS_WORDS.test(name) && caselessIn(words).some(isNameIn);
}

/** The letters from a place on, up to the first stop. */
function lettersAt(text: string, start: number, language: Words): string {
  const letters = matchAt(WORDS, text, start)?.[0] ?? "";
  return letters.slice(0, stopsOf(language).firstIn(letters)?.start).trimEnd();
}

/** Where a name is cut off from the words that run on after it. */
function withoutSequel(letters: string, language: Words): string {
  const syllables = syllablesIn(language);
  if (syllables === undefined || /[·・]/.test(letters)) return letters;
  const name = /^.(?: .{1,2}(?= |$)|\S*)/.exec(letters)?.[0] ?? "";
  if (name.length <= syllables.most) return name;
  const hasLongSurname = commonNamesOf(language).has(name.slice(0, 2));
  return hasCommonName(name, language) ? name.slice(0, syllables.usual + Number(hasLongSurname)) : "";
}

function nameAfter(text: string, cueEnd: number, { language, place }: Introduction): Span | undefined {
  const start = skip(GAP, text, cueEnd);
  const latinEnd = skip(CAPITALIZED_WORDS, text, start);
  if (latinEnd > start) return place === "before" ? { start, end: latinEnd } : undefined;
  const letters = lettersAt(text, start, language);
  const name = place === "before" ? withoutSequel(letters, language) : letters;
  if (place === "before") return { start, end: start + name.length };
  return name.length > 1 && isCaselessName(name, language) ? { start, end: start + name.length } : undefined;
}

function nameBefore(text: string, cueStart: number, language: Words): Span | undefined {
  const name = matchAt(WORDS_BEFORE, text, cueStart)?.[1].trimEnd();
  // In Korean, the same words quote anything.
  if (name === undefined || (syllablesIn(language) && !isCaselessName(name, language))) return undefined;
  const start = text.lastIndexOf(name, cueStart - name.length);
  return { start, end: start + name.length };
}

/** Finds the names that "我叫", "اسمي" and the like announce. */
export function findIntroducedNames(search: LabelSearch, clues: number, words: Words): void {
  const { text } = search;
  if (!(clues & CLUE.markup) || !MAY_BE_CASELESS.test(text)) return;
  introductionsOf(words).each(text, ({ start, end, values }) => {
    for (const introduction of values) {
      const { language, place } = introduction;
      const name = place === "after" ? nameBefore(text, start, language) : nameAfter(text, end, introduction);
      if (name) search.report("name", name);
    }
  });
}
