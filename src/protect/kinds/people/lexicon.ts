import { isDigit } from "../../../text/patterns.ts";
import { codeAt } from "../../../value/code-at.ts";
import { extendHash, hashOfText } from "../../tagger/hash.ts";
import { HashTable } from "../../tagger/hash-table.ts";
import { COMBINATIONS, ENTRIES, TRAIT } from "./lexicon.generated.ts";
import { scriptMarkOf, spellingOf } from "./spelling.ts";

/**
 * What the lists say of a word, as bits:
 * - `given` and `surname`: someone is called so.
 * - `popular`: it is a given name in several languages, or a well-known surname.
 * - `word`: a dictionary has it, even if it is better known as a name ("frank").
 * - `common`: it is mostly written in lower case, in some language ("will", "factura").
 * - `basic`: it is among the few hundred commonest words ("the", "will").
 * - `place`: a town, region, country or language. Several words are looked up as one ("New York").
 * - `notable`: the place is known abroad.
 * - `lowerCase`: a tokenizer has it in lower case.
 * - `everyday`: it is among the common words of some language, even if that writes it with a capital.
 * - `thing`: a firm, a brand, a product or a team. Several words are looked up as one here too.
 * - `frequent`: it is often written with a capital: a well-known name, brand or place, or a German noun.
 */
export { spellingOf, TRAIT };

/** Someone is called so. */
export const NAMED = TRAIT.given | TRAIT.surname;
/** The traits of a word that means something besides a person. */
export const OTHER_MEANING = TRAIT.word | TRAIT.common | TRAIT.place | TRAIT.thing;
const PROPER_NOUN = NAMED | TRAIT.popular | TRAIT.place | TRAIT.thing | TRAIT.notable;
const MAX_WORD_LENGTH = 40;
/** Nearly every entry has a letter of its own, and a table has room for twice what it expects. */
const MIN_ENTRY_CHARS = 3;
const LETTERS = 26;
const ZERO = 0x30;
const UPPER_A = 0x41;
const LOWER_A = 0x61;
const LOWER_CASE_BIT = 0x20;

/** By their first two letters. A text needs few of them, so each is decoded when it is first asked for. */
const sections = new Array<HashTable | undefined>(LETTERS * LETTERS).fill(undefined);

/** The line `anCn1Da33` holds "ann" and "anna": the length shared with the entry before (A is 0), the rest, its combination of traits. */
function decodeSection(prefix: string): HashTable {
  const start = ENTRIES.indexOf(`\n${prefix}`);
  if (start < 0) return new HashTable(0);
  const end = ENTRIES.indexOf("\n", start + 1);
  const table = new HashTable(Math.ceil((end - start) / MIN_ENTRY_CHARS));
  /** The hash of each start of the entry at hand, by its length. */
  const hashes = [0, hashOfText(prefix[0]), hashOfText(prefix)];
  for (let at = start + 1 + prefix.length; at < end;) {
    let length = ENTRIES.charCodeAt(at++) - UPPER_A;
    for (; ENTRIES.charCodeAt(at) >= LOWER_A; length++)
      hashes[length + 1] = extendHash(hashes[length], ENTRIES.charCodeAt(at++));
    let combination = 0;
    while (isDigit(ENTRIES.charCodeAt(at))) combination = 10 * combination + ENTRIES.charCodeAt(at++) - ZERO;
    table.set(hashes[length], COMBINATIONS[combination]);
  }
  return table;
}

/** @param hash That of the text in lower case. */
function entryOf(text: string, hash = hashOfText(text)): number {
  if (text.length < 2) return 0;
  const first = (codeAt(text, 0) | LOWER_CASE_BIT) - LOWER_A;
  const second = (codeAt(text, 1) | LOWER_CASE_BIT) - LOWER_A;
  if (first >>> 0 >= LETTERS || second >>> 0 >= LETTERS) return 0;
  const index = first * LETTERS + second;
  sections[index] ??= decodeSection(text.slice(0, 2).toLowerCase());
  return sections[index].bitsOf(hash);
}

/** The `TRAIT` bits of a word in any letter case, or 0 if no list has it. */
export function traitsOf(word: string): number {
  const { length } = word;
  if (length > MAX_WORD_LENGTH) return 0;
  // Most words are of ASCII letters, and are hashed without making their spelling.
  let hash = 0;
  for (let at = 0; at < length; at++) {
    const letter = codeAt(word, at) | LOWER_CASE_BIT;
    if ((letter - LOWER_A) >>> 0 >= LETTERS) return traitsOfSpelling(spellingOf(word), scriptMarkOf(word));
    hash = extendHash(hash, letter);
  }
  return entryOf(word, hash);
}

/** `traitsOf` a word, given its `spellingOf` and its `scriptMarkOf`. */
export function traitsOfSpelling(spelling: string, scriptMark = ""): number {
  const traits = entryOf(spelling + scriptMark);
  // A foreign name is mostly spelled by its sound.
  return traits !== 0 || scriptMark === "" ? traits : entryOf(spelling) & PROPER_NOUN;
}

/** Whether a word, in any letter case, has a meaning besides being a name: "will", "Rose", "rechnung". */
export function isOrdinaryWord(word: string): boolean {
  return (traitsOf(word) & (TRAIT.word | TRAIT.common)) !== 0;
}
