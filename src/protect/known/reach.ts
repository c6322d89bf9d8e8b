import type { Finding, Judgement } from "../../value/marked.ts";

/**
 * How far a finding may be trusted, and so is sought elsewhere:
 * - `local`: nowhere.
 * - `guess`: only as it is written, so that one mistake doesn't become hundreds.
 * - `likely`: in any spelling, and by those of its parts that mean nothing else.
 * - `sure`: by all its parts.
 */
export const REACH = { local: -1, guess: 0, likely: 1, sure: 2 } as const;
export type Reach = (typeof REACH)[keyof typeof REACH];

const LEAST_LIKELY_SCORE = 0.7;
const JUDGEMENTS = new Map<Reach, Judgement>([
  [REACH.local, { score: 0, isAnnounced: false }],
  [REACH.guess, { score: Number.MIN_VALUE, isAnnounced: false }],
  [REACH.likely, { score: 1, isAnnounced: false }],
]);

export function reachOf({ score, isAnnounced }: Finding): Reach {
  if (score === undefined) return REACH.sure;
  if (score < LEAST_LIKELY_SCORE) return score === 0 ? REACH.local : REACH.guess;
  return isAnnounced ? REACH.sure : REACH.likely;
}

/** A finding that reaches no further than this. */
export function withReach(finding: Finding, reach: Reach = REACH.sure): Finding {
  return reach === REACH.sure ? finding : { ...finding, ...JUDGEMENTS.get(reach) };
}
