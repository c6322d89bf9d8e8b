import { extendHash, hashOfText } from "./hash.ts";
import type { Network } from "./network.ts";
import { REACH } from "./runs.ts";
import { featuresOfWord } from "./word-features.ts";
import { SHAPE, slotOf, type WordReader } from "./word-reader.ts";

const ENTRIES = 8192;
const PLACES = 2 * REACH + 1;
const MAX_READ_LENGTH = 40;

/**
 * Remembers what recent words add to the hidden layer. It knows a word by two hashes, so it holds no one's text. Their
 * seed is random, so no one can make up a word that is taken for another's.
 */
export class WordShares {
  private readonly seed = crypto.getRandomValues(new Int32Array(1))[0];
  private readonly hashes = new Int32Array(2 * ENTRIES);
  /** For each entry, a bit for each place whose share has been worked out. */
  private readonly knownPlaces = new Uint8Array(ENTRIES);
  /** For each entry, the word's share at each place, and then its vector. */
  private readonly numbers: Float32Array;
  private readonly entrySize: number;
  private readonly network: Network;

  constructor(network: Network) {
    this.network = network;
    this.entrySize = PLACES * network.hiddenSize + network.wordSize;
    this.numbers = new Float32Array(ENTRIES * this.entrySize);
  }

  /** Adds the share of a word, which may lie beyond either end of the text, as the one at a place of the five. */
  add(hidden: Float64Array, words: WordReader, index: number, place: number): void {
    const { network, numbers } = this;
    const { hiddenSize } = network;
    const entry = this.entryOf(words, index);
    const from = entry * this.entrySize + place * hiddenSize;
    if (!(this.knownPlaces[entry] & (1 << place))) {
      network.writeShare(place, numbers, entry * this.entrySize + PLACES * hiddenSize, from);
      this.knownPlaces[entry] |= 1 << place;
    }
    for (let unit = 0; unit < hiddenSize; unit++) hidden[unit] += numbers[from + unit];
  }

  private entryOf(words: WordReader, index: number): number {
    const { hashes, network } = this;
    const isThere = index >= 0 && index < words.count;
    const shape = isThere ? words.shapes[slotOf(index)] : 0;
    const start = words.starts[slotOf(index)];
    const hasLetters = isThere && !(shape & SHAPE.digit);
    const end = hasLetters ? Math.min(words.ends[slotOf(index)], start + MAX_READ_LENGTH) : start;
    const folded = extendHash(hasLetters ? words.hashes[slotOf(index)] : 1, shape + 2);
    const exact = hashOfText(words.text, this.seed, start, end);
    const entry = folded & (ENTRIES - 1);
    if (hashes[2 * entry] === folded && hashes[2 * entry + 1] === exact) return entry;
    hashes[2 * entry] = folded;
    hashes[2 * entry + 1] = exact;
    this.knownPlaces[entry] = 0;
    const features = featuresOfWord(words.text.slice(start, end), shape);
    network.writeVector(features, this.numbers, entry * this.entrySize + PLACES * network.hiddenSize);
    return entry;
  }
}
