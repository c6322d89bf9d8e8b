// `#tokenizers` in Node: synchronous, and yet loaded only when used.
import { createRequire } from "node:module";
import type { Encoding, TokenizerName } from "../tokens/count.ts";

export function encodingOf(name: TokenizerName): Encoding {
  return createRequire(import.meta.url)(`gpt-tokenizer/encoding/${name}`);
}
