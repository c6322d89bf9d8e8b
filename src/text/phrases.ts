/**
 * Finds the phrases of a list in a text, in any letter case, with or without accents, and with a hyphen for a space.
 * A phrase has to start and end where a word does, unless its script has no spaces. Each phrase is filed under its first
 * four characters, and a window of four moves over the text, so a longer list costs no more time.
 *
 *   With "pass" and "pass phrase" listed, "My Pass-Phrase, bypass" has one match, "Pass-Phrase".
 */

import { foldedAt, isUnspacedAt, spelledOut } from "./letters.ts";
import type { Span } from "./spans.ts";

/** The least lengths from which a phrase may be a part of a longer word. */
export interface Compounding {
  /** It may start one, which then has an ending or a second part. */
  asStart?: number;
  /** It may end one. */
  asEnd?: number;
}

export interface PhraseMatch<Value> extends Span {
  /** One for each time that the phrase was added. */
  values: Value[];
}

interface Entry<Value> {
  phrase: string;
  value: Value;
  compounding: Compounding;
}

const WINDOW = 4;
const FILTER_BITS = 15;
const WORD_CHARACTER = /[\p{L}\p{M}\d_]/u;
/** Arabic attaches a conjunction or a preposition of one letter to the next word. */
const ARABIC_PREFIX = /(?:^|[^\u0621-\u064a])[\u0621-\u064a]$/;

function byteAt(text: string, at: number): number {
  const code = foldedAt(text, at);
  return code < 128 ? code : 128 | (code & 127);
}

function windowAt(text: string, at: number): number {
  return (byteAt(text, at) << 24) | (byteAt(text, at + 1) << 16) | (byteAt(text, at + 2) << 8) | byteAt(text, at + 3);
}

const slotOf = (window: number): number => Math.imul(window, 0x9e3779b1) >>> (32 - FILTER_BITS);

function isInsideWord(text: string, at: number): boolean {
  if (!WORD_CHARACTER.test(text.charAt(at - 1)) || !WORD_CHARACTER.test(text.charAt(at))) return false;
  return !isUnspacedAt(text, at - 1) && !isUnspacedAt(text, at);
}

function standsAt({ phrase, compounding }: Entry<unknown>, text: string, start: number): boolean {
  const { length } = phrase;
  for (let at = 0; at < length; at++) if (foldedAt(phrase, at) !== foldedAt(text, start + at)) return false;
  const { asStart = Number.POSITIVE_INFINITY, asEnd = Number.POSITIVE_INFINITY } = compounding;
  // A number may follow its label with no space.
  if (length < asStart && isInsideWord(text, start + length) && !/\d/.test(text[start + length])) return false;
  if (length >= asEnd || !isInsideWord(text, start)) return true;
  return length >= WINDOW && ARABIC_PREFIX.test(text.slice(Math.max(0, start - 2), start));
}

function longestOf<Value>(
  entries: Entry<Value>[] | undefined,
  text: string,
  start: number,
): PhraseMatch<Value> | undefined {
  if (entries === undefined) return undefined;
  let match: PhraseMatch<Value> | undefined;
  for (const entry of entries) {
    const end = start + entry.phrase.length;
    if (end < (match?.end ?? 0) || !standsAt(entry, text, start)) continue;
    if (match?.end === end) match.values.push(entry.value);
    else match = { start, end, values: [entry.value] };
  }
  return match;
}

export class Phrases<Value = true> {
  /** By their first window. Those that are shorter than one are filed under their first byte. */
  private readonly entries = new Map<number, Entry<Value>[]>();
  private readonly startsLong = new Uint8Array(1 << FILTER_BITS);
  /** By a window's first two bytes. */
  private readonly startsShort = new Uint8Array(1 << 16);

  add(phrases: readonly string[], value: Value, compounding: Compounding = {}): this {
    for (const written of phrases) {
      const spellings = /[äöüßæøå]/.test(written) ? new Set([written, ...spelledOut(written)]) : [written];
      for (const phrase of spellings) this.file({ phrase, value, compounding });
    }
    return this;
  }

  /** The longest phrase that starts at a place. */
  at(text: string, start: number): PhraseMatch<Value> | undefined {
    const window = windowAt(text, start);
    const long = longestOf(this.entries.get(window), text, start);
    return long ?? longestOf(this.entries.get(window >>> 24), text, start);
  }

  /** The first phrase from a place on. */
  next(text: string, from = 0): PhraseMatch<Value> | undefined {
    const { startsLong, startsShort } = this;
    for (let at = from, window = windowAt(text, from); at < text.length; at++) {
      const match = startsLong[slotOf(window)] | startsShort[window >>> 16] ? this.at(text, at) : undefined;
      if (match) return match;
      window = (window << 8) | byteAt(text, at + WINDOW);
    }
    return undefined;
  }

  isIn(text: string): boolean {
    return this.next(text) !== undefined;
  }

  each(text: string, visit: (match: PhraseMatch<Value>) => void): void {
    for (let match = this.next(text); match; match = this.next(text, match.end)) visit(match);
  }

  private file(entry: Entry<Value>): void {
    const { length } = entry.phrase;
    const window = windowAt(entry.phrase, 0);
    const pair = window >>> 16;
    if (length >= WINDOW) this.startsLong[slotOf(window)] = 1;
    else this.startsShort.fill(1, pair, pair + (length === 1 ? 256 : 1));
    const key = length >= WINDOW ? window : window >>> 24;
    const filed = this.entries.get(key);
    if (filed) filed.push(entry);
    else this.entries.set(key, [entry]);
  }
}
