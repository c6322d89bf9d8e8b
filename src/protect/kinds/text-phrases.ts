import type { Phrases } from "../../text/phrases.ts";
import { derived, type Words } from "../languages/words.ts";

/** A text this long takes more time to scan again than all lists take to build. */
const MIN_LONG_CHARS = 64 * 1024;

const lists: ((words: Words) => unknown)[] = [];

/** `derived` for a list of phrases that searches whole texts, in one scan with the others. */
export function textPhrases<Value>(derive: (words: Words) => Phrases<Value>): (words: Words) => Phrases<Value> {
  const listOf = derived(derive);
  lists.push(listOf);
  return listOf;
}

/** Each list that is built after a text's scan needs another scan, so a long text has all built first. */
export function preparePhrasesFor(text: string, words: Words): void {
  if (text.length >= MIN_LONG_CHARS) for (const listOf of lists) listOf(words);
}
