const LETTER = String.raw`A-Za-z\u3041-\u3096\u4e00-\u9fa5`;
const PUNCTUATION = String.raw`!-&(-/:-@\[-\x60{-~`;

/**
 * Pairs of characters that no piece of either tokenizer's pre-tokenizer pattern can span, whatever surrounds them.
 * Left out on purpose: an apostrophe may join the word before it, punctuation takes the line breaks and slashes after
 * it, and a run of white space splits according to what follows it.
 */
const PAIRS = new RegExp(
  [
    String.raw`[${LETTER}][${PUNCTUATION}\d\r\n、。，]`,
    String.raw`\d[${LETTER}${PUNCTUATION}\r\n]`,
    String.raw`[${PUNCTUATION}]\d`,
    String.raw`[^\s\x85][ \t]`,
    String.raw`\n[^\s\x85/]`,
  ].join("|"),
  "g",
);

/** The first index after `from` where the counts of the two sides add up to that of the whole, or -1. */
export function nextBoundary(text: string, from: number): number {
  PAIRS.lastIndex = from;
  return PAIRS.test(text) ? PAIRS.lastIndex - 1 : -1;
}
