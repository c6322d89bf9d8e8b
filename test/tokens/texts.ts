import * as fc from "fast-check";
import * as cl100k from "gpt-tokenizer/encoding/cl100k_base";
import * as o200k from "gpt-tokenizer/encoding/o200k_base";

/** Each tokenizer, with the library's own count of a text as the oracle. */
export const ENCODINGS = Object.entries({ o200k_base: o200k, cl100k_base: cl100k }).map(([name, encoding]) => ({
  name,
  encoding,
  reference: (text) => encoding.countTokens(text, { disallowedSpecial: new Set() }),
}));

/** A character of each class that the pre-tokenizers know, and the sequences that they treat specially. */
const PIECES = [
  ...`aZs019 \t\n\r/'",:{}_-.éÉ中あ、。ſ²٣😀𝐀\u0301\u00a0\u0085\u2003\ufeff`,
  ...["\ud83d", "'s", "'LL", "the", "   ", "\n\n", "123", '":"', "<|endoftext|>"],
];

export const trickyText = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 30, size: "max" })
  .map((pieces) => pieces.join(""));
