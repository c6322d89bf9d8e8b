/** How the values of most kinds are sought where else they stand. */

import type { Matching } from "../known/occurrence.ts";
import { isWithoutSpaces } from "../known/words.ts";
import { isOrdinaryWord } from "./people/lexicon.ts";

export const MIN_NAME_LETTERS = 3;
const MIN_VALUE_LETTERS = 5;
/** A shorter number turns up by chance. */
const MIN_NUMBER_DIGITS = 6;
/** Shorter phrases of ordinary words are statuses: "not set". */
const MIN_PHRASE_LETTERS = 10;
const ONE_WORD = /^[A-Za-z]+$/;
const WORDS = /[\p{L}\p{M}\p{N}]+/gu;

export function wordsIn(text: string): string[] {
  return ONE_WORD.test(text) ? [text] : (text.match(WORDS) ?? []);
}

/** A number without its spaces. */
export function digitForms(text: string): string[] {
  return /^[A-Z]{0,2}[\d ()+./-]+$/.test(text) && !/^-?\d+\.\d+$/.test(text) ? [wordsIn(text).join("")] : [];
}

/** Gives nothing for a value that is too short or too ordinary to be told from other text. */
export function matchingOfValue(
  text: string,
  { minLetters = MIN_VALUE_LETTERS, keepsCase = false } = {},
): Matching | undefined {
  const words = wordsIn(text);
  const length = words.reduce((sum, word) => sum + word.length, 0);
  if (!/\p{L}/u.test(text)) return length >= MIN_NUMBER_DIGITS && /[1-9]/.test(text) ? "anyCase" : undefined;
  if (length < (isWithoutSpaces(text) ? MIN_NAME_LETTERS : minLetters)) return undefined;
  if (words.every((word) => word.length === 1 || isOrdinaryWord(word)) && !/\d/.test(text))
    return words.length > 1 && length >= MIN_PHRASE_LETTERS ? "exact" : undefined;
  return keepsCase ? "exact" : "anyCase";
}
