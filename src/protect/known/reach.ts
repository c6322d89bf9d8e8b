import type { Finding, Judgement } from "../../value/marked.ts";
import { CERTAINTY, certaintyOf } from "../find/finding.ts";

/** How far a value is sought elsewhere: as far as its certainty allows or, if it is `local`, nowhere. */
export const REACH = { local: -1, ...CERTAINTY } as const;
export type Reach = (typeof REACH)[keyof typeof REACH];

const JUDGEMENTS = new Map<Reach, Judgement>([
  [REACH.local, { score: 0, isAnnounced: false }],
  [REACH.guess, { score: Number.MIN_VALUE, isAnnounced: false }],
  [REACH.likely, { score: 1, isAnnounced: false }],
]);

export const reachOf = (finding: Finding): Reach => (finding.score === 0 ? REACH.local : certaintyOf(finding));

/** A finding that reaches no further than this. */
export function withReach(finding: Finding, reach: Reach = REACH.sure): Finding {
  return reach === REACH.sure ? finding : { ...finding, ...JUDGEMENTS.get(reach) };
}
