import { codeAt } from "../../value/code-at.ts";
import type { NameWords } from "../languages/name-words.ts";
import { extendHash, HASH_MASK } from "./hash.ts";
import { HashTable } from "./hash-table.ts";
import { slotOf, WordReader } from "./word-reader.ts";

/** The lists of a language that a word, or a phrase that ends with it, is in. The weights depend on these bits. */
export const CUE = {
  titles: 1 << 0,
  ambiguousTitles: 1 << 1,
  titlesAfter: 1 << 2,
  particles: 1 << 3,
  greetings: 1 << 4,
  roles: 1 << 5,
  introductions: 1 << 6,
  weakIntroductions: 1 << 7,
  verbsBefore: 1 << 8,
  verbsAfter: 1 << 9,
  personPrepositions: 1 << 10,
  placePrepositions: 1 << 11,
  articles: 1 << 12,
  conjunctions: 1 << 13,
  thingsBefore: 1 << 14,
  thingsAfter: 1 << 15,
  calendar: 1 << 16,
} as const satisfies Record<keyof NameWords, number>;

/** These words end a longer phrase. */
const ENDS_PHRASE = 1 << 20;
/** An introduction that ends in a colon, "to:", counts only with it. Its bits are kept this much higher. */
const COLON_SHIFT = 15;
const INTRODUCTIONS = CUE.introductions | CUE.weakIntroductions;
const COLON = 0x3a;
const MAX_PHRASE_WORDS = 6;

const withWordBefore = (phrase: number, word: number): number => extendHash(phrase * 2, word) & HASH_MASK;

/** The bits of each phrase, by the hash of its words from the last to the first. */
function phrasesOf(languages: readonly NameWords[]): Map<number, number> {
  const words = new WordReader();
  const phrases = new Map<number, number>();
  const addBits = (hash: number, bits: number): unknown => phrases.set(hash, (phrases.get(hash) ?? 0) | bits);
  const add = (phrase: string, cue: number): void => {
    words.open(phrase);
    while (words.next());
    if (words.count === 0 || words.count > MAX_PHRASE_WORDS) return;
    let hash = words.hashes[words.count - 1];
    for (let before = words.count - 2; before >= 0; before--) {
      addBits(hash, ENDS_PHRASE);
      hash = withWordBefore(hash, words.hashes[before]);
    }
    const needsColon = cue & INTRODUCTIONS && phrase.trimEnd().endsWith(":");
    addBits(hash, needsColon ? cue << COLON_SHIFT : cue);
  };
  for (const language of languages) {
    for (const [list, cue] of Object.entries(CUE)) {
      for (const phrase of language[list as keyof NameWords]?.split(",") ?? []) add(phrase, cue);
    }
  }
  return phrases;
}

/** Tells the cues of some languages, in any letter case and with or without accents. */
export class Cues {
  private readonly table: HashTable;
  private readonly words = new WordReader();

  constructor(languages: readonly NameWords[]) {
    const phrases = phrasesOf(languages);
    this.table = new HashTable(phrases.size);
    for (const [hash, bits] of phrases) this.table.set(hash, bits);
  }

  /** The `CUE` bits of the phrases that end with a word. */
  endingAt({ hashes, ends, text, length }: WordReader, index: number): number {
    let hash = hashes[slotOf(index)];
    let entry = this.table.bitsOf(hash);
    if (entry === 0) return 0;
    let cues = entry;
    for (let before = index - 1; entry & ENDS_PHRASE && before >= 0; before--) {
      hash = withWordBefore(hash, hashes[slotOf(before)]);
      entry = this.table.bitsOf(hash);
      cues |= entry;
    }
    const end = ends[slotOf(index)];
    const hasColon = end < length && codeAt(text, end) === COLON;
    return (cues & (ENDS_PHRASE - 1)) | (hasColon ? (cues >> COLON_SHIFT) & INTRODUCTIONS : 0);
  }

  /** The `CUE` bits of a text that is one cue. */
  of(text: string): number {
    const { words } = this;
    words.open(text);
    const cues = words.next() && !words.next() ? this.endingAt(words, 0) : 0;
    words.open("");
    return cues;
  }
}
