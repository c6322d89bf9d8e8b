import { loadCounter } from "../tokens/count.ts";
import type { Tokenizer } from "../tokens/tokenizer.ts";
import { TamisError } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";

/**
 * The number of tokens in a text. The tokenizer's tables are loaded on first use.
 *
 * @example await countTokens("a: 1", { tokenizer: "cl100k_base" }) // 4
 */
export async function countTokens(text: string, options: { tokenizer?: Tokenizer } = {}): Promise<number> {
  if (typeof text !== "string") throw new TamisError("option", "countTokens takes a string. Use inspect for a value.");
  if (typeof options !== "object")
    throw new TamisError("option", 'Name the tokenizer as { tokenizer: "cl100k_base" }.');
  refuseUnknown("The options object", options, ["tokenizer"]);
  return (await loadCounter(options.tokenizer))(text);
}
