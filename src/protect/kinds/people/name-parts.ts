import type { Matching } from "../../known/occurrence.ts";
import { isWithoutSpaces } from "../../known/words.ts";
import { CUE } from "../../tagger/cues.ts";
import { MIN_NAME_LETTERS, wordsIn } from "../spreading.ts";
import { NAMED, OTHER_MEANING, TRAIT, traitsOf } from "./lexicon.ts";
import { cuesOfWord } from "./names-in-prose.ts";

const MIN_JOINED_CHARACTERS = 8;
const PLAIN_WORD = /^[A-Za-z]+$/;
const MAX_VALUE_LENGTH = 200;
const WORD = /\p{L}[\p{L}\p{M}]*(?:['’-]\p{L}[\p{L}\p{M}]+)*/gu;
const ACRONYM = /^[A-Z]{2,4}$/;
const TITLE = CUE.titles | CUE.ambiguousTitles;

/** An everyday word that no one is called. A rare word may be a surname that the lists lack: "Quill". */
function isEverydayWord(traits: number): boolean {
  return (traits & (TRAIT.given | TRAIT.surname | TRAIT.common | TRAIT.frequent)) === (TRAIT.common | TRAIT.frequent);
}

function isDistinctive(word: string): boolean {
  const traits = traitsOf(word);
  return word.length >= MIN_NAME_LETTERS && !isEverydayWord(traits);
}

/** One language's title or particle is another's surname: "Pan", "Das". */
function isAroundName(word: string, isLast: boolean): boolean {
  if (!(cuesOfWord(word) & (TITLE | CUE.titlesAfter | CUE.particles))) return false;
  return !(traitsOf(word) & (isLast ? NAMED : TRAIT.popular));
}

function wordsOfName(name: string): string[] {
  const parts: string[] = [];
  const words: string[] = [];
  const all = name.match(WORD) ?? [];
  for (const [index, word] of all.entries()) {
    if (isAroundName(word, index === all.length - 1)) continue;
    if (word.length > 1) words.push(word);
    if (isDistinctive(word)) parts.push(word);
    if (word.includes("-")) parts.push(...word.split("-").filter(isDistinctive));
  }
  if (words.length > 1) parts.unshift(name.includes(",") ? `${words[1]} ${words[0]}` : `${words[0]} ${words.at(-1)}`);
  return parts;
}

/** "Acme Support" is a team's name, and "Acme" no person's. */
function isOnlyWord(word: string): boolean {
  return isEverydayWord(traitsOf(word)) && /^\p{Lu}\p{L}{2}/u.test(word) && !(cuesOfWord(word) & TITLE);
}

/**
 * The parts of a name that are worth hiding on their own. "Dr. Ann B. Okafor" gives "Ann Okafor", "Ann", "Okafor" and,
 * as a file's name or a handle has it, "AnnOkafor". A part may be an ordinary word too ("Will").
 */
export function partsOfName(name: string): string[] {
  const parts = name.length > MAX_VALUE_LENGTH ? [] : wordsOfName(name).filter((part) => part !== name);
  const words = wordsIn(name);
  if (words.some(isOnlyWord)) return parts.filter((part) => traitsOf(part) & NAMED);
  const joined = parts[0]?.includes(" ") ? wordsIn(parts[0]) : words;
  return joined.length === 2 && joined.join("").length >= MIN_JOINED_CHARACTERS ? [...parts, joined.join("")] : parts;
}

function matchingOfNameWord(word: string): Matching | undefined {
  if (isWithoutSpaces(word)) return word.length > 1 ? "exact" : undefined;
  return /\p{L}/u.test(word) ? matchingOfPlainName(word) : undefined;
}

function matchingOfPlainName(word: string): Matching | undefined {
  if (word.length < MIN_NAME_LETTERS) return undefined;
  const traits = traitsOf(word);
  // "Unknown", "Admin" and "GitHub" stand where names do.
  if (traits !== 0 && !(traits & NAMED))
    return traits & TRAIT.frequent && !(traits & TRAIT.place) ? undefined : "surname";
  if (traits & TRAIT.common) return traits & TRAIT.given ? "givenName" : "surname";
  return traits & (TRAIT.word | TRAIT.place) || word.length === MIN_NAME_LETTERS ? "capitalized" : "anyCase";
}

export function matchingOfName(name: string): Matching | undefined {
  if (PLAIN_WORD.test(name)) return matchingOfPlainName(name);
  const words = wordsIn(name);
  if (words.length === 1) return matchingOfNameWord(words[0]);
  if (words.every((word) => word.length < 2)) return undefined;
  return words.every((word) => traitsOf(word) & TRAIT.common) ? "capitalized" : "anyCase";
}

/** "Park" is also a word and "Florence" a place, so neither is sought. A word that no list has may be a product's name. */
export function matchingOfUnsureName(name: string): Matching | undefined {
  const matching = matchingOfName(name);
  if (matching === undefined || wordsIn(name).length > 1) return matching;
  const traits = traitsOf(name);
  if (traits & OTHER_MEANING || (ACRONYM.test(name) && !(traits & NAMED))) return undefined;
  return traits & NAMED && name !== name.toUpperCase() ? matching : "standalone";
}
