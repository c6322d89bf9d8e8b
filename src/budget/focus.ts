import { wordsOf } from "./vocabulary.ts";

/** A set of words is the bits of a small integer. */
const MAX_WORDS = 30;
/** A word of this length also matches inside others: "timeout" in `ReadTimeoutError`. */
const MIN_INNER_CHARACTERS = 5;

const FILLERS = new Set(
  `a about all an and any are as at be by can did do does for from had has have how i in is it its many me much my of on
  or show that the their there this to was we were what when where which who why with`.split(/\s+/),
);

/** With nothing after it to govern, such a word names a field: "subject, from and to". */
const LONE_PREPOSITION = /\b(?:to|from|by)\b(?=\s*(?:$|[,.;?"'`]|(?:and|or)\b))/g;

/** Scripts that put no space between words. They are matched by pairs of characters. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const LETTER = String.raw`[\p{Lu}\p{Ll}]`;
const UNSPACED_RUN = new RegExp(`[${UNSPACED}]+`, "gu");
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
/** `ORD-1234`, `10.0.0.5` and `EMAIL_1` count as a whole too. */
const COMPOUND = /[\p{L}\p{N}]+(?:[-_.@:/]+[\p{L}\p{N}]+)+/gu;

function pairsOf(run: string): string[] {
  const characters = [...run];
  return characters.length === 1 ? characters : characters.slice(1).map((second, at) => characters[at] + second);
}

const stemOf = (word: string): string => word.replace(/(?<=^\p{L}{4,})(?:ing|ed)$|(?<=^\p{L}{2,}[^\P{L}siu])s$/u, "");

function wordsToFind(text: string): string[] {
  const spaced = text.toLowerCase().replace(UNSPACED_RUN, " ");
  const words = (spaced.match(WORD) ?? []).filter((word) => !FILLERS.has(word)).map(stemOf);
  words.push(...(spaced.match(LONE_PREPOSITION) ?? []));
  const all = [...(spaced.match(COMPOUND) ?? []), ...words, ...(text.match(UNSPACED_RUN) ?? []).flatMap(pairsOf)];
  return [...new Set(all)].slice(0, MAX_WORDS).sort((a, b) => b.length - a.length);
}

function patternOf(word: string): string {
  const literal = word.replaceAll(".", "\\.");
  if (word.match(UNSPACED_RUN)) return literal;
  // A lone letter beside a digit is part of a code or a hash.
  if (/^\p{L}$/u.test(word)) return `${word}(?<!(?:\\d|${LETTER})${word})(?!\\d|${LETTER})`;
  const isShort = word.length < MIN_INNER_CHARACTERS;
  let pattern = literal;
  // Looking behind after the word, not before it, lets the search skip ahead to the word's first letter.
  if (/^\d/.test(word)) pattern += `(?<!\\d\\.?${literal})`;
  else if (isShort) pattern += `(?<!${LETTER}${literal})`;
  if (/\d$/.test(word)) return `${pattern}(?!\\d)`;
  return isShort ? `${pattern}(?=(?:s|ed|ing)?(?!${LETTER}))` : pattern;
}

/** The words of a question, and where they stand in the data. */
export class Focus {
  private readonly pattern: RegExp;
  /** For each word, itself and the words that are part of it. */
  private readonly implied: number[];

  private constructor(words: string[]) {
    const patterns = words.map(patternOf);
    const each = patterns.map((source) => new RegExp(source, "iu"));
    this.pattern = new RegExp(patterns.map((source) => `(${source})`).join("|"), "giu");
    this.implied = words.map((word) => each.reduce((set, part, bit) => (part.test(word) ? set | (1 << bit) : set), 0));
  }

  static of(text: string | undefined): Focus | undefined {
    const words = wordsToFind(text ?? "");
    return words.length > 0 ? new Focus(words) : undefined;
  }

  /** The set of the words that stand in a text: 0 for none. */
  wordsIn(text: string): number {
    let set = 0;
    this.eachMatch(text, (word) => {
      set |= this.implied[word];
    });
    return set;
  }

  wordsInKey(key: string): number {
    return this.wordsIn(key) | this.wordsIn(wordsOf(key));
  }

  /** Where the word that is rarest in a text first stands. */
  placeIn(text: string): number | undefined {
    const found = new Map<number, { at: number; count: number }>();
    this.eachMatch(text, (word, at) => {
      const seen = found.get(word);
      if (seen) seen.count++;
      else found.set(word, { at, count: 1 });
    });
    return [...found.values()].sort((a, b) => a.count - b.count)[0]?.at;
  }

  private eachMatch(text: string, take: (word: number, at: number) => void): void {
    const { pattern } = this;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      take(match.indexOf(match[0], 1) - 1, match.index);
      // Pairs of characters overlap.
      if (match[0].length === 2 && match[0].charCodeAt(0) < 0xd800) pattern.lastIndex--;
    }
  }
}

/** Rows or lines by how well they match: `best` score at least half as much as the top one. */
export interface Ranking {
  best: number[];
  others: number[];
}

/** Which rows, or lines, hold which words of a focus. A word counts for more the fewer of them hold it. */
export class Matches {
  private readonly bySet = new Map<number, { count: number; places: number[] }>();

  /** @param capacity How many places are remembered for one set of words, and ranked in all. */
  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.bySet.size === 0;
  }

  /** Gives whether the place is remembered. */
  add(set: number, place: number): boolean {
    if (set === 0) return false;
    const group = this.bySet.get(set) ?? { count: 0, places: [] };
    if (group.count++ === 0) this.bySet.set(set, group);
    if (group.count <= this.capacity) group.places.push(place);
    return group.count <= this.capacity;
  }

  /** @param total How many rows or lines there are. A word that all of them hold counts for nothing. */
  rank(total: number): Ranking {
    const groups = [...this.bySet];
    const weights = Array.from({ length: MAX_WORDS }, (_, bit) => {
      const holders = groups.reduce((sum, [set, { count }]) => sum + ((set >> bit) & 1) * count, 0);
      return holders === 0 || holders > 0.9 * total ? 0 : Math.log(total / holders);
    });
    const scored = groups
      .map(([set, { places }]) => ({
        places,
        score: weights.reduce((sum, weight, bit) => sum + ((set >> bit) & 1) * weight, 0),
      }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    const ranking: Ranking = { best: [], others: [] };
    for (const { places, score } of scored) {
      const room = this.capacity - ranking.best.length - ranking.others.length;
      for (const place of places.slice(0, room)) ranking[2 * score >= scored[0].score ? "best" : "others"].push(place);
    }
    return ranking;
  }
}
