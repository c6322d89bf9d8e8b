import { Phrases } from "../../../text/phrases.ts";
import type { Words } from "../../languages/words.ts";
import { textPhrases } from "../text-phrases.ts";

/**
 * A quick test that spares most of a text the searches for settings and commands about secrets. Each of those needs a word
 * with one of these stems, of up to four letters in any case.
 */
const STEMS = "pass|pw|psk|toke|secr|auth|bear|key|cred|ogin|ntif|user|ecur|snmp|mask".split("|");
const stemsOf = textPhrases(() => new Phrases("texts").add(STEMS, true, { asStart: 0, asEnd: 0 }));

/** Where the stems in a text end. */
export function secretStemsIn(text: string, words: Words): number[] {
  const ends: number[] = [];
  stemsOf(words).each(text, ({ end }) => ends.push(end));
  return ends;
}

/** No cue reaches farther from its stem. */
const REACH_CHARS = 28;

/** `eachMatch` for an expression whose every match has a stem. It skips the text between them. */
export function eachMatchAtStems(
  pattern: RegExp,
  text: string,
  stems: readonly number[],
  visit: (match: RegExpExecArray, end: number) => void,
): void {
  let done = 0;
  for (const stem of stems) {
    if (stem < done) continue;
    const from = Math.max(done, stem - REACH_CHARS);
    pattern.lastIndex = 0;
    if (!pattern.test(text.slice(from, stem + REACH_CHARS))) continue;
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    if (!match) return;
    visit(match, pattern.lastIndex);
    done = pattern.lastIndex;
  }
}
