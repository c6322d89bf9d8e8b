import type { ChosenSpan } from "../../rules/in-text.ts";
import type { Span } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import { merged } from "../find/finding.ts";
import { isSecret } from "../kinds/index.ts";
import { PLAIN_KIND } from "../vault/pseudonyms.ts";

/** How a front end wants values to be hidden within strings. */
export interface InStrings {
  /**
   * Sorted spans of a string value that don't overlap. Each is hidden where it stands.
   * @param fresh For a window of a long text: the part that no other window has. The rest is its context.
   */
  chosenIn?: (text: string, fresh?: Span) => readonly ChosenSpan[];
  /** What is written in place of a mask. `source` is exactly the text that it replaces. */
  standIn?: (source: string) => string;
  /** Only the hidden spans change, and each pseudonym stands for its span as it is spelled, escapes included. */
  verbatim?: boolean;
}

export interface Style extends InStrings {
  /** Whether the document is plain text, in which a value is encrypted where it stands. */
  isText?: boolean;
}

/** Joins findings with what rules chose. A rule's mode wins, a mask above all, but no secret gets a pseudonym. */
export function withChosen(findings: readonly Finding[], chosen: readonly ChosenSpan[]): readonly Finding[] {
  if (chosen.length === 0) return findings;
  const ofRules = chosen.map(({ start, end, kind = PLAIN_KIND }) => ({ start, end, kind }));
  // A detector's kind comes first, so that a value has one pseudonym whether or not a rule chose it.
  const spans = merged(findings, ofRules).map((span) => ({ ...span }));
  let index = 0;
  for (const { start, mode, kind } of chosen) {
    while (spans[index].end <= start) index++;
    const span = spans[index];
    if (span.mode !== "mask") span.mode = mode;
    if (!isSecret(span.kind) && kind !== undefined) span.kind = kind;
    if (isSecret(span.kind) && span.mode === "pseudonymize") span.mode = "mask";
  }
  return spans;
}
