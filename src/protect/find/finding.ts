import { joinSpans } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import { isSecret } from "../kinds/index.ts";

export const NO_FINDINGS: readonly Finding[] = [];

/**
 * How far a finding may be trusted elsewhere:
 * - `guess`: only as it is written, so that one mistake doesn't become hundreds.
 * - `likely`: in any spelling, and by those of its parts that mean nothing else.
 * - `sure`: by all its parts.
 */
export const CERTAINTY = { guess: 0, likely: 1, sure: 2 } as const;
export type Certainty = (typeof CERTAINTY)[keyof typeof CERTAINTY];
const LEAST_LIKELY_SCORE = 0.7;

export function certaintyOf({ score, isAnnounced }: Finding): Certainty {
  if (score === undefined) return CERTAINTY.sure;
  if (score < LEAST_LIKELY_SCORE) return CERTAINTY.guess;
  return isAnnounced ? CERTAINTY.sure : CERTAINTY.likely;
}

function combined(first: Finding, other: Finding): Finding {
  const isOtherSurer = certaintyOf(other) > certaintyOf(first);
  const isOtherSecret = isSecret(other.kind) && !isSecret(first.kind);
  if (!isOtherSurer && !isOtherSecret) return first;
  const { score, isAnnounced } = isOtherSurer ? other : first;
  const outranksScore = isOtherSurer && other.start === first.start && other.end >= first.end;
  return { ...first, kind: isOtherSecret || outranksScore ? other.kind : first.kind, score, isAnnounced };
}

/** The findings of both lists, sorted and without overlaps. Where any part of a joined one is a secret, all of it is. */
export function merged(findings: readonly Finding[], more = NO_FINDINGS): readonly Finding[] {
  return joinSpans(more.length === 0 ? findings : findings.concat(more), combined);
}
