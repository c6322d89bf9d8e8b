import type { Finding } from "../../value/marked.ts";
import type { ProtectMode } from "../../value/sealed.ts";
import type { Reach } from "./reach.ts";
import { extentOfWords, foldedWords } from "./words.ts";

/**
 * How a value has to be written to count:
 * - `anyCase`: its words, in any letter case and with any usual separator: `ann-okafor`.
 * - `capitalized`: the same, with a capital first.
 * - `exact`: letter for letter.
 * - `standalone`: the same, and not as a piece of an identifier or a path.
 * - `givenName` and `surname`: an ordinary word, where its capital and its place show that it is a name.
 */
export type Matching = "anyCase" | "capitalized" | "exact" | "standalone" | "givenName" | "surname";

export interface KnownValue {
  text: string;
  kind: string;
  matching: Matching;
  /** Where it is not that of its kind. */
  mode: ProtectMode | undefined;
  /** Of the finding that it comes from, which its occurrences inherit. Default: sure. */
  reach?: Reach;
}

/** Words of a text whose hash is that of a value. */
export interface Place {
  text: string;
  start: number;
  end: number;
  isKey: boolean;
  /** Whether the value may go on after these words. */
  isPartial: boolean;
}

const CONTEXT_CHARACTERS = 24;
/** Other separators and accents make a value at most this much longer than its words in a text. */
const MAX_LENGTH_RATIO = 4;
/** Shorter words are a value only with its punctuation: `1` is not `::1`, and `C` is not `C++`. */
const MIN_WORDS_ALONE_CHARACTERS = 5;
const CAPITAL = /^[^\p{Ll}]/u;
/** What joins the words of a name in a URL or a file's name, and the digits of a phone number. */
const USUAL_SEPARATOR = /^(?:[\s_.+'’-]|\. | ?[()/-] ?|[ \t]*\r?\n[ \t>]*| +)$/;
const SEPARATORS = /[^\p{L}\p{M}\p{N}]+/gu;
const SENTENCE_START = /(?:^|[.!?:\n"“([>*•-])\s*$/;
const TITLE_BEFORE = /\b(?:Mrs?|Ms|Dr|Prof)\.? $/;
const GREETING_BEFORE = /\b(?:Dear|Hi|Hello|Hey|Thanks|Ask|Call|Tell|For|To|From|With|And|But|If|When) $/;
/** "Will you", "Mark the", "Bill me". */
const OBJECT_AFTER =
  /^ (?:I|you|we|he|she|it|they|me|us|them|the|an?|this|that|these|those|my|your|our|all|as|be|not)\b/;
const MONTH = /^(?:jan|mar|apr|april|may|jun|june|jul|aug|august|sep)$/i;

/** Whether an ordinary word is used as a name here: "ask Will", but not "we will", "Will you" or "Last Will". */
function isUsedAsName(matching: Matching, { text, start, end, isKey }: Place): boolean {
  if (!/^\p{Lu}\p{Ll}/u.test(text.slice(start, end))) return false;
  if (end - start === text.length) return matching === "givenName";
  if (isKey) return false;
  const before = text.slice(Math.max(0, start - CONTEXT_CHARACTERS), start);
  const after = text.slice(end, end + CONTEXT_CHARACTERS);
  if (TITLE_BEFORE.test(before) || /^['’]s\b/.test(after)) return true;
  if (/^(?: \p{Lu}\p{Ll}|[-_]\w)/u.test(after)) return false;
  if (SENTENCE_START.test(before)) return matching === "givenName" && !OBJECT_AFTER.test(after);
  return GREETING_BEFORE.test(before) || !/(?:\p{Lu}\p{Ll}+ |\w[-_])$/u.test(before);
}

function isInDate({ text, start, end }: Place): boolean {
  if (end - start > 6 || !MONTH.test(text.slice(start, end))) return false;
  const before = text.slice(Math.max(0, start - CONTEXT_CHARACTERS), start);
  return (
    /^[ /.-]{1,2}\d/.test(text.slice(end, end + 3)) || /(?:\d[ /-]|\b(?:in|since|until|of|last|next) )$/.test(before)
  );
}

/** Whether digits are only the fraction or the whole part of a decimal number. */
function isInNumber({ text, start, end }: Place): boolean {
  if (text[start - 1] !== "." && text[end] !== ".") return false;
  return /^\d\.\d/.test(text.slice(Math.max(0, start - 2), start + 1)) || /^\d\.\d/.test(text.slice(end - 1, end + 2));
}

/** Words that stand in two cells or two strings are not one value. */
function hasSameWords(written: string, value: string): boolean {
  if (written === value) return true;
  if (value.length > written.length * MAX_LENGTH_RATIO) return false;
  if (foldedWords(written) !== foldedWords(value)) return false;
  const isUsual = (separator: string): boolean => separator !== "\t" && USUAL_SEPARATOR.test(separator);
  return (written.match(SEPARATORS) ?? []).every((separator) => isUsual(separator) || value.includes(separator));
}

function isInIdentifier({ text, start, end }: Place): boolean {
  return (
    /(?:[_/\\]|\w\.)$/.test(text.slice(Math.max(0, start - 2), start)) ||
    /^(?:[_\\]|[./]\w)/.test(text.slice(end, end + 2))
  );
}

function fitsPlace({ matching, text }: KnownValue, written: string, place: Place): boolean {
  if (matching === "givenName" || matching === "surname") return isUsedAsName(matching, place);
  if (matching === "standalone") return text.includes(written.normalize()) && !isInIdentifier(place);
  return matching !== "capitalized" || CAPITAL.test(written);
}

/** The span of a value at a place, with the punctuation at its ends, or `undefined` if it doesn't stand there. */
export function spanOf(value: KnownValue, place: Place): Finding | undefined {
  const { text, isPartial } = place;
  const { kind, mode, matching } = value;
  let { start, end } = place;
  const written = text.slice(start, end);
  const [wordsStart, wordsEnd] = written === value.text && !isPartial ? [0, end - start] : extentOfWords(value.text);
  const words = value.text.slice(wordsStart, wordsEnd);
  if (isPartial && text.startsWith(words, start)) end = start + words.length;
  else if (matching === "exact" ? written.normalize() !== words.normalize() : !hasSameWords(written, words))
    return undefined;
  if (!fitsPlace(value, written, place) || isInDate(place) || isInNumber(place)) return undefined;
  if (words.length === value.text.length) return { kind, mode, start, end };
  // A quote or a backslash beside the words may belong to the JSON around them.
  const lead = value.text.slice(0, wordsStart).replace(/^.*["\\\s]/s, "");
  const [trail] = value.text.slice(wordsEnd).split(/["\\\s]/);
  const [hasLead, hasTrail] = [text.endsWith(lead, start), text.startsWith(trail, end)];
  if (words.length < MIN_WORDS_ALONE_CHARACTERS && !(hasLead && hasTrail)) return undefined;
  return { kind, mode, start: start - (hasLead ? lead.length : 0), end: end + (hasTrail ? trail.length : 0) };
}
