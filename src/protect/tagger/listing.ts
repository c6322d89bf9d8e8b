import { TRAIT, traitsOf } from "../kinds/people/lexicon.ts";
import { SHAPE, slotOf, type WordReader } from "./word-reader.ts";

/** What the lists say of a word, as far as it decides whether the tagger reads it. */
export const LISTING = { everydayWord: 1, other: 2, nameAndWord: 3, onlyGivenName: 4 } as const;

const ENTRY_BITS = 15;
const ENTRIES = 1 << ENTRY_BITS;
const MIN_ONLY_NAME_LENGTH = 3;
const HASH_SHIFT = 3;

/**
 * For recent words, their listing and those bits of their hash that their place here doesn't tell. Every word of a text
 * is asked for, and a look-up in the lists takes ten times as long.
 */
const recent = new Int32Array(ENTRIES);

function listingOfText(word: string): number {
  const traits = traitsOf(word);
  if (!(traits & (TRAIT.given | TRAIT.surname))) return traits & TRAIT.everyday ? LISTING.everydayWord : LISTING.other;
  const isWord = traits & (TRAIT.word | TRAIT.common | TRAIT.everyday);
  if (traits & TRAIT.basic || (isWord && !(traits & TRAIT.given))) return LISTING.other;
  const isOnlyGiven = !isWord && traits & TRAIT.given && word.length >= MIN_ONLY_NAME_LENGTH;
  return isOnlyGiven ? LISTING.onlyGivenName : LISTING.nameAndWord;
}

export function listingOf(words: WordReader, index: number): number {
  if (words.shapes[slotOf(index)] & SHAPE.digit) return LISTING.other;
  const hash = words.hashes[slotOf(index)];
  const entry = hash & (ENTRIES - 1);
  const rest = (hash >>> ENTRY_BITS) + 1;
  if (recent[entry] >>> HASH_SHIFT !== rest) recent[entry] = (rest << HASH_SHIFT) | listingOfText(words.textOf(index));
  return recent[entry] & ((1 << HASH_SHIFT) - 1);
}
