import { eachMatch } from "../../../text/patterns.ts";

/** Longer than a cue together with what may stand between it and its value. */
const REACH = 130;
const MAX_WORD_LENGTH = 40;

/**
 * Visits each stretch of a text that lies around the matches of `numbers`. A cue is worth seeking only there, and most
 * prose is far from any number.
 */
export function eachStretchNear(numbers: RegExp, text: string, visit: (stretch: string, offset: number) => void): void {
  let start = 0;
  let end = 0;
  eachMatch(numbers, text, ({ index }, numberEnd) => {
    if (end === 0 || index - REACH > end) {
      if (end > 0) visit(text.slice(start, end), start);
      start = Math.max(0, index - REACH);
      // Cut inside a word, "stubborn" would leave "born".
      for (const limit = start - MAX_WORD_LENGTH; start > 0 && start > limit && text[start - 1] > " ";) start--;
    }
    end = numberEnd + REACH / 2;
  });
  if (end > 0) visit(text.slice(start, end), start);
}
