import { spellingOf, TRAIT, traitsOf } from "./lexicon.ts";
import { NAME_SUFFIXES, PARTICLES, TITLES } from "./vocabulary.ts";

const MIN_PART_LENGTH = 3;
const MAX_VALUE_LENGTH = 200;
const WORD = /\p{L}[\p{L}\p{M}]*(?:['’-]\p{L}[\p{L}\p{M}]+)*/gu;
const PLAIN_NAME = /^[A-Za-z]+(?: [A-Za-z]+)*$/;
const AROUND_NAMES = new Set([...TITLES, ...PARTICLES, ...NAME_SUFFIXES]);
/** Postcodes with letters, and ZIP+4. Five digits alone may be any number. */
const DISTINCTIVE_POSTCODE = /\b(?:[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|[A-Z]\d[A-Z] \d[A-Z]\d|\d{5}-\d{4})\b/g;

/** Whether a word, in any letter case, has a meaning besides being a name: "will", "Rose", "rechnung". */
export function isOrdinaryWord(word: string): boolean {
  return (traitsOf(word) & (TRAIT.word | TRAIT.common)) !== 0;
}

/** An everyday word that no one is called. A rare word may be a surname that the lists lack: "Quill". */
export function isEverydayWord(traits: number): boolean {
  return (traits & (TRAIT.given | TRAIT.surname | TRAIT.common | TRAIT.frequent)) === (TRAIT.common | TRAIT.frequent);
}

function isDistinctive(word: string): boolean {
  const traits = traitsOf(word);
  return word.length >= MIN_PART_LENGTH && !isEverydayWord(traits);
}

function partsOfName(name: string): string[] {
  const parts: string[] = [];
  const words: string[] = [];
  for (const word of PLAIN_NAME.test(name) ? name.split(" ") : (name.match(WORD) ?? [])) {
    if (AROUND_NAMES.has(spellingOf(word))) continue;
    if (word.length > 1) words.push(word);
    if (isDistinctive(word)) parts.push(word);
    if (word.includes("-")) parts.push(...word.split("-").filter(isDistinctive));
  }
  if (words.length > 1) parts.unshift(name.includes(",") ? `${words[1]} ${words[0]}` : `${words[0]} ${words.at(-1)}`);
  return parts;
}

function partsOfAddress(address: string): string[] {
  const line = address
    .split(/[,\n]/)
    .find((part) => /\p{L}{3}/u.test(part) && !/^\s*(?:apt|suite|unit|flat)\b/i.test(part));
  const street = (line ?? "").trim();
  const hasNumber = /\d/.test(address) && !/^\d{5}\b.*\D$/.test(address.includes(",") ? "" : street);
  const streetName = street.replace(/^\d+\w?\s+|\s+\d.*$/g, "");
  const isRare = streetName.includes(" ") || (streetName.length > 7 && traitsOf(streetName) === 0);
  const streets = hasNumber && !(traitsOf(streetName) & TRAIT.place) ? [street, isRare ? streetName : ""] : [];
  return [...streets.filter((part) => part.length > 5), ...(address.match(DISTINCTIVE_POSTCODE) ?? [])];
}

/**
 * The parts of a name or an address that are worth hiding on their own, without the value itself. "Dr. Ann B. Okafor"
 * gives "Ann Okafor", "Ann" and "Okafor", and "1 Elm St, Boston" gives "1 Elm St" and "Elm St". A part may be an
 * ordinary word too ("Will"), which is then a name only where its capital says so.
 */
export function distinctiveParts(kind: string, value: string): string[] {
  if (value.length > MAX_VALUE_LENGTH || (kind !== "name" && kind !== "address")) return [];
  const parts = kind === "name" ? partsOfName(value) : partsOfAddress(value);
  return parts.filter((part, index) => part !== value && parts.indexOf(part) === index);
}
