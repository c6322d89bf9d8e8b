import { TamisError } from "../value/errors.ts";

/** V8 matches a run of any length in a Latin-1 string, but overflows its stack after a few million in any other. */
const MAX_DIRECT_CHARACTERS = 1 << 20;

/** A Latin-1 character of each class that the pre-tokenizer patterns tell apart. `s` stands for the long s of `'ſ`. */
const CLASS_SAMPLES = "Ààsª²\u00a0§";
/** A character's class shows in how these split with it in place of `_`. */
const CONTEXTS = ["a_", "A_", "_Aa", "1_", "!!_", "\t\t_", "a'_", "'_a"];
const CHUNK_CHARACTERS = 8192;

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) as number) > 0xffff ? 2 : 1);

/** A text that `pattern` splits as it does `text`, a Latin-1 character for each code point, if there is one. */
function latin1Equivalent(text: string, pattern: RegExp): string | undefined {
  const classOf = (character: string): string =>
    CONTEXTS.map((context) => context.replace("_", character).match(pattern)?.length).join();
  const byClass = new Map(Array.from(CLASS_SAMPLES, (character) => [classOf(character), character.charCodeAt(0)]));
  const standIns = new Map<number, number | undefined>();
  const chunks: string[] = [];
  const codes: number[] = [];
  for (let at = 0; at < text.length; at += widthAt(text, at)) {
    const point = text.codePointAt(at) as number;
    if (point > 0xff && !standIns.has(point)) standIns.set(point, byClass.get(classOf(String.fromCodePoint(point))));
    const code = point > 0xff ? standIns.get(point) : point;
    if (code === undefined) return undefined;
    if (codes.push(code) === CHUNK_CHARACTERS) chunks.push(String.fromCharCode(...codes.splice(0)));
  }
  return chunks.join("") + String.fromCharCode(...codes);
}

function* piecesLike(twin: string, text: string, pattern: RegExp): Generator<string> {
  let end = 0;
  for (const [{ length }] of twin.matchAll(pattern)) {
    const start = end;
    for (let left = length; left > 0; left--) end += widthAt(text, end);
    yield text.slice(start, end);
  }
}

/** The pieces into which a tokenizer's pattern splits a text, however long they are. */
export function* piecesOf(text: string, pattern: RegExp, longestDirect = MAX_DIRECT_CHARACTERS): Generator<string> {
  const twin = text.length > longestDirect ? latin1Equivalent(text, pattern) : undefined;
  if (twin !== undefined) return yield* piecesLike(twin, text, pattern);
  try {
    for (const [piece] of text.matchAll(pattern)) yield piece;
  } catch (cause) {
    // Combining marks are letters and punctuation at once to o200k_base, as nothing in Latin-1 is.
    if (!(cause instanceof RangeError)) throw cause;
    const problem = "A run of millions of characters, with combining marks and no break, is too long to count.";
    throw new TamisError("limit", `${problem} Remove that value, or use the tokenizer cl100k_base.`, { cause });
  }
}
