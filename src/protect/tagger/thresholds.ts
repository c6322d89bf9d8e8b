// The tagger sees five words at a time. What sort of text they stand in says how likely a name is to begin with: code,
// catalogues and descriptions of programs are full of capitals, and seldom name anyone.

import { fitsAt } from "../../text/patterns.ts";
import { TRAIT } from "../kinds/people/lexicon.ts";
import { CUE } from "./cues.ts";
import { traitsOfWords } from "./listed-words.ts";
import type { Run, RunReader } from "./runs.ts";
import { CODE_STEP, slotOf } from "./word-reader.ts";

/** The least score of a name. */
export interface Thresholds {
  inProse: number;
  outsideProse: number;
  /** For words that no list has as a person's name, where the name of a product or a station would stand. */
  forProducts: number;
  /** For a word beside a found one. Half a name gives the person away. */
  besideName: number;
}

/** docs/tagger.md says how these were chosen. */
export const THRESHOLDS: Thresholds = { inProse: 0.2, outsideProse: 0.8, forProducts: 0.98, besideName: 0.1 };
export const THOROUGH_THRESHOLDS: Thresholds = {
  inProse: 0.012,
  outsideProse: 0.1,
  forProducts: 0.3,
  besideName: 0.012,
};

/** One mark of code may be part of an email address. Three close together are code. */
const MIN_CODE_LEVEL = 2 * CODE_STEP + 1;
const MAX_TITLE_LENGTH = 100;
const MAX_DESCRIPTION_LENGTH = 400;
/** A particle has fewer letters. A script without capitals has no titles. */
const WORD_OF_SENTENCE = /(?:^|\s)\p{Ll}{4}|\s\p{Ll}+\s\p{Ll}+\s|\p{Lo}/u;
/** Several lines, a question or an exclamation are written to someone. */
const SIGN_OF_MESSAGE = /[\n!?]/;
/** An acronym, an identifier or a file's name. */
const TECHNICAL_WORD = /[A-Z]{3}|[a-z]{3}[A-Z]|[a-z]\.[a-z]{2,4}\b(?<!@\S*)/;
const CAPITAL_AFTER = / \p{Lu}\p{Ll}/uy;

export const isTitle = (text: string): boolean => text.length <= MAX_TITLE_LENGTH && !WORD_OF_SENTENCE.test(text);

/** Whether a value may be a title or a description, and is no message. */
export const isShortLine = (text: string): boolean =>
  text.length <= MAX_DESCRIPTION_LENGTH && !SIGN_OF_MESSAGE.test(text);

/** The threshold of some words in a value of one short line, unless that reads as prose. */
function thresholdInLine(
  reader: RunReader,
  { first, end }: Run,
  traits: number,
  thresholds: Thresholds,
): number | undefined {
  const { text } = reader.words;
  if (reader.has(end) && reader.wordCues[slotOf(end)] & CUE.verbsAfter) return undefined;
  const isInTitle = isTitle(text);
  const isTechnical = TECHNICAL_WORD.test(text);
  const isListed = (traits & (TRAIT.given | (isInTitle ? 0 : TRAIT.surname))) !== 0 && !(traits & TRAIT.thing);
  const isFragment = !text.endsWith(".");
  if (!isListed && (isInTitle || (isFragment && (isTechnical || first === 0)))) return thresholds.forProducts;
  return isInTitle || isTechnical ? thresholds.outsideProse : undefined;
}

/** Whether a word that is also a name opens a phrase of ordinary words: "Max Height", "Blue Widgets". */
function readsAsHeading({ words }: RunReader, { first, end }: Run): boolean {
  if (!(traitsOfWords(words, first) & (TRAIT.everyday | TRAIT.common))) return false;
  if (end === first + 1) return fitsAt(CAPITAL_AFTER, words.text, words.ends[slotOf(first)]);
  return (traitsOfWords(words, end - 1) & (TRAIT.word | TRAIT.given | TRAIT.surname)) === TRAIT.word;
}

/** The least score of a name that no cue announces. */
export function thresholdOf(reader: RunReader, name: Run, thresholds: Thresholds): number {
  const { words } = reader;
  const { text } = words;
  const { first, end } = name;
  const traits = traitsOfWords(words, first) | traitsOfWords(words, end - 1);
  const inLine = isShortLine(text) ? thresholdInLine(reader, name, traits, thresholds) : undefined;
  const isAmidCode = words.codeLevels[slotOf(first)] >= MIN_CODE_LEVEL;
  return inLine ?? (readsAsHeading(reader, name) || isAmidCode ? thresholds.outsideProse : thresholds.inProse);
}
