import { encodingOf } from "#tokenizers";
import { decodeDense } from "../formats/dense/decode.ts";
import { encodeDense } from "../formats/dense/encode.ts";
import { FULL_LEGEND } from "../formats/dense/legend.ts";
import { checkedCounter, counterOf } from "../tokens/count.ts";
import { TOKENIZERS, type Tokenizer } from "../tokens/tokenizer.ts";
import { TamisError } from "../value/errors.ts";
import { normalize } from "../value/normalize.ts";
import { type NumberOption, withNumbers } from "../value/number-option.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";
import type { Value } from "../value/value.ts";

export interface EncodeOptions {
  /** Whether the text opens with a line that explains the features that it uses. Default: true. */
  legend?: boolean;
  /** The tokenizer that decides where a feature pays. Default: `"o200k_base"`. */
  tokenizer?: Tokenizer;
}

/**
 * Explains every feature of the notation, for a system prompt.
 *
 * @example
 * const messages = [
 *   { role: "system", content: LEGEND },
 *   { role: "user", content: encode(orders, { legend: false }) },
 * ];
 */
export const LEGEND: string = FULL_LEGEND;

/**
 * Writes a value as dense text, with no final newline. `toJSON` is called, a Set becomes an array, a Map an object, a
 * BigInt a number, and what JSON has no form for becomes null.
 *
 * @example encode({ id: 7, tags: ["new", "true"] }, { legend: false }) // '{id:7,tags:[new,"true"]}'
 */
export function encode(value: unknown, options: EncodeOptions = {}): string {
  refuseUnknown("The options object", options, ["legend", "tokenizer"]);
  const { legend = true, tokenizer = "o200k_base" } = options;
  if (typeof legend !== "boolean") throw new TamisError("option", "The legend option must be true or false.");
  const count =
    typeof tokenizer === "function"
      ? checkedCounter(tokenizer)
      : counterOf(encodingOf(oneOf("The tokenizer", tokenizer, TOKENIZERS)));
  return encodeDense(normalize(value), { count, legend });
}

/**
 * Reads dense text, with or without its legend. A number that a double can't hold comes back as an `ExactNumber`,
 * unless `numbers` is `"double"`. Throws a `TamisError` with the `line` of the fault.
 *
 * @example decode("@user(id,name)\n[user(1,Ada)]") // [{ id: 1, name: "Ada" }]
 */
export function decode(text: string, options?: NumberOption): Value {
  if (typeof text !== "string") throw new TamisError("input", "decode takes dense text as a string.");
  return withNumbers(decodeDense(text), options);
}
