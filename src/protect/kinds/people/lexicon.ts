import { ENTRIES, TRAIT } from "./lexicon.generated.ts";
import { isAsciiLetter } from "./patterns.ts";

/**
 * What the lists say of a word, as bits:
 * - `given` and `surname`: someone is called so.
 * - `popular`: it is a given name in several languages.
 * - `word`: a dictionary has it, even if it is better known as a name ("frank").
 * - `common`: it is mostly written in lower case, in some language ("will", "factura").
 * - `basic`: it is among the few hundred commonest words ("the", "will").
 * - `place`: a town, region, country or language. Several words are looked up as one ("New York").
 * - `frequent`: it is often written with a capital: a well-known name, brand or place, or a German noun.
 */
export { TRAIT };

const LIGATURES: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i" };
const ASCII = /^[ -~]*$/;
const MAX_WORD_LENGTH = 40;
const LETTERS = 26;
const LOWER_A = 0x61;

/** By their first two letters. A text needs few of them, so each is decoded when it is first asked for. */
const sections = new Array<Map<string, number> | undefined>(LETTERS * LETTERS).fill(undefined);

/** In lower case, without accents, spaces or punctuation. */
export function spellingOf(text: string): string {
  let at = 0;
  let lowerCaseBit = 0x20;
  for (; at < text.length && isAsciiLetter(text.charCodeAt(at)); at++) lowerCaseBit &= text.charCodeAt(at);
  if (at === text.length) return lowerCaseBit ? text : text.toLowerCase();
  const lower = text.toLowerCase();
  if (ASCII.test(lower)) return lower.replace(/['. -]/g, "");
  return lower
    .normalize("NFD")
    .replace(/[ßæœøłđı]/g, (letter) => LIGATURES[letter])
    .replace(/[\p{M}'’. -]/gu, "");
}

/** The line `anCn1Da33` holds "ann" and "anna": the length shared with the entry before (A is 0), the rest, the traits. */
function decodeSection(prefix: string): Map<string, number> {
  const section = new Map<string, number>();
  const start = ENTRIES.indexOf(`\n${prefix}`);
  if (start < 0) return section;
  let spelling = prefix;
  for (const entry of ENTRIES.slice(start, ENTRIES.indexOf("\n", start + 1)).matchAll(/([A-Z])([a-z]*)(\d+)/g)) {
    spelling = spelling.slice(0, entry[1].charCodeAt(0) - 65) + entry[2];
    section.set(spelling, Number(entry[3]));
  }
  return section;
}

/** The `TRAIT` bits of a word in any letter case, or 0 if no list has it. */
export function traitsOf(word: string): number {
  return word.length > MAX_WORD_LENGTH ? 0 : traitsOfSpelling(spellingOf(word));
}

/** `traitsOf` a word that `spellingOf` gave. */
export function traitsOfSpelling(spelling: string): number {
  if (spelling.length < 2) return 0;
  const first = spelling.charCodeAt(0) - LOWER_A;
  const second = spelling.charCodeAt(1) - LOWER_A;
  if (first >>> 0 >= LETTERS || second >>> 0 >= LETTERS) return 0;
  const index = first * LETTERS + second;
  sections[index] ??= decodeSection(spelling.slice(0, 2));
  return sections[index].get(spelling) ?? 0;
}

/** Whether a word, in any letter case, has a meaning besides being a name: "will", "Rose", "rechnung". */
export function isOrdinaryWord(word: string): boolean {
  return (traitsOf(word) & (TRAIT.word | TRAIT.common)) !== 0;
}
