/**
 * A quick test that spares most of a text the searches for settings and commands about secrets. Each of those needs a word
 * with one of these stems, of up to four letters in any case.
 */
const STEMS = "pass|pwd|pw|psk|toke|secr|auth|bear|key|cred|ogin|ntif|user|ecur|snmp|mask".split("|");

const LETTER_BITS = 5;
const STEM_MASK = (1 << (4 * LETTER_BITS)) - 1;
const LETTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  /[a-z]/i.test(String.fromCharCode(code)) ? code & 31 : 0,
);

const withLetter = (stem: number, code: number): number =>
  ((stem << LETTER_BITS) | (code < 128 ? LETTERS[code] : 0)) & STEM_MASK;

/** One bit for each run of four letters. */
const IS_STEM = new Uint8Array((STEM_MASK + 1) / 8);
for (const stem of STEMS) {
  const last = [...stem].reduce((sum, letter) => withLetter(sum, letter.charCodeAt(0)), 0);
  // Anything may come before a short stem.
  for (let run = last; run <= STEM_MASK; run += 1 << (stem.length * LETTER_BITS)) IS_STEM[run >> 3] |= 1 << (run & 7);
}

/** Where the stems in a text end. */
export function secretStemsIn(text: string): number[] {
  const ends: number[] = [];
  for (let at = 0, run = 0; at <= text.length; at++) {
    run = withLetter(run, at < text.length ? text.charCodeAt(at) : 0);
    if (IS_STEM[run >> 3] & (1 << (run & 7))) ends.push(at);
  }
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
