import { joinSpans } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import { isSecret } from "../kinds/index.ts";

export const NO_FINDINGS: readonly Finding[] = [];

function combined(first: Finding, other: Finding): Finding {
  const isOtherSecret = isSecret(other.kind) && !isSecret(first.kind);
  return { ...first, kind: isOtherSecret ? other.kind : first.kind, isGuess: first.isGuess && other.isGuess };
}

/** The findings of both lists, sorted and without overlaps. Where any part of a joined one is a secret, all of it is. */
export function merged(findings: readonly Finding[], more = NO_FINDINGS): readonly Finding[] {
  return joinSpans(more.length === 0 ? findings : findings.concat(more), combined);
}
