import { TRAIT, traitsOf, traitsOfSpelling } from "../kinds/people/lexicon.ts";
import { scriptMarkOf, spellingOf } from "../kinds/people/spelling.ts";
import { hashOfText } from "./hash.ts";
import { SHAPE } from "./word-reader.ts";

/** What a word says by itself. A feature is one of these names and a value, and only its hash is kept. */
const NAMES = [
  "shape",
  "length",
  "word",
  "start",
  "ending",
  "letters",
  "lists",
  "list",
  "tokens",
  "listsOfStem",
  "listsOfLastPart",
] as const;

const SEED = Object.fromEntries(NAMES.map((name) => [name, hashOfText(name)])) as Record<
  (typeof NAMES)[number],
  number
>;

const FEATURE_BITS = 22;
const FEATURE_MASK = (1 << FEATURE_BITS) - 1;
const MAX_LENGTH = 14;
const MAX_INFLECTION_LENGTH = 4;
const PLAIN_ENDINGS = ["", "a", "ya", "o", "e"];
const MIN_PART_LENGTH = 4;
const OF_TOKENS = TRAIT.lowerCase | TRAIT.everyday;
const ANY_NAME = TRAIT.given | TRAIT.surname | TRAIT.place | TRAIT.thing;
const ORDINARY = TRAIT.word | TRAIT.common;

/** The listed word that an inflected one comes from, "Warszawa" for "Warszawie", or that a compound starts with. */
function stemOf(spelling: string, scriptMark: string): { traits: number; ending: string } | undefined {
  for (let end = spelling.length - 1; end >= MIN_PART_LENGTH; end--) {
    const isInflected = spelling.length - end <= MAX_INFLECTION_LENGTH;
    for (const plainEnding of isInflected ? PLAIN_ENDINGS : [""]) {
      const stem = spelling.slice(0, end) + plainEnding;
      const traits = stem === spelling ? 0 : traitsOfSpelling(stem, scriptMark) & (ANY_NAME | ORDINARY);
      if (traits !== 0) return { traits, ending: isInflected ? spelling.slice(end) : "" };
    }
  }
  return undefined;
}

/** The longest listed word that a compound ends with. */
function lastPartOf(spelling: string, scriptMark: string): { traits: number; length: number } | undefined {
  for (let length = spelling.length - 3; length >= MIN_PART_LENGTH; length--) {
    const traits = traitsOfSpelling(spelling.slice(-length), scriptMark) & (ANY_NAME | ORDINARY | TRAIT.frequent);
    if (traits !== 0) return { traits, length };
  }
  return undefined;
}

export const featureOfSpelling = (spelling: string): number => hashOfText(spelling, SEED.word) & FEATURE_MASK;

/** Hashes of the features of a word, which is empty beyond either end of the text. */
export function featuresOfWord(word: string, shape: number, traits = traitsOf(word)): number[] {
  const features: number[] = [];
  const add = (seed: number, value: string, start?: number, end?: number): void => {
    features.push(hashOfText(value, seed, start, end) & FEATURE_MASK);
  };
  add(SEED.shape, `${shape}`);
  if (word === "" || shape & SHAPE.digit) return features;

  const spelling = spellingOf(word);
  const { length } = spelling;
  const isCapitalized = (shape & SHAPE.capital) !== 0;
  const letterCase = shape & (SHAPE.capital | SHAPE.lowerCase);
  const mark = scriptMarkOf(word);
  add(SEED.length, `${letterCase} ${Math.min(length, MAX_LENGTH)}`);
  add(SEED.lists, `${letterCase} ${traits & ~OF_TOKENS}`);
  add(SEED.tokens, `${letterCase} ${traits & (OF_TOKENS | TRAIT.frequent | TRAIT.common)} ${Math.min(length, 5)}`);
  for (let bit = 1; bit <= traits; bit *= 2) if (traits & bit) add(SEED.list, `${isCapitalized} ${bit}`);
  features.push(featureOfSpelling(spelling + mark));
  // The corpora are too small to know better than the lists: met only in "San Giorgio", "Giorgio" would be a place.
  const isOnlyName = traits & (TRAIT.given | TRAIT.surname) && !(traits & (ORDINARY | TRAIT.everyday));
  for (let size = 1; size <= (isOnlyName ? 2 : 4) && size < length; size++) add(SEED.ending, spelling, length - size);
  if (isOnlyName || traits & TRAIT.basic) return features;

  for (let size = isCapitalized ? 2 : 4; size <= 4 && size < length; size++) add(SEED.start, spelling, 0, size);
  if (!isCapitalized) return features;
  for (let at = 1; at + 3 < Math.min(length, MAX_LENGTH); at++) add(SEED.letters, spelling, at, at + 3);
  if (traits & (ANY_NAME | ORDINARY)) return features;

  const stem = stemOf(spelling, mark);
  if (stem) {
    add(SEED.listsOfStem, `${stem.traits}`);
    add(SEED.listsOfStem, `${stem.traits & ANY_NAME} ${stem.ending}`);
  }
  const lastPart = lastPartOf(spelling, mark);
  if (lastPart) add(SEED.listsOfLastPart, `${lastPart.traits} ${Math.min(lastPart.length, 6)}`);
  return features;
}
