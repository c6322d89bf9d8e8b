import { TamisError } from "../value/errors.ts";
import { oneOf } from "../value/suggest.ts";
import { nextBoundary } from "./boundary.ts";
import { coreOf, countLongRuns } from "./long-run.ts";
import { TOKENIZERS, type Tokenizer, type TokenizerName } from "./tokenizer.ts";

/** The number of tokens in a text. Only a built-in tokenizer is known to split a text where boundary.ts says. */
export type Counter = ((text: string) => number) & { isBuiltIn?: boolean };

export type Encoding = Pick<
  typeof import("gpt-tokenizer/encoding/o200k_base"),
  "countTokens" | "clearMergeCache" | "default"
>;

const ENCODINGS: Record<TokenizerName, () => Promise<Encoding>> = {
  o200k_base: () => import("gpt-tokenizer/encoding/o200k_base"),
  cl100k_base: () => import("gpt-tokenizer/encoding/cl100k_base"),
};

/** A marker such as `<|endoftext|>` in a document is ordinary text. */
const AS_TEXT = { disallowedSpecial: new Set<string>() };

/** A text is counted in chunks of about this length. One that comes out twice as long holds a long run. */
const CHUNK_CHARACTERS = 4096;

/**
 * The library bounds its cache by entries, but each entry keeps alive the whole text that its key was sliced from.
 * So it is emptied after this many characters.
 */
const MAX_CACHE_AGE_CHARACTERS = 1 << 22;
const cacheAges = new WeakMap<Encoding, { characters: number }>();

export function counterOf(encoding: Encoding): Counter {
  const core = coreOf(encoding.default);
  const age = cacheAges.get(encoding) ?? { characters: 0 };
  cacheAges.set(encoding, age);
  const countChunk = (chunk: string): number => {
    const tokens =
      core && chunk.length > 2 * CHUNK_CHARACTERS ? countLongRuns(chunk, core) : encoding.countTokens(chunk, AS_TEXT);
    age.characters += chunk.length;
    if (age.characters > MAX_CACHE_AGE_CHARACTERS) {
      encoding.clearMergeCache();
      age.characters = 0;
    }
    return tokens;
  };
  const count = (text: string): number => {
    let total = 0;
    for (let start = 0; start < text.length;) {
      const boundary = nextBoundary(text, start + CHUNK_CHARACTERS);
      const end = boundary < 0 ? text.length : boundary;
      total += countChunk(text.slice(start, end));
      start = end;
    }
    return total;
  };
  return Object.assign(count, { isBuiltIn: true });
}

/** A budget that is compared with anything but a number would never be passed. */
export function checkedCounter(count: (text: string) => number): Counter {
  return (text) => {
    const tokens: unknown = count(text);
    if (typeof tokens === "number" && Number.isFinite(tokens) && tokens >= 0) return Math.ceil(tokens);
    throw new TamisError("option", "The tokenizer function must return a number, 0 or more: no list and no Promise.");
  };
}

export function checkTokenizer(tokenizer: unknown): void {
  if (typeof tokenizer !== "function") oneOf("The tokenizer", tokenizer, TOKENIZERS);
}

/** Loads a tokenizer's tables, which take a noticeable time and memory, on first use. */
export async function loadCounter(tokenizer: Tokenizer = "o200k_base"): Promise<Counter> {
  checkTokenizer(tokenizer);
  return typeof tokenizer === "function" ? checkedCounter(tokenizer) : counterOf(await ENCODINGS[tokenizer]());
}
