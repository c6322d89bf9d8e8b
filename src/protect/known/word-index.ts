/**
 * Finds any of millions of values in a text, in time linear in the text.
 *
 * A value is filed under the hash of its words, and each run of its first words is filed too. A search looks up each
 * word of the text, and takes in the next word only while some value starts so. With "Ann Lee" filed, the text "ask
 * Ann Lee now" looks up `ask`, `ann` (a start), `ann lee` (a value), `ann lee now`, `lee` and `now`.
 */

import type { Finding } from "../../value/marked.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import { kindNamed } from "../kinds/index.ts";
import { isOrdinaryWord } from "../kinds/people/lexicon.ts";
import { HashFilter } from "./hash-filter.ts";
import { type KnownValue, spanOf } from "./occurrence.ts";
import { REACH, withReach } from "./reach.ts";
import { hashWith, nextWordAmong, WordCursor } from "./words.ts";

/** A longer value is filed under this many words, and has to match exactly. It bounds the work for one word. */
const MAX_FILED_WORDS = 24;
/** Values with the same words, which differ in letter case or punctuation. */
const MAX_SPELLINGS = 64;

/** As a filter, it holds the first word of each value. */
export class WordIndex extends HashFilter {
  /** To all indexes. While it stays the same, a search that found nothing would find nothing again. */
  static additions = 0;
  /** Whether any value could be a JSON number. */
  hasNumbers = false;
  /** `null` where the words only start a value. */
  private readonly filed = new Map<number, KnownValue | KnownValue[] | null>();

  get isEmpty(): boolean {
    return this.filed.size === 0;
  }

  /** Added to a new index in this order, they give the same results. */
  values(): KnownValue[] {
    const all: KnownValue[] = [];
    for (const values of this.filed.values()) {
      if (Array.isArray(values)) all.push(...values);
      else if (values) all.push(values);
    }
    return all;
  }

  add(value: KnownValue): void {
    const { filed } = this;
    const cursor = new WordCursor(value.text);
    if (!cursor.next()) return;
    let { hash } = cursor;
    WordIndex.additions++;
    this.addHash(hash);
    this.hasNumbers ||= /^\W?[\d.]+$/.test(value.text);
    for (let count = 1; count < MAX_FILED_WORDS && cursor.next(); count++) {
      if (!filed.has(hash)) filed.set(hash, null);
      hash = hashWith(hash, cursor.hash);
    }
    const others = filed.get(hash);
    if (!others) {
      filed.set(hash, value);
      return;
    }
    const all = Array.isArray(others) ? others : [others];
    const reachesAsFar = ({ reach = REACH.sure }: KnownValue): boolean => reach >= (value.reach ?? REACH.sure);
    const isNew = !all.some(
      (other) => other.text === value.text && other.matching === value.matching && reachesAsFar(other),
    );
    if (isNew && all.length < MAX_SPELLINGS) filed.set(hash, [...all, value]);
  }

  /** Takes back the addition of this very object. An equal value that was added before it stays. */
  remove(value: KnownValue): void {
    const cursor = new WordCursor(value.text);
    if (!cursor.next()) return;
    let { hash } = cursor;
    for (let count = 1; count < MAX_FILED_WORDS && cursor.next(); count++) hash = hashWith(hash, cursor.hash);
    const others = [this.filed.get(hash) ?? []].flat().filter((other) => other !== value);
    this.filed.set(hash, others);
  }

  removeWhere(isGone: (value: KnownValue) => boolean): void {
    for (const [hash, values] of this.filed) {
      const kept = [values ?? []].flat().filter((value) => !isGone(value));
      if (values) this.filed.set(hash, kept);
    }
  }

  /** German and Dutch write "Okafors" for "Okafor's". The span takes in the "s", so that its pseudonym is a word. */
  searchGenitive(text: string, { start, end }: WordCursor, spans: Finding[]): void {
    const stem = text.slice(start, end - 1);
    const cursor = new WordCursor(stem);
    const values = cursor.next() ? [this.filed.get(cursor.hash)].flat() : [];
    const name = values.find(
      (value) => value?.text === stem && value.matching === "anyCase" && kindNamed(value.kind).hasGenitive,
    );
    if (name && !isOrdinaryWord(`${stem}s`))
      spans.push(withReach({ kind: name.kind, mode: name.mode, start, end }, name.reach));
  }

  /** Adds the span of each value that starts at a word of a text. */
  searchAt(text: string, first: WordCursor, isKey: boolean, spans: Finding[]): void {
    const { filed } = this;
    let { hash } = first;
    let values = filed.get(hash);
    if (values === undefined) return;
    const last = new WordCursor(text, first.end);
    for (let count = 1; values !== undefined; count++) {
      const place = { text, start: first.start, end: last.end, isKey, isPartial: count === MAX_FILED_WORDS };
      for (const value of Array.isArray(values) ? values : [values]) {
        const span = value && spanOf(value, place);
        if (span) spans.push(withReach(span, value.reach));
      }
      if (place.isPartial || !last.next()) break;
      hash = hashWith(hash, last.hash);
      values = filed.get(hash);
    }
  }
}

/** The span of each value of the indexes that stands in a text. Spans may overlap. */
export function searchIndexes(indexes: readonly WordIndex[], text: string, isKey: boolean): readonly Finding[] {
  let start = nextWordAmong(indexes, text, 0);
  if (start < 0) return NO_FINDINGS;
  const spans: Finding[] = [];
  while (start >= 0) {
    const word = new WordCursor(text, start);
    word.next();
    for (const index of indexes) if (index.mayHold(word.hash)) index.searchAt(text, word, isKey, spans);
    if (text[word.end - 1] === "s") for (const index of indexes) index.searchGenitive(text, word, spans);
    start = nextWordAmong(indexes, text, word.end);
  }
  return spans;
}
