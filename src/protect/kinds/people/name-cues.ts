import { fitsAt, matchAt } from "../../../text/patterns.ts";
import { spellingOf } from "./lexicon.ts";
import { endAfter, isAsciiLetter, latinPattern, SPACE } from "./patterns.ts";
import {
  AMBIGUOUS_TITLES,
  AUXILIARIES,
  DEALING_PREPOSITIONS,
  GREETINGS,
  INTRODUCTIONS,
  NOT_BEFORE_NAMES,
  OPENINGS,
  PLACE_PREFIXES,
  PREPOSITIONS,
  ROLES,
  THING_NOUNS,
  TITLES,
  VERBS_AFTER,
  VERBS_BEFORE,
  VERBS_BEFORE_PREPOSITION,
  WEAK_INTRODUCTIONS,
} from "./vocabulary.ts";

/** The points that a name gains or loses by what stands next to it. */
export const CUE = { title: 10, introduction: 6, greeting: 4, role: 3, hint: 1, article: -3, thing: -9 };

/** The word before a name. */
export interface WordBefore {
  /** As it is written. It is empty where no word is near. */
  text: string;
  /** The spaces and punctuation between the two. */
  gap: string;
}

const MAX_PHRASE_LENGTH = 32;
const MAX_CUE_LENGTH = 20;
const NO_WORD: WordBefore = { text: "", gap: "" };
const WORD_BEFORE = latinPattern(String.raw`(?<=(\p{L}{1,20}(?:\.[a-z]{1,3}){0,2})([\s.,:;!*"'’=(–—-]{1,8}))`, "y");
const WORD_AFTER = latinPattern(String.raw`,? (\p{L}{1,20})`, "y");
const PARTICLES_BEFORE = /(?<=(?:^|\s)((?:(?:v[ao]n|de[nrl]?|te[nr]?|d[aiu]|della|l[ae]) ){1,2}|[ae]l-))/y;
/** An email address, a generation or a degree, an age, or a date of birth. */
const PERSONAL_DETAIL =
  /"? ?[<([,]? ?(?:mailto:)?[\w.+-]{1,64}@|,? (?:Jr|Sr|PhD|M\.?D)\b|, \d\d,| \(\d\d\)|[,;]? \(?(?:DOB|\*\d|[Dd]at[ae] (?:of|de|di) (?:birth|na)|[Gg]eb(?:urts|oorte)datum|F(?:\.|echa de) nac)/y;
/** The next line of a postal address. */
const STREET_AFTER = latinPattern(
  String.raw`(?:, |,?\r?\n)(?:\d{1,5}[a-z]?,? (?:\p{Lu}|rue|av)[^\n]{3,50}\n?[^\n]{0,30}(?:\d{5}|\d[A-Z]{2})|\p{Lu}[\p{L}./ -]{3,40},? \d{1,4}[a-z]?(?:, |\r?\n)\d{4})`,
  "y",
);
const DETAILS = [PERSONAL_DETAIL, STREET_AFTER];
const LEGAL_FORM = /,? (?:S\.p\.A|S\.r\.l|S\.[AL]\.|[BN]\.V\.|Inc\b|LLC|Ltd|& (?:Co|Sons?)\b)/y;
const VERSION_OR_TRADE_MARK = / v?\d+\.[\dx]\b|[®™]/y;

interface Phrase {
  /** With a space at either end. */
  phrase: string;
  points: number;
  /** The last letter of its last word but one. */
  letterBefore: string | undefined;
}

