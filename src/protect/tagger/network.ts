// The weights make a small network. The features of a word add up to a short vector. The vectors of five words in a row,
// and the features of what stands around the middle one, add up to one hidden layer. That gives the middle word's scores.
// scripts/tagger/ fits the weights.

import type { Chain } from "./chain.ts";

/** Numbers as text: each is one character's distance from `ZERO`, times `step`. */
export interface Packed {
  step: number;
  text: string;
}

export interface Weights {
  wordSize: number;
  hiddenSize: number;
  /** The hashes of the word features that have weights, ascending, as the differences that `readHashes` reads. */
  hashes: string;
  /** A row of `wordSize` for each hash. */
  words: Packed;
  /** A row of `hiddenSize` for each number of each of the five vectors. */
  places: Packed;
  /** A row of `hiddenSize` for each context feature. */
  contexts: Packed;
  /** A row of `hiddenSize` for a word's own score, and one for its link's. */
  outputs: Packed;
}

export const ZERO = 0x50;
export const FIRST_DIGIT = 0x23;
/** A difference is written in this base, with its first digits in the range above that of its last. */
export const BASE = 45;

/** The numbers in steps, two to an integer, so that one addition serves both. No sum of them outgrows 16 bits. */
function pairsOf({ text }: Packed, zerosAfter: number): Int32Array {
  const pairs = new Int32Array((text.length + zerosAfter) / 2);
  for (let at = 0; at < text.length; at += 2)
    pairs[at / 2] = text.charCodeAt(at) - ZERO + ((text.charCodeAt(at + 1) - ZERO) << 16);
  return pairs;
}

function unpacked({ step, text }: Packed): Float32Array {
  const numbers = new Float32Array(text.length);
  for (let at = 0; at < text.length; at++) numbers[at] = (text.charCodeAt(at) - ZERO) * step;
  return numbers;
}

/** The hashes in ascending order, each at the index of its row. */
function readHashes(text: string): Int32Array {
  const hashes = new Int32Array(text.length);
  let count = 0;
  for (let at = 0, hash = 0, difference = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    difference = difference * BASE + (digit % BASE);
    if (digit >= BASE) continue;
    hash += difference;
    difference = 0;
    hashes[count++] = hash;
  }
  return hashes.subarray(0, count);
}

/** The index of a number among ascending ones, or -1. */
function indexAmong(numbers: Int32Array, number: number): number {
  let low = 0;
  for (let size = numbers.length; size > 1; size -= size >> 1)
    if (numbers[low + (size >> 1)] <= number) low += size >> 1;
  return numbers[low] === number ? low : -1;
}

export class Network {
  readonly wordSize: number;
  readonly hiddenSize: number;
  private readonly hashes: Int32Array;
  private readonly words: Packed;
  private readonly places: Float32Array;
  private readonly contexts: Int32Array;
  private readonly contextStep: number;
  private readonly outputs: Float32Array;

  constructor(weights: Weights) {
    this.wordSize = weights.wordSize;
    this.hiddenSize = weights.hiddenSize;
    this.hashes = readHashes(weights.hashes);
    this.words = weights.words;
    this.places = unpacked(weights.places);
    this.contexts = pairsOf(weights.contexts, weights.hiddenSize);
    this.contextStep = weights.contexts.step;
    this.outputs = unpacked(weights.outputs);
  }

  /** Writes the vector of a word with these features at `to`. */
  writeVector(features: readonly number[], target: Float32Array, to: number): void {
    const { wordSize } = this;
    const { step, text } = this.words;
    target.fill(0, to, to + wordSize);
    for (const feature of features) {
      const row = indexAmong(this.hashes, feature);
      if (row < 0) continue;
      for (let at = 0; at < wordSize; at++) target[to + at] += (text.charCodeAt(row * wordSize + at) - ZERO) * step;
    }
  }

  /** Writes at `to` what the vector at `from` adds to the hidden layer, as one of the five words. */
  writeShare(place: number, numbers: Float32Array, from: number, to: number): void {
    const { wordSize, hiddenSize, places } = this;
    numbers.fill(0, to, to + hiddenSize);
    // Four rows at a time take less than half as long.
    for (let row = 0; row < wordSize; row += 4) {
      const a = numbers[from + row];
      const b = numbers[from + row + 1];
      const c = numbers[from + row + 2];
      const d = numbers[from + row + 3];
      for (let unit = 0, at = (place * wordSize + row) * hiddenSize; unit < hiddenSize; unit++, at++) {
        numbers[to + unit] +=
          a * places[at] +
          b * places[at + hiddenSize] +
          c * places[at + 2 * hiddenSize] +
          d * places[at + 3 * hiddenSize];
      }
    }
  }

  /** Sets the hidden layer to the sum of the context features' rows, in steps. */
  startWith(hidden: Int32Array, features: number[]): void {
    const { contexts } = this;
    const pairs = this.hiddenSize >> 1;
    const emptyRow = contexts.length / pairs - 1;
    while (features.length % 4 !== 0) features.push(emptyRow);
    for (let pair = 0; pair < pairs; pair++) hidden[pair] = 0;
    for (let at = 0; at < features.length; at += 4) {
      const a = features[at] * pairs;
      const b = features[at + 1] * pairs;
      const c = features[at + 2] * pairs;
      const d = features[at + 3] * pairs;
      for (let pair = 0; pair < pairs; pair++)
        hidden[pair] += contexts[a + pair] + contexts[b + pair] + contexts[c + pair] + contexts[d + pair];
    }
    for (let pair = pairs - 1; pair >= 0; pair--) {
      const first = (hidden[pair] << 16) >> 16;
      hidden[2 * pair + 1] = (hidden[pair] - first) >> 16;
      hidden[2 * pair] = first;
    }
  }

  /** Adds the five words' shares, which start at `starts` in `numbers`, and writes the scores of a word of a chain. */
  finish(hidden: Int32Array, numbers: Float32Array, starts: Int32Array, chain: Chain, word: number): void {
    const { hiddenSize, outputs, contextStep } = this;
    const a = starts[0];
    const b = starts[1];
    const c = starts[2];
    const d = starts[3];
    const e = starts[4];
    let own = 0;
    let link = 0;
    for (let unit = 0; unit < hiddenSize; unit++) {
      const sum =
        hidden[unit] * contextStep +
        numbers[a + unit] +
        numbers[b + unit] +
        numbers[c + unit] +
        numbers[d + unit] +
        numbers[e + unit];
      const positivePart = (sum + Math.abs(sum)) / 2;
      own += positivePart * outputs[unit];
      link += positivePart * outputs[hiddenSize + unit];
    }
    chain.ownScores[word] = own;
    chain.linkScores[word] = link;
  }
}
