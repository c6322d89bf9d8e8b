/**
 * Finds the phrases of a list in a text, in any letter case, with or without accents, and with a hyphen for a space.
 * A phrase has to start and end where a word does, unless its script has no spaces. Each phrase is filed under its first
 * four characters and tried only where `startsIn` sees those, so a longer list costs no more time.
 *
 *   With "pass" and "pass phrase" listed, "My Pass-Phrase, bypass" has one match, "Pass-Phrase".
 */

import { foldedAt, isUnspacedAt, spelledOut } from "./letters.ts";
import {
  addToFilter,
  newSharedBit,
  PIECE_BIT,
  type Starts,
  sharedStartsIn,
  startsIn,
  WINDOW,
  windowAt,
} from "./phrase-starts.ts";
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

type Visit<Value> = (match: PhraseMatch<Value>) => void;

interface Entry<Value> {
  phrase: string;
  value: Value;
  compounding: Compounding;
}

const WORD_CHARACTER = /[\p{L}\p{M}\d_]/u;
/** Arabic attaches a conjunction or a preposition of one letter to the next word. */
const ARABIC_PREFIX = /(?:^|[^\u0621-\u064a])[\u0621-\u064a]$/;

function isInsideWord(text: string, at: number): boolean {
  if (!WORD_CHARACTER.test(text.charAt(at - 1)) || !WORD_CHARACTER.test(text.charAt(at))) return false;
  return !isUnspacedAt(text, at - 1) && !isUnspacedAt(text, at);
}

function standsAt({ phrase, compounding }: Entry<unknown>, text: string, start: number): boolean {
  const { length } = phrase;
  // The phrases that are tried at one place start alike.
  for (let at = length - 1; at >= 0; at--) if (foldedAt(phrase, at) !== foldedAt(text, start + at)) return false;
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
  private readonly bit: number;

  /** @param searches Whole `texts`, which other lists search too, or `pieces` that only this list does. */
  constructor(searches: "texts" | "pieces" = "pieces") {
    this.bit = searches === "texts" ? newSharedBit() : PIECE_BIT;
  }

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

  firstIn(text: string): PhraseMatch<Value> | undefined {
    const starts = this.startsIn(text);
    for (let index = 0; index < starts.length; index += 2) {
      const match = starts[index + 1] & this.bit ? this.at(text, starts[index]) : undefined;
      if (match) return match;
    }
    return undefined;
  }

  isIn(text: string): boolean {
    return this.firstIn(text) !== undefined;
  }

  each(text: string, visit: Visit<Value>): void {
    const starts = this.startsIn(text);
    for (let index = 0, matchEnd = 0; index < starts.length; index += 2) {
      const match = starts[index + 1] & this.bit && starts[index] >= matchEnd && this.at(text, starts[index]);
      if (!match) continue;
      matchEnd = match.end;
      visit(match);
    }
  }

  private startsIn(text: string): Starts {
    return this.bit === PIECE_BIT ? startsIn(text, PIECE_BIT) : sharedStartsIn(text);
  }

  private file(entry: Entry<Value>): void {
    const { length } = entry.phrase;
    const window = windowAt(entry.phrase, 0);
    addToFilter(entry.phrase, this.bit, length >= (entry.compounding.asEnd ?? Number.POSITIVE_INFINITY));
    const key = length >= WINDOW ? window : window >>> 24;
    const filed = this.entries.get(key);
    if (filed) filed.push(entry);
    else this.entries.set(key, [entry]);
  }
}
