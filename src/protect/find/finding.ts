import { joinSpans } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import { isSecret } from "../kinds/index.ts";
import { REACH, reachOf } from "../known/reach.ts";

export const NO_FINDINGS: readonly Finding[] = [];

function combined(first: Finding, other: Finding): Finding {
  const isOtherSurer = reachOf(other) > Math.max(reachOf(first), REACH.guess);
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
