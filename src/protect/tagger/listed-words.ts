import { traitsOf } from "../kinds/people/lexicon.ts";
import { extendHash } from "./hash.ts";
import { slotOf, type WordReader } from "./word-reader.ts";

const ENTRIES = 1 << 14;
/** For recent words and phrases: their two hashes, and their traits. A look-up in the lists takes ten times as long. */
const recent = new Int32Array(3 * ENTRIES);

const lettersOf = (words: WordReader, first: number, last: number): string =>
  words.textOf(first) + (first < last ? lettersOf(words, first + 1, last) : "");

/** The `TRAIT` bits of a word, or of some words in a row. */
export function traitsOfWords(words: WordReader, first: number, last = first): number {
  let hash = 1;
  let secretHash = 1;
  for (let index = first; index <= last; index++) {
    hash = extendHash(hash, words.hashes[slotOf(index)]);
    secretHash = extendHash(secretHash, words.secretHashes[slotOf(index)]);
  }
  // By the other hash, "Bush" and "bush" would displace each other.
  const entry = 3 * (secretHash & (ENTRIES - 1));
  if (recent[entry] !== hash || recent[entry + 1] !== secretHash) {
    recent[entry] = hash;
    recent[entry + 1] = secretHash;
    recent[entry + 2] = traitsOf(lettersOf(words, first, last));
  }
  return recent[entry + 2];
}
