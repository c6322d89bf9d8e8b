// The weights make a small network. The features of a word add up to a short vector. The vectors of five words in a row,
// and the features of what stands around the middle one, add up to one hidden layer. That gives the middle word's scores.
// scripts/tagger/ fits the weights.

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

function unpacked({ step, text }: Packed): Float32Array {
  const numbers = new Float32Array(text.length);
  for (let at = 0; at < text.length; at++) numbers[at] = (text.charCodeAt(at) - ZERO) * step;
  return numbers;
}

function readHashes(text: string): Map<number, number> {
  const rows = new Map<number, number>();
  for (let at = 0, hash = 0, difference = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    difference = difference * BASE + (digit % BASE);
    if (digit >= BASE) continue;
    hash += difference;
    difference = 0;
    rows.set(hash, rows.size);
  }
  return rows;
}

export class Network {
  readonly wordSize: number;
  readonly hiddenSize: number;
  private readonly rows: Map<number, number>;
  private readonly words: Packed;
  private readonly places: Float32Array;
  private readonly contexts: Float32Array;
  private readonly outputs: Float32Array;

  constructor(weights: Weights) {
    this.wordSize = weights.wordSize;
    this.hiddenSize = weights.hiddenSize;
    this.rows = readHashes(weights.hashes);
    this.words = weights.words;
    this.places = unpacked(weights.places);
    this.contexts = unpacked(weights.contexts);
    this.outputs = unpacked(weights.outputs);
  }

  /** Writes the vector of a word with these features at `to`. */
  writeVector(features: readonly number[], target: Float32Array, to: number): void {
    const { wordSize } = this;
    const { step, text } = this.words;
    target.fill(0, to, to + wordSize);
    for (const feature of features) {
      const row = this.rows.get(feature);
      if (row === undefined) continue;
      for (let at = 0; at < wordSize; at++) target[to + at] += (text.charCodeAt(row * wordSize + at) - ZERO) * step;
    }
  }

  /** Writes at `to` what the vector at `from` adds to the hidden layer, as one of the five words. */
  writeShare(place: number, numbers: Float32Array, from: number, to: number): void {
    const { wordSize, hiddenSize, places } = this;
    for (let unit = 0; unit < hiddenSize; unit++) {
      let sum = 0;
      let row = place * wordSize * hiddenSize + unit;
      for (let at = 0; at < wordSize; at++, row += hiddenSize) sum += numbers[from + at] * places[row];
      numbers[to + unit] = sum;
    }
  }

  addContext(hidden: Float64Array, features: readonly number[]): void {
    const { hiddenSize, contexts } = this;
    for (const feature of features) {
      for (let unit = 0, from = feature * hiddenSize; unit < hiddenSize; unit++) hidden[unit] += contexts[from + unit];
    }
  }

  /** @param output 0 for a word's own score, and 1 for its link's. */
  score(hidden: Float64Array, output: number): number {
    const { hiddenSize, outputs } = this;
    let sum = 0;
    for (let unit = 0, from = output * hiddenSize; unit < hiddenSize; unit++)
      sum += (hidden[unit] + Math.abs(hidden[unit])) * outputs[from + unit];
    return sum / 2;
  }
}