/** By their last word. */
const PHRASES = new Map<string, Phrase[]>();
for (const phrase of [...INTRODUCTIONS, ...WEAK_INTRODUCTIONS]) {
  const words = phrase.replace(":", "").split(/[ ']/);
  const lastWord = spellingOf(words[words.length - 1]);
  const points = INTRODUCTIONS.includes(phrase) ? CUE.introduction : CUE.role;
  const entry = { phrase: ` ${phrase} `, points, letterBefore: words.at(-2)?.at(-1) };
  PHRASES.set(lastWord, [...(PHRASES.get(lastWord) ?? []), entry]);
}

/** Most words are no cue, which one look-up tells. */
const CUE_WORDS = new Set(
  [
    TITLES,
    GREETINGS,
    PHRASES.keys(),
    ROLES,
    VERBS_BEFORE,
    PLACE_PREFIXES,
    DEALING_PREPOSITIONS,
    NOT_BEFORE_NAMES,
    PREPOSITIONS,
  ].flatMap((words) => [...words]),
);

export function wordBefore(text: string, start: number): WordBefore {
  if (start === 0) return NO_WORD;
  // The loops spare the commonest cases the expression: a plain word, perhaps a mark, and a space or a line break.
  if (start > 2 && text.charCodeAt(start - 1) <= SPACE) {
    const end = text[start - 2] === "." || text[start - 2] === "," ? start - 2 : start - 1;
    let at = end;
    while (at > 0 && end - at < MAX_CUE_LENGTH && isAsciiLetter(text.charCodeAt(at - 1))) at--;
    if (at < end && (at === 0 || text.charCodeAt(at - 1) <= SPACE))
      return { text: text.slice(at, end), gap: text.slice(end, start) };
  }
  const match = matchAt(WORD_BEFORE, text, start);
  return match ? { text: match[1], gap: match[2] } : NO_WORD;
}

/** Where a surname starts with its particles: the "van der" of "mevrouw van der Berg". */
export function startWithParticles(text: string, start: number): number {
  return start - (matchAt(PARTICLES_BEFORE, text, start)?.[1].length ?? 0);
}

function pointsOfTitle({ text, gap }: WordBefore, spelling: string, isUpperCase: boolean): number {
  const hasDot = gap.startsWith(".");
  const endsSentence = hasDot && spelling.length > 4 && !/^(?:dott|prof|sig[rn]a)/.test(spelling);
  if (!/^\.? ?$/.test(gap) || endsSentence) return 0;
  // "MS Word", "HR Manager", "20 ms Timeout".
  const isAcronym = text === text.toUpperCase() && (!isUpperCase || spelling === "ms");
  if (isAcronym || (text === "ms" && !hasDot) || text === "me" || text === "mag") return 0;
  return AMBIGUOUS_TITLES.has(spelling) && !hasDot ? CUE.greeting : CUE.title;
}

function pointsOfPhrase(
  text: string,
  start: number,
  { text: word, gap }: WordBefore,
  spelling: string,
): number | undefined {
  const phrases = PHRASES.get(spelling);
  if (phrases === undefined) return undefined;
  // One letter rules most phrases out, at a fraction of the cost.
  const previous = text.charAt(start - gap.length - word.length - 2).toLowerCase();
  const mayFit = ({ phrase, letterBefore = previous }: Phrase): boolean =>
    letterBefore === previous && phrase.endsWith(": ") === gap.includes(":");
  if (!phrases.some(mayFit)) return undefined;
  const before = ` ${text.slice(Math.max(0, start - MAX_PHRASE_LENGTH), start)}`
    .toLowerCase()
    .replace("’", "'")
    .replace(/[\s,"(]+:?/g, (space) => (space.endsWith(":") ? ":" : " "));
  return phrases.find(({ phrase }) => before.endsWith(phrase))?.points;
}

/** @param isUpperCase Whether the name is in capitals. */
export function pointsBefore(text: string, start: number, before: WordBefore, isUpperCase: boolean): number {
  if (before === NO_WORD) return 0;
  const { gap } = before;
  const spelling = spellingOf(before.text);
  if (!CUE_WORDS.has(spelling)) return 0;
  if (TITLES.has(spelling)) return pointsOfTitle(before, spelling, isUpperCase);
  if (GREETINGS.has(spelling) && !gap.includes(".")) {
    const isGreeting = gap.includes("\n") ? !OPENINGS.has(spelling) : spelling !== "best" || gap !== " ";
    return isGreeting ? CUE.greeting : 0;
  }
  const ofPhrase = pointsOfPhrase(text, start, before, spelling);
  if (ofPhrase !== undefined) return ofPhrase;
  if (ROLES.has(spelling) || VERBS_BEFORE.has(spelling)) {
    return /^(?: ?[,:])? $/.test(gap) || (gap === ". " && spelling.length <= 4) ? CUE.role : 0;
  }
  if (PLACE_PREFIXES.has(spelling) && /^[A-Z]/.test(before.text) && /^(?:\.? |-)$/.test(gap)) return CUE.thing;
  if (gap !== " ") return 0;
  if (
    DEALING_PREPOSITIONS.has(spelling) &&
    VERBS_BEFORE_PREPOSITION.has(spellingOf(wordBefore(text, start - before.text.length - 1).text))
  )
    return CUE.role;
  if (NOT_BEFORE_NAMES.has(spelling)) return CUE.article;
  return PREPOSITIONS.has(spelling) ? CUE.hint : 0;
}

export function hasPersonalDetail(text: string, end: number): boolean {
  return endAfter(DETAILS, text, end) !== undefined;
}

export function pointsAfter(text: string, end: number): number {
  if (end === text.length) return 0;
  if (hasPersonalDetail(text, end)) return CUE.greeting;
  if (fitsAt(LEGAL_FORM, text, end)) return CUE.thing;
  if (fitsAt(VERSION_OR_TRADE_MARK, text, end)) return CUE.article;
  const word = matchAt(WORD_AFTER, text, end)?.[1];
  if (word === undefined) return /^['’]s\b/.test(text.slice(end, end + 3)) ? CUE.hint : 0;
  const spelling = spellingOf(word);
  if (word[0] !== word[0].toLowerCase()) return text[end] === " " && THING_NOUNS.has(spelling) ? CUE.thing : 0;
  if (VERBS_AFTER.has(spelling)) return CUE.role;
  return text[end] === " " && AUXILIARIES.has(spelling) ? CUE.hint : 0;
}
