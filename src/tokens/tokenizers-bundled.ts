// `#tokenizers` for bundlers and browsers, which can load nothing synchronously.
import * as cl100k from "gpt-tokenizer/encoding/cl100k_base";
import * as o200k from "gpt-tokenizer/encoding/o200k_base";
import type { Encoding } from "./count.ts";
import type { TokenizerName } from "./tokenizer.ts";

export function encodingOf(name: TokenizerName): Encoding {
  return name === "o200k_base" ? o200k : cl100k;
}
