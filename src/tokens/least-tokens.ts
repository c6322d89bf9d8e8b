const [OTHER, LETTER, DIGIT, MARK, SPACE, WIDE] = [0, 1, 2, 3, 4, 5];

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (/[a-z]/i.test(char)) return LETTER;
  if (/\d/.test(char)) return DIGIT;
  if (char === " ") return SPACE;
  return /\s/.test(char) ? OTHER : MARK;
});

/** The pieces that a run of one class must add, in both tokenizers' patterns. */
function piecesOf(run: number, length: number, next: number, isJoined: boolean): number {
  if (run === DIGIT) return Math.ceil(length / 3);
  // A word takes one mark or space before it, and a character beyond ASCII may join the runs on its two sides.
  if (run === WIDE) return -1;
  if (isJoined) return 0;
  if (run === MARK) return length > 1 || (next !== LETTER && next !== WIDE) ? 1 : 0;
  if (run === SPACE) return next === DIGIT || (length > 1 && (next === LETTER || next === MARK)) ? 1 : 0;
  return run === LETTER ? 1 : 0;
}

/**
 * A number of tokens that the text can't be under, by a built-in tokenizer, in a fraction of the time of counting it.
 * Those first cut text into words, groups of three digits and runs of marks, and each such piece is at least one token.
 * @param enough It stops once it is past this.
 */
export function leastTokens(text: string, enough = Number.POSITIVE_INFINITY): number {
  let total = 0;
  let run: number = OTHER;
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 9;
    const next = code < 128 ? CLASSES[code] : WIDE;
    if (next === run) continue;
    // `'s` belongs to the word before it, and a slash on a new line to the marks that ended the last one.
    const before = start > 0 ? text.charCodeAt(start - 1) : 0;
    const isJoined = run === LETTER ? before === 39 : text.charCodeAt(start) === 47 && before < 32;
    total += piecesOf(run, at - start, next, isJoined);
    if (total > enough && run !== WIDE && next !== WIDE) break;
    run = next;
    start = at;
  }
  return total;
}
