/** Decides which values are hidden wherever else they stand, and how they have to be written there. */
import { TRAIT, traitsOf } from "../find/people/lexicon.ts";
import { TITLES } from "../find/people/vocabulary.ts";
import { distinctiveParts, isEverydayWord, isOrdinaryWord } from "../find/people/words.ts";
import type { Matching } from "./occurrence.ts";
import { isWithoutSpaces } from "./words.ts";

export type Form = [text: string, matching: Matching];

const MIN_NAME_CHARACTERS = 3;
const MIN_VALUE_CHARACTERS = 5;
/** A shorter number turns up by chance. */
const MIN_NUMBER_DIGITS = 6;
/** Shorter phrases of ordinary words are statuses: "not set". */
const MIN_PHRASE_CHARACTERS = 10;
const MIN_JOINED_CHARACTERS = 8;
const MAX_VALUE_CHARACTERS = 20_000;
const PLAIN_WORD = /^[A-Za-z]+$/;
const PLAIN_WORDS = /^[A-Za-z]+(?: [A-Za-z]+)*$/;
const WORDS = /[\p{L}\p{M}\p{N}]+/gu;
/** Hiding such a value inside a string that holds JSON would break that JSON. */
const JSON_PUNCTUATION = /"\s?:|",\s?"/;
const NAMED = TRAIT.given | TRAIT.surname;

function wordsIn(text: string): string[] {
  return PLAIN_WORDS.test(text) ? text.split(" ") : (text.match(WORDS) ?? []);
}

function matchingOfNameWord(word: string): Matching | undefined {
  if (isWithoutSpaces(word)) return word.length > 1 ? "exact" : undefined;
  return /\p{L}/u.test(word) ? matchingOfPlainName(word) : undefined;
}

function matchingOfPlainName(word: string): Matching | undefined {
  if (word.length < MIN_NAME_CHARACTERS) return undefined;
  const traits = traitsOf(word);
  // "Unknown", "Admin" and "GitHub" stand where names do.
  if (traits !== 0 && !(traits & NAMED))
    return traits & TRAIT.frequent && !(traits & TRAIT.place) ? undefined : "surname";
  if (traits & TRAIT.common) return traits & TRAIT.given ? "givenName" : "surname";
  return traits & (TRAIT.word | TRAIT.place) || word.length === MIN_NAME_CHARACTERS ? "capitalized" : "anyCase";
}

function matchingOfName(name: string): Matching | undefined {
  if (PLAIN_WORD.test(name)) return matchingOfPlainName(name);
  const words = wordsIn(name);
  if (words.length === 1) return matchingOfNameWord(words[0]);
  if (words.every((word) => word.length < 2)) return undefined;
  return words.every((word) => traitsOf(word) & TRAIT.common) ? "capitalized" : "anyCase";
}

function matchingOfOther(kind: string, text: string): Matching | undefined {
  const words = wordsIn(text);
  const length = words.reduce((sum, word) => sum + word.length, 0);
  if (!/\p{L}/u.test(text)) return length >= MIN_NUMBER_DIGITS && /[1-9]/.test(text) ? "anyCase" : undefined;
  if (length < (kind === "username" || isWithoutSpaces(text) ? MIN_NAME_CHARACTERS : MIN_VALUE_CHARACTERS))
    return undefined;
  if (words.every((word) => word.length === 1 || isOrdinaryWord(word)) && !/\d/.test(text))
    return words.length > 1 && length >= MIN_PHRASE_CHARACTERS ? "exact" : undefined;
  return kind === "secret" || (kind === "address" && !/\d/.test(text)) ? "exact" : "anyCase";
}

function isOnlyWord(word: string): boolean {
  return isEverydayWord(traitsOf(word)) && /^\p{Lu}\p{L}{2}/u.test(word) && !TITLES.has(word.toLowerCase());
}

/** "Acme Support" is a team's name, and "Acme" no person's. */
function partsOfName(name: string): string[] {
  const parts = distinctiveParts("name", name);
  if (wordsIn(name).some(isOnlyWord)) return parts.filter((part) => traitsOf(part) & NAMED);
  // A file's name or a handle may run the words together: "AnnOkafor.pdf".
  const joined = wordsIn(parts[0]?.includes(" ") ? parts[0] : name);
  return joined.length === 2 && joined.join("").length >= MIN_JOINED_CHARACTERS ? [...parts, joined.join("")] : parts;
}

/** What may stand for a value elsewhere: a name's parts, a token without its scheme, digits without their spaces. */
function partsOf(kind: string, text: string): string[] {
  if (/^\p{L}*$/u.test(text)) return [];
  if (kind === "name") return partsOfName(text);
  if (kind === "address") return distinctiveParts(kind, text);
  if (kind === "secret") return /^(?:Bearer|Basic|Token) +(\S+)$/i.exec(text)?.slice(1) ?? [];
  if (!/^[A-Z]{0,2}[\d ()+./-]+$/.test(text) || /^-?\d+\.\d+$/.test(text)) return [];
  const national = kind === "phone" ? /^\+\d{1,3}[ .-](.{9,})/.exec(text)?.slice(1) : undefined;
  return [text, ...(national ?? [])].flatMap((number) => [number, wordsIn(number).join("")]).slice(1);
}

/** Whether the detectors find a value wherever it stands, so that nothing is gained by knowing it. */
export function isFoundAnywhere(kind: string, text: string): boolean {
  return kind === "ip" || (kind === "email" && text.indexOf(".", text.indexOf("@") + 1 || text.length) > 0);
}

/**
 * Whether a finding tells who someone is. A date of birth is also the date of other events, and a town that of other
 * places.
 * @param key The name of the key that it stood under.
 */
export function isIdentifying(kind: string, text: string, key: string): boolean {
  if (kind !== "address") return kind !== "birthdate";
  return /\d/.test(text) || (/street|strasse|line$|addr(?:ess)?$/.test(key) && !(traitsOf(text) & TRAIT.place));
}

/** A value and its parts, less those that are too short or too ordinary to be told from other text. */
export function formsOf(kind: string, text: string): Form[] {
  if (kind === "name" && PLAIN_WORD.test(text)) {
    const matching = matchingOfPlainName(text);
    return matching ? [[text, matching]] : [];
  }
  const forms: Form[] = [];
  if (text.length > MAX_VALUE_CHARACTERS || JSON_PUNCTUATION.test(text)) return forms;
  for (const form of [text, ...partsOf(kind, text)]) {
    const matching = kind === "name" ? matchingOfName(form) : matchingOfOther(kind, form);
    if (matching) forms.push([form, matching]);
  }
  return forms;
}

/** A value that the user listed always counts. Only an ordinary word has to keep its capital: "Will", not "will". */
export function matchingOfListed(kind: string, text: string): Matching {
  if (kind === "secret") return "exact";
  return /^\p{Lu}\p{L}*$/u.test(text) && traitsOf(text) & TRAIT.common ? "capitalized" : "anyCase";
}
