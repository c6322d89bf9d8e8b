import { codeAt } from "../../value/code-at.ts";
import { keepLayoutOf } from "../../value/keep-layout.ts";
import type { HashFilter } from "./hash-filter.ts";

const SEPARATOR = 1;
/** An accent that is written as a character of its own. */
const ACCENT = 2;
/** Added to a character of a script that has no spaces, which is a word by itself. */
const ALONE = 0x10000;
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
/** Keeps a hash among the small integers that V8 doesn't allocate. */
const HASH_MASK = 0x3fffffff;
const TAIL_CHARACTERS = 32;
const LOWER_S = 0x73;
const FNV_PRIME = 0x01000193;

/** For each UTF-16 unit that has been met: one of the constants above, or its letter in lower case with no accent. */
const FOLDED = foldedAscii();

/** A loop that has once called `fold` runs at half its speed, so ASCII is there from the start. */
function foldedAscii(): Int32Array {
  const table = new Int32Array(0x10000).fill(SEPARATOR, 0, 128);
  for (const char of "0123456789abcdefghijklmnopqrstuvwxyz") {
    table[char.charCodeAt(0)] = char.charCodeAt(0);
    table[char.toUpperCase().charCodeAt(0)] = char.charCodeAt(0);
  }
  return table;
}

function foldedOf(code: number): number {
  const char = String.fromCharCode(code);
  const isRareHan = code >= 0xd840 && code < 0xd8c0;
  if (isRareHan || (WITHOUT_SPACES.test(char) && /[\p{L}\p{M}]/u.test(char))) return code + ALONE;
  if (code >= 0x300 && code < 0x370) return ACCENT;
  return /[\p{L}\p{M}\p{N}]/u.test(char) ? char.toLowerCase().normalize("NFKD").charCodeAt(0) : SEPARATOR;
}

function fold(code: number): number {
  FOLDED[code] = foldedOf(code);
  return FOLDED[code];
}

function foldedAt(text: string, at: number): number {
  const code = codeAt(text, at);
  return FOLDED[code] || fold(code);
}

/** The hash of some words and one more. That of no words is 0. */
export const hashWith = (words: number, word: number): number => (Math.imul(words, 0x2c1b3c6d) + word) & HASH_MASK;

/** Steps through the runs of letters and digits of a text. Their hashes ignore letter case, accents and width. */
export class WordCursor {
  start = 0;
  hash = 0;

  constructor(
    private readonly text: string,
    public end = 0,
  ) {}

  /** Moves to the next word, if there is one. */
  next(): boolean {
    const { text } = this;
    const { length } = text;
    let at = this.end;
    let hash = SEPARATOR;
    while (hash <= ACCENT) {
      if (at >= length) return false;
      hash = foldedAt(text, at++);
    }
    this.start = at - 1;
    if (hash < ALONE) {
      for (; at < length; at++) {
        const folded = foldedAt(text, at);
        if (folded === SEPARATOR || folded >= ALONE) break;
        if (folded !== ACCENT) hash = Math.imul(hash, FNV_PRIME) ^ folded;
      }
    } else if ((hash & 0xfc00) === 0xd800) hash = (hash << 10) ^ text.charCodeAt(at++);
    this.end = at;
    this.hash = hash & HASH_MASK;
    return true;
  }

  static {
    keepLayoutOf(new WordCursor(""));
  }
}

function mayHold(filters: readonly HashFilter[], hash: number): boolean {
  for (let index = 0; index < filters.length; index++) if (filters[index].mayHold(hash)) return true;
  return false;
}

/**
 * Where the next word starts that one of the filters may hold, with or without a last "s", or -1. It hashes as
 * `WordCursor` does, in less time, and stops at each character of a script without spaces.
 */
export function nextWordAmong(filters: readonly HashFilter[], text: string, from: number): number {
  const { length } = text;
  for (let at = from; at < length; at++) {
    let folded = foldedAt(text, at);
    if (folded <= ACCENT) continue;
    if (folded >= ALONE) return at;
    const start = at;
    let hash = folded;
    let hashOfStem = 0;
    let code = 0;
    for (at++; at < length; at++) {
      const next = codeAt(text, at);
      folded = FOLDED[next] || fold(next);
      if (folded === SEPARATOR || folded >= ALONE) break;
      code = next;
      if (folded === ACCENT) continue;
      hashOfStem = hash;
      hash = Math.imul(hash, FNV_PRIME) ^ folded;
    }
    if (mayHold(filters, hash) || (code === LOWER_S && mayHold(filters, hashOfStem))) return start;
    if (folded >= ALONE) return at;
  }
  return -1;
}

/** What two texts with the same words have in common: `José_Díaz` gives `jose diaz`. */
export function foldedWords(text: string): string {
  let result = "";
  for (const cursor = new WordCursor(text); cursor.next(); result += " ") {
    for (let at = cursor.start; at < cursor.end; at++) {
      const folded = foldedAt(text, at);
      if (folded !== ACCENT) result += folded === SEPARATOR ? text[at] : String.fromCharCode(folded);
    }
  }
  return result.trimEnd();
}

/** Where the first word of a text starts, and where the last one ends. */
export function extentOfWords(text: string): [start: number, end: number] {
  const cursor = new WordCursor(text);
  if (!cursor.next()) return [0, 0];
  const { start } = cursor;
  // A long value may be met at each word of a text, so only its tail is read.
  const tail = new WordCursor(text, Math.max(cursor.end, text.length - TAIL_CHARACTERS));
  if (tail.next()) cursor.end = tail.end;
  while (cursor.next());
  return [start, cursor.end];
}

export const isWithoutSpaces = (text: string): boolean => WITHOUT_SPACES.test(text);
