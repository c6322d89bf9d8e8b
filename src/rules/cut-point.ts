/** Where a text can be cut, so that nothing protected is cut in two or loses what it is known by. */

import type { Span } from "../text/spans.ts";
import { missingCharactersMark } from "../value/shortened.ts";

/** A mask, an encrypted value or a pseudonym with its hint, that an earlier run has left in the text. */
const PROTECTED_WORD =
  /\*{3}|ENCRYPTED\|[\w|]*|(?<![A-Z])[A-Z][A-Z\d]{0,40}(?:\\?_[A-Z\d]{1,40}){0,8}?\\?_\d+(?:\[[^\s[\]]{1,80}\])?/g;
const WORD_CHARACTER = /[\w|\\]/;
/** No pseudonym with its hint is longer. */
const PSEUDONYM_REACH = 200;

const startsPair = (text: string, at: number): boolean => (text.codePointAt(at) ?? 0) > 0xffff;

/** The position after so many code points, or the text's end. */
export function afterCodePoints(text: string, count: number): number {
  let at = 0;
  for (let left = count; left > 0 && at < text.length; left--) at += startsPair(text, at) ? 2 : 1;
  return at;
}

function codePointsFrom(text: string, start: number): number {
  const rest = text.slice(start);
  return rest.length - (rest.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

/** The mark of an earlier cut. */
const FINAL_MARK = /…(\d{1,15}) chars? cut$/;
const MAX_MARK_LENGTH = 26;

/** Where a text's own characters end, and how many more an earlier cut has taken. */
export function earlierCutOf(text: string): { end: number; missing: number } {
  const [mark = "", count = 0] = (text.endsWith(" cut") && FINAL_MARK.exec(text.slice(-MAX_MARK_LENGTH))) || [];
  return { end: text.length - mark.length, missing: Number(count) };
}

/** A text that was cut before gets one mark, which counts both cuts. */
export function cutAt(text: string, at: number): string {
  const { end, missing } = earlierCutOf(text);
  return text.slice(0, at) + missingCharactersMark(codePointsFrom(text.slice(0, end), at) + missing);
}

const spanAround = (spans: readonly Span[], at: number): Span | undefined =>
  spans.find(({ start, end }) => start < at && at < end);

/** Moves a cut back out of a protected word. One that starts the text is kept, since nothing would be left. */
export function outsideProtectedWord(text: string, at: number): number {
  let from = Math.max(0, at - PSEUDONYM_REACH);
  // An encrypted value may be of any length.
  while (from > 0 && WORD_CHARACTER.test(text[from - 1])) from--;
  for (const { 0: word, index } of text.slice(from, at + PSEUDONYM_REACH).matchAll(PROTECTED_WORD)) {
    const start = from + index;
    if (start >= at || start + word.length <= at) continue;
    return start > 0 ? start : (text.matchAll(PROTECTED_WORD).next().value?.[0].length as number);
  }
  return at;
}

/** Moves a cut past the values that are going to be hidden. Each is replaced whole, mostly by something shorter. */
export function afterSpans(spans: readonly Span[], at: number): number {
  let end = at;
  for (let span = spanAround(spans, end); span; span = spanAround(spans, end)) end = span.end;
  return end;
}

/**
 * Moves a cut back to before the first value that would no longer be hidden. Rules choose values within a string only
 * after it was cut, and JSON that has lost its end doesn't parse.
 *
 * @param chosenAfterCut Gives what the rules would choose in the text that was cut at a position.
 */
export function beforeUncovered(
  chosen: readonly Span[],
  at: number,
  chosenAfterCut: (at: number) => readonly Span[],
): number {
  for (let end = at; ;) {
    const kept = chosen.filter(({ start }) => start < end);
    const covers = kept.length > 0 ? chosenAfterCut(end) : [];
    const uncovered = kept.find((span) => !covers.some((cover) => cover.start <= span.start && span.end <= cover.end));
    if (!uncovered) return end;
    end = uncovered.start;
  }
}
