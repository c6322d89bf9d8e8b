import { oneOf } from "../value/suggest.ts";

export const TOKENIZERS = ["o200k_base", "cl100k_base"] as const;
export type TokenizerName = (typeof TOKENIZERS)[number];

/** The number of tokens in a text. */
export type Counter = (text: string) => number;

type Encoding = Pick<typeof import("gpt-tokenizer/encoding/o200k_base"), "countTokens">;

const ENCODINGS: Record<TokenizerName, () => Promise<Encoding>> = {
  o200k_base: () => import("gpt-tokenizer/encoding/o200k_base"),
  cl100k_base: () => import("gpt-tokenizer/encoding/cl100k_base"),
};

/** A marker such as `<|endoftext|>` in a document is ordinary text. */
const AS_TEXT = { disallowedSpecial: new Set<string>() };

export function counterOf(encoding: Encoding): Counter {
  return (text) => encoding.countTokens(text, AS_TEXT);
}

/** Loads a tokenizer's tables, which take a noticeable time and memory, on first use. */
export async function loadCounter(name: TokenizerName = "o200k_base"): Promise<Counter> {
  return counterOf(await ENCODINGS[oneOf("The tokenizer", name, TOKENIZERS)]());
}
