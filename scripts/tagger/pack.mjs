// Writes fitted weights in the form that src/protect/tagger/network.ts reads.
import { BASE, FIRST_DIGIT, ZERO } from "../../src/protect/tagger/network.ts";

const MAX_LEVEL = 45;

function packed(numbers, step = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0) / MAX_LEVEL) {
  const rounded = Number(step.toPrecision(4));
  const levelOf = (number) => Math.max(-MAX_LEVEL, Math.min(MAX_LEVEL, Math.round(number / rounded)));
  return { step: rounded, text: Array.from(numbers, (number) => String.fromCharCode(ZERO + levelOf(number))).join("") };
}

function digitsOf(difference) {
  let text = String.fromCharCode(FIRST_DIGIT + (difference % BASE));
  for (let rest = Math.floor(difference / BASE); rest > 0; rest = Math.floor(rest / BASE))
    text = String.fromCharCode(FIRST_DIGIT + BASE + (rest % BASE)) + text;
  return text;
}

/** @param hashes The hash of each row's feature, ascending. */
export function weightsOf({ words, places, contexts, outputs, settings }, hashes) {
  const { wordSize, hiddenSize, wordStep } = settings;
  return {
    wordSize,
    hiddenSize,
    hashes: hashes.map((hash, row) => digitsOf(hash - (hashes[row - 1] ?? 0))).join(""),
    words: packed(words.values, wordStep),
    places: packed(places.values),
    contexts: packed(contexts.values),
    outputs: packed(outputs.values.subarray(0, 2 * hiddenSize)),
  };
}
