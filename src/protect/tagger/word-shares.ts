import { extendHash } from "./hash.ts";
import type { Network } from "./network.ts";
import { PLACES } from "./runs.ts";
import { featuresOfWord } from "./word-features.ts";
import { SHAPE, slotOf, type WordReader } from "./word-reader.ts";

const ENTRIES = 8192;
/** A word may take any of this many entries. They are more than the five words that are in use at once. */
const WAYS = 8;
const MAX_READ_LENGTH = 40;

/** Remembers what recent words add to the hidden layer. It knows a word by two hashes, so it holds no one's text. */
export class WordShares {
  private readonly hashes = new Int32Array(2 * ENTRIES);
  /** For each entry, a bit for each place whose share has been worked out. */
  private readonly knownPlaces = new Uint8Array(ENTRIES);
  /** For each entry, the word's share at each place, and then its vector. */
  readonly numbers: Float32Array;
  private readonly lastUses = new Float64Array(ENTRIES);
  private uses = 0;
  private readonly entrySize: number;
  private readonly network: Network;

  constructor(network: Network) {
    this.network = network;
    this.entrySize = PLACES * network.hiddenSize + network.wordSize;
    this.numbers = new Float32Array(ENTRIES * this.entrySize);
  }

  /** Where `numbers` has the share of a word, which may lie beyond either end of the text, at one of the five places. */
  placeOfShare(words: WordReader, index: number, place: number): number {
    const { network, entrySize } = this;
    const entry = this.entryOf(words, index);
    const at = entry * entrySize + place * network.hiddenSize;
    if (!(this.knownPlaces[entry] & (1 << place))) {
      network.writeShare(place, this.numbers, entry * entrySize + PLACES * network.hiddenSize, at);
      this.knownPlaces[entry] |= 1 << place;
    }
    return at;
  }

  private entryOf(words: WordReader, index: number): number {
    const { hashes, network, lastUses } = this;
    const slot = slotOf(index);
    const shape = index >= 0 && index < words.count ? words.shapes[slot] : 0;
    const hasLetters = shape !== 0 && !(shape & SHAPE.digit);
    const hash = extendHash(hasLetters ? words.hashes[slot] : 1, shape + 2);
    const secretHash = hasLetters ? words.secretHashes[slot] : 0;
    const first = hash & (ENTRIES - WAYS);
    let entry = first;
    for (let way = first; way < first + WAYS; way++) {
      if (hashes[2 * way] === hash && hashes[2 * way + 1] === secretHash) {
        lastUses[way] = ++this.uses;
        return way;
      }
      if (lastUses[way] < lastUses[entry]) entry = way;
    }
    hashes[2 * entry] = hash;
    hashes[2 * entry + 1] = secretHash;
    lastUses[entry] = ++this.uses;
    this.knownPlaces[entry] = 0;
    const word = hasLetters ? words.textOf(index).slice(0, MAX_READ_LENGTH) : "";
    network.writeVector(
      featuresOfWord(word, shape),
      this.numbers,
      entry * this.entrySize + PLACES * network.hiddenSize,
    );
    return entry;
  }
}
