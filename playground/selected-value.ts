import { jsonStringView } from "../src/text/escapes.ts";
import type { Span } from "../src/text/spans.ts";

/** Of the scripts that put spaces between their words. */
const WORD_CHARACTER = /[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{M}\p{N}]/u;
const PADDING = /[\s"',;:]/;
const MAX_VALUE_CHARACTERS = 200;

/** The value that a selection means. A listed value is found only as whole words, so part of a word stands for all. */
export function selectedValue(text: string, { start, end }: Span, isJson: boolean): string | undefined {
  const isInWord = (at: number): boolean =>
    WORD_CHARACTER.test(text.charAt(at - 1)) && WORD_CHARACTER.test(text.charAt(at));
  const followsEscape = (at: number): boolean => isJson && text[at - 2] === "\\";
  while (start < end && PADDING.test(text[start])) start++;
  while (end > start && PADDING.test(text[end - 1])) end--;
  if (start === end) return undefined;
  while (isInWord(start) && !followsEscape(start)) start--;
  while (isInWord(end)) end++;
  const written = text.slice(start, end);
  if (written.length > MAX_VALUE_CHARACTERS || written.includes("\n") || !/[\p{L}\p{N}]/u.test(written))
    return undefined;
  return isJson ? jsonStringView(written).text : written;
}
