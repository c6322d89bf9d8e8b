// Reads an address backwards, from its town or its street. Commas and line breaks cut it into parts, and a part is
// made of capitalized words, numbers and the words of addresses. The address starts with the earliest part that has a
// number or such a word, so the name above it stays out:
//
//   "to Ann Lee, Rose Cottage, Church Lane, Helmsley, | YO62 5AD"    starts at "Rose Cottage"

import { matchAt } from "../../../text/patterns.ts";
import { anyOf, capitalized, setOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { TRAIT, traitsOf } from "./lexicon.ts";
import { latinPattern } from "./patterns.ts";
import { startsSentence } from "./sentence.ts";

const MAX_PARTS = 7;
/** A district, a town and a county may stand between a street and its postcode. */
const MAX_PLAIN_PARTS = 3;
const MAX_PART_WORDS = 9;
/** The "Tweede Jan" of "Tweede Jan Steenstraat". */
const MAX_NAME_WORDS = 4;

const wordsOfParts = derived(({ addresses: lists }) => ({
  units: setOf(lists.units, lists.sides, ["km"]),
  openers: setOf(lists.typesAfterNumber, lists.typesFirst, lists.sitesBefore, lists.boxes),
  closers: setOf(lists.typesLast, lists.weakTypesLast, lists.sitesAfter),
  sites: setOf(lists.sitesAfter),
  boxes: setOf(lists.boxes.map(capitalized)),
  links: setOf(lists.links, lists.innerLinks, lists.weakLinks, lists.numberSigns),
  numberSigns: setOf(lists.numberSigns),
  beforeTown: setOf(lists.beforeTown),
  noNumber: setOf(lists.noNumber),
  everyday: setOf(lists.everyday),
  abbreviations: setOf(lists.abbreviations),
  firstWords: setOf(lists.firstWords.map(capitalized)),
  dates: setOf(lists.dates),
  doubtfulDates: setOf(lists.doubtfulDates),
  ending: new RegExp(`${anyOf(lists.endings, lists.weakEndings)}$`),
  shortEnding: new RegExp(`${anyOf(lists.endings.filter((ending) => ending.endsWith(".")))}$`),
  label: new RegExp(`${anyOf(lists.nouns)}|${anyOf(lists.labels)}$`, "i"),
  beforeDate: new RegExp(String.raw`(?:\d\.?|\b${anyOf(lists.beforeDate)}) $`),
  beforeNoun: new RegExp(String.raw`\b${anyOf(lists.beforeNoun)} $`, "i"),
}));

const WORD_BEFORE = latinPattern(
  String.raw`(?<=(?:^|[\s"“(:>])([\p{L}\d#'’](?:[\p{L}\p{M}\d.'’/º°ª#-]|,(?=\d)){0,39}))`,
  "y",
);
const BREAK_BEFORE = /(?<=(,? {0,2}\r?\n[ \t>]{0,8}|, {0,2}| [-–·|] ))/y;
const CAPITALIZED = latinPattern(String.raw`^(?:[a-z]{0,4}['’])?\p{Lu}`, "");
const ABBREVIATION = /^(?:.{1,4}|.*\..*)\.$/;

type WordKind = "number" | "unit" | "opener" | "closer" | "link" | "name" | "other";

interface Word {
  text: string;
  start: number;
  kind: WordKind;
}

function kindOf(word: string, languages: Words): WordKind {
  const known = wordsOfParts(languages);
  const isNumber = /^[A-Z]{0,2}-?#?\d/.test(word) || known.noNumber.has(word);
  if (isNumber) return /[A-Za-z]\.$|\d{3}\.$/.test(word) ? "other" : "number";
  const lower = word.toLowerCase();
  const bare = lower.replace(/\.$/, "");
  const isCapitalized = CAPITALIZED.test(word);
  const isAbbreviation = ABBREVIATION.test(word) || known.abbreviations.has(bare) || known.shortEnding.test(lower);
  if (lower !== bare && !isAbbreviation) return "other";
  if (isCapitalized && known.closers.has(bare) && !(known.units.has(bare) || known.openers.has(bare))) return "closer";
  if (known.links.has(word.replace(/\.$/, ""))) return "link";
  if (known.units.has(bare)) return "unit";
  if (/^p\.?o$/.test(bare)) return "opener";
  if (known.openers.has(lower) || known.openers.has(bare)) return "opener";
  if (!isCapitalized || known.dates.has(bare)) return "other";
  const isListed = traitsOf(bare) & (TRAIT.surname | TRAIT.place | TRAIT.common);
  return known.ending.test(bare) && !isListed ? "closer" : "name";
}

/** The words before a place that may be of an address, in their order. */
function wordsBefore(text: string, end: number, languages: Words): Word[] {
  const known = wordsOfParts(languages);
  const words: Word[] = [];
  for (let at = end; words.length < MAX_PART_WORDS;) {
    const written = matchAt(WORD_BEFORE, text, at)?.[1];
    if (written === undefined) break;
    const start = at - written.length;
    words.unshift({ text: written, start, kind: kindOf(written, languages) });
    if (text[start - 1] !== " ") break;
    at = start - 1;
  }
  // A French or Spanish street is often in lower case after its type: "chemin du bois joli".
  const type = words.findLastIndex((word) => word.kind === "opener" && !known.everyday.has(word.text));
  const isInStreet =
    type >= 0 && words.length - type <= 5 && !words.slice(type).some((word) => word.text.endsWith("."));
  const stop = words.slice(0, isInStreet ? type : words.length).findLastIndex((word) => word.kind === "other");
  return words.slice(stop + 1);
}

/** Whether a capital says nothing, since the word opens a sentence or is a German noun before a street. */
function isOnlyCapitalized(text: string, { text: word, start }: Word, languages: Words): boolean {
  const known = wordsOfParts(languages);
  if (known.label.test(word)) return true;
  if (known.firstWords.has(word) || word.endsWith(".")) return false;
  const before = text.slice(Math.max(0, start - 6), start);
  if (known.doubtfulDates.has(word.toLowerCase()) && known.beforeDate.test(before)) return true;
  const traits = traitsOf(word);
  if (startsSentence(text, start)) return (traits & TRAIT.common) !== 0 && !/[\n:]\s*$/.test(before);
  return known.beforeNoun.test(before) && !/er?$/.test(word);
}

/** The index of the first word of the name that ends before `index`. */
function startOfName(text: string, words: Word[], index: number, languages: Words): number {
  const known = wordsOfParts(languages);
  let first = index;
  for (let at = index - 1; at >= 0 && index - at <= MAX_NAME_WORDS; at--) {
    const word = words[at];
    if (word.kind === "link") continue;
    if (word.kind === "number" || isOnlyCapitalized(text, word, languages)) break;
    first = at;
    if (known.firstWords.has(word.text)) break;
  }
  return first;
}

interface Part {
  /** Where its share of an address starts. */
  start: number;
  /** Whether nothing else stands between that and the break before it. */
  isWhole: boolean;
  hasNumber: boolean;
  /** Whether it has a word for a street, a building or a flat. */
  isMarked: boolean;
  /** Whether it has a name or a type of street, and not only "12" or "2nd floor". */
  isNamed: boolean;
}

function isMark(words: Word[], index: number, languages: Words): boolean {
  const known = wordsOfParts(languages);
  const { kind, text } = words[index];
  const [previous, next] = [words[index - 1], words[index + 1]];
  if (kind === "closer") return previous !== undefined || !known.closers.has(text.toLowerCase().replace(".", ""));
  if (kind === "opener") return next !== undefined || previous?.kind === "name" || known.boxes.has(text);
  if (kind !== "unit") return false;
  if (next?.kind === "number" || previous?.kind === "number" || next?.text.length === 1) return true;
  return !known.everyday.has(text) && (CAPITALIZED.test(text) || words.length === 1);
}

function partBefore(text: string, end: number, languages: Words): Part | undefined {
  const known = wordsOfParts(languages);
  const words = wordsBefore(text, end, languages);
  const mark = words.findIndex((_, index) => isMark(words, index, languages));
  const number = words.findIndex(({ kind }) => kind === "number");
  const isAfterLink =
    words[number - 1]?.kind === "link" && !known.numberSigns.has(words[number - 1].text.replace(".", ""));
  const isNumberFirst =
    number >= 0 &&
    (mark < 0
      ? number < words.length - 1 || isAfterLink
      : number < mark && !known.beforeTown.has(words[mark - 1].text));
  let first = isNumberFirst ? number : mark;
  if (first < 0) first = startOfName(text, words, number < 0 ? words.length : number, languages);
  else if (!isNumberFirst && (words[mark].kind === "closer" || known.closers.has(words[mark].text.toLowerCase())))
    first = startOfName(text, words, mark, languages);
  const own = words.slice(first);
  if (own.length === 0 || (mark < 0 && own.some((word) => known.doubtfulDates.has(word.text.toLowerCase()))))
    return undefined;
  const { start } = own[0];
  return {
    start,
    isWhole: matchAt(BREAK_BEFORE, text, start) !== null,
    hasNumber: number >= 0,
    isMarked: mark >= 0,
    isNamed: own.some(({ kind, text }) => kind !== "number" && kind !== "unit" && kind !== "link" && text.length > 1),
  };
}

function partAcrossBreak(text: string, start: number, languages: Words): Part | undefined {
  const gap = matchAt(BREAK_BEFORE, text, start)?.[1];
  return gap === undefined ? undefined : partBefore(text, start - gap.length, languages);
}

/** Where an address starts, given the start of its street: a flat, a building or an estate may come first. */
export function startBeforeStreet(text: string, streetStart: number, languages: Words): number {
  const known = wordsOfParts(languages);
  let start = streetStart;
  if (text[start - 1] === " " && !matchAt(BREAK_BEFORE, text, start)) {
    const words = wordsBefore(text, start - 1, languages);
    const isNumber = /\d/.test(text[start]);
    const isOpened = kindOf(/^\S*/.exec(text.slice(start, start + 20))?.[0] ?? "", languages) === "opener";
    const mark = words.findIndex(
      (word, at) => word.kind !== "closer" && (isMark(words, at, languages) || word.kind === "unit"),
    );
    if (mark >= 0 && !known.everyday.has(words[mark].text)) start = words[mark].start;
    else if (!isNumber && !isOpened) start = words[startOfName(text, words, words.length, languages)]?.start ?? start;
  }
  for (let count = 0; count < MAX_PARTS; count++) {
    const part = partAcrossBreak(text, start, languages);
    if (
      !part?.isMarked ||
      isNameLikeStreet(text.slice(part.start, start), languages) ||
      (part.hasNumber && part.isNamed && isAfterTown(text, start))
    )
      break;
    start = part.start;
  }
  return start;
}

/** "Poppy Lane" on the line before a street is who lives there. */
function isNameLikeStreet(line: string, languages: Words): boolean {
  const known = wordsOfParts(languages);
  const [, first, second] = /^(\p{L}+) (\p{L}+)\W*$/u.exec(line) ?? [];
  return (
    second !== undefined &&
    !known.sites.has(second.toLowerCase()) &&
    (traitsOf(first) & TRAIT.given) !== 0 &&
    (traitsOf(second) & TRAIT.surname) !== 0
  );
}

/** In a list of addresses, what stands before a street is the end of another one. */
function isAfterTown(text: string, start: number): boolean {
  return /\d{4}\D*$|\d[A-Z]{2}\W*$/.test(text.slice(Math.max(0, start - 30), start)) && text[start - 1] === "\n";
}

export interface Lines {
  start: number;
  /** What shows them to be an address: a word for a street or a building, a name with a number, or only names. */
  sign: "word" | "number" | "none";
}

/** The lines of an address that stand before its postcode, or before its town and postcode. */
export function linesBefore(text: string, end: number, languages: Words): Lines | undefined {
  let lines: Lines | undefined;
  let plainParts = 0;
  let needsName = false;
  let part =
    partAcrossBreak(text, end, languages) ?? (text[end - 1] === " " ? partBefore(text, end - 1, languages) : undefined);
  for (let count = 0; part !== undefined && count < MAX_PARTS; count++) {
    const { start, isMarked, hasNumber, isNamed } = part;
    const isStreet = isNamed && (hasNumber || needsName);
    if (isMarked || isStreet)
      lines = { start, sign: (isMarked && isNamed) || lines?.sign === "word" ? "word" : "number" };
    else if (!hasNumber && ++plainParts > MAX_PLAIN_PARTS) break;
    else if (!hasNumber && (lines === undefined || (lines.sign === "none" && !isPersonAt(text, start))))
      lines = { start, sign: "none" };
    if (isStreet && lines) return { ...lines, start: startBeforeStreet(text, start, languages) };
    needsName = hasNumber && !isMarked;
    part = part.isWhole ? partAcrossBreak(text, start, languages) : undefined;
  }
  return lines;
}

function isPersonAt(text: string, start: number): boolean {
  const [first, second] = text
    .slice(start, start + 40)
    .split(/[,\n]/)[0]
    .split(" ");
  return second !== undefined && ((traitsOf(first) & TRAIT.given) | (traitsOf(second) & TRAIT.surname)) !== 0;
}
