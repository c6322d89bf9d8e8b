export const TOKENIZERS = ["o200k_base", "cl100k_base"] as const;
export type TokenizerName = (typeof TOKENIZERS)[number];

/** A built-in tokenizer, or a function that gives the number of tokens in a text. */
export type Tokenizer = TokenizerName | ((text: string) => number);

/** What a report calls a tokenizer. */
export type TokenizerLabel = TokenizerName | "custom";

export const labelOf = (tokenizer: Tokenizer): TokenizerLabel =>
  typeof tokenizer === "function" ? "custom" : tokenizer;
