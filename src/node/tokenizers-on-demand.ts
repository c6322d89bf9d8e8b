// `#tokenizers` in Node: synchronous, and yet loaded only when used.
import { createRequire } from "node:module";
import type { Encoding } from "../tokens/count.ts";
import type { TokenizerName } from "../tokens/tokenizer.ts";

export function encodingOf(name: TokenizerName): Encoding {
  return createRequire(import.meta.url)(`gpt-tokenizer/encoding/${name}`);
}
