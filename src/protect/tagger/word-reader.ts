import { codeAt } from "../../value/code-at.ts";
import { extendHash, HASH_MASK } from "./hash.ts";

/** How a word is written, as bits. */
export const SHAPE = { lowerCase: 1, capital: 2, innerCapital: 4, digit: 8, accent: 16, otherScript: 32 } as const;

const SHAPE_BITS = 8;
const SHAPE_MASK = (1 << SHAPE_BITS) - 1;
const SEPARATOR = 1 << 6;
/** Prose hardly has these. */
const CODE_MARK = 1 << 7;
const CODE_MARKS = "_={}`\\";
export const CODE_STEP = 30;
export const MAX_CODE_LEVEL = 8 * CODE_STEP;
const LATIN_END = 0x250;
const HASH_FACTOR = 0x2c1b3c6d;
const SECRET_FACTOR = Math.floor(Math.random() * HASH_MASK) | 1;

/** It ends both a gap and a word, so the loops that read those needn't call anything, and run half as fast again. */
const UNMET = (1 << SHAPE_BITS) | SEPARATOR;
/** For each UTF-16 unit: its letter in lower case and without accents, and its shape. */
const CHARACTERS = new Int32Array(0x10000).fill(UNMET);

function describe(code: number): number {
  const character = String.fromCharCode(code);
  if (code >= 0x300 && code < 0x370) return SHAPE.accent;
  if (/\d/.test(character)) return (code << SHAPE_BITS) | SHAPE.digit;
  if (CODE_MARKS.includes(character)) return SEPARATOR | CODE_MARK;
  // A letter without a case parts words too, so that a Latin name in Chinese text stands by itself.
  if (!/[\p{Lu}\p{Ll}]/u.test(character)) return SEPARATOR;
  const parts = character.toLowerCase().normalize("NFD");
  const letter = parts.charCodeAt(0);
  const letterCase = /\p{Lu}/u.test(character) ? SHAPE.innerCapital : SHAPE.lowerCase;
  const script = letter >= LATIN_END ? SHAPE.otherScript : 0;
  return (letter << SHAPE_BITS) | letterCase | script | (parts.length > 1 ? SHAPE.accent : 0);
}

/** How many of the latest words are at hand. */
export const KEPT_WORDS = 64;
export const slotOf = (index: number): number => index & (KEPT_WORDS - 1);

/** Reads the runs of letters and digits of a text, and keeps the latest ones in arrays, at `slotOf` their index. */
export class WordReader {
  readonly starts = new Int32Array(KEPT_WORDS);
  readonly ends = new Int32Array(KEPT_WORDS);
  readonly shapes = new Int32Array(KEPT_WORDS);
  /** These ignore letter case and accents. */
  readonly hashes = new Int32Array(KEPT_WORDS);
  /** These mind both. Their factor is random, so no one can make up a word that a cache takes for another. */
  readonly secretHashes = new Int32Array(KEPT_WORDS);
  /** How many words ago the last capital was. */
  readonly sinceCapital = new Int32Array(KEPT_WORDS);
  /** It rises with each mark of source code, and falls by one with each word. */
  readonly codeLevels = new Int32Array(KEPT_WORDS);
  text = "";
  /** That of the text, which `codeAt` says is slow to read. */
  length = 0;
  /** How many words have been read. */
  count = 0;
  private at = 0;
  private lastCapital = 0;
  private codeLevel = 0;

  open(text: string): void {
    this.text = text;
    this.length = text.length;
    this.count = 0;
    this.at = 0;
    this.lastCapital = -KEPT_WORDS;
    this.codeLevel = 0;
  }

  /** Reads one more word, if there is one. */
  next(): boolean {
    const { text, length } = this;
    let start = this.at;
    let gap = 0;
    let character = 0;
    for (; start < length; start++) {
      character = CHARACTERS[codeAt(text, start)];
      if (character >= 1 << SHAPE_BITS) break;
      gap |= character;
    }
    if (start === length) {
      this.at = length;
      return false;
    }
    if (character === UNMET) return this.nextAfterLearning(start);
    let shape = character & SHAPE.innerCapital ? character ^ (SHAPE.innerCapital | SHAPE.capital) : character;
    let hash = character >> SHAPE_BITS;
    let secretHash = character;
    let end = start + 1;
    for (; end < length; end++) {
      character = CHARACTERS[codeAt(text, end)];
      if (character & SEPARATOR) break;
      shape |= character;
      secretHash = (Math.imul(secretHash, SECRET_FACTOR) + character) | 0;
      if (character !== SHAPE.accent) hash = Math.imul(hash, HASH_FACTOR) ^ (character >> SHAPE_BITS);
    }
    if (character === UNMET) return this.nextAfterLearning(end);
    const slot = slotOf(this.count++);
    this.codeLevel = Math.min(MAX_CODE_LEVEL, Math.max(0, this.codeLevel - 1) + (gap & CODE_MARK ? CODE_STEP : 0));
    this.codeLevels[slot] = this.codeLevel;
    this.at = end;
    this.starts[slot] = start;
    this.ends[slot] = end;
    this.shapes[slot] = shape & SHAPE_MASK;
    this.secretHashes[slot] = secretHash;
    if (shape & SHAPE.capital) this.lastCapital = this.count;
    this.sinceCapital[slot] = this.count - this.lastCapital;
    this.hashes[slot] = extendHash(hash, 0) & HASH_MASK;
    return true;
  }

  /** Learns twice as far as the word has been read, so that a long one is read again only a few times. */
  private nextAfterLearning(unmet: number): boolean {
    const end = Math.min(this.length, 2 * unmet - this.at + 1);
    for (let at = unmet; at < end; at++) {
      const code = codeAt(this.text, at);
      if (CHARACTERS[code] === UNMET) CHARACTERS[code] = describe(code);
    }
    return this.next();
  }

  textOf(index: number): string {
    return this.text.slice(this.starts[slotOf(index)], this.ends[slotOf(index)]);
  }
}
