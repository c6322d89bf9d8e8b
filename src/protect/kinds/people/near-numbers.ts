import { eachMatch } from "../../../text/patterns.ts";
import type { Span } from "../../../text/spans.ts";

/** Longer than a cue together with what may stand between it and its value. */
const REACH = 150;

/** The stretches of a text that lie around the matches of `numbers`, in order. A cue counts only there. */
export function stretchesNear(numbers: RegExp, text: string): Span[] {
  const stretches: Span[] = [];
  eachMatch(numbers, text, ({ index }, numberEnd) => {
    const last = stretches.at(-1);
    const end = numberEnd + REACH / 2;
    if (last && index - REACH <= last.end) last.end = end;
    else stretches.push({ start: Math.max(0, index - REACH), end });
  });
  return stretches;
}
