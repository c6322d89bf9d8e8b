import type { Kind } from "../../options.ts";

export type Report = (start: number, end: number, isGuess?: boolean) => void;

/**
 * The keys that name a kind. `certain` and `possible` are alternatives of a regular expression, matched against the
 * last words of a key, joined and in lower case: `firstname` fits `userFirstName` and `FIRST_NAMES_2`.
 */
export interface KeyTerms {
  /** The value is sensitive, whatever it is. */
  certain: string;
  /** The key has other meanings too, so the value must resemble the kind. */
  possible: string;
  resembles(text: string): boolean;
  /** Values that are not of this kind under any key. */
  rejects?(text: string): boolean;
  /** Keys that only hint at the kind, as lower-case words with spaces between, and the values that bear them out. */
  cue?: { fits(phrase: string): boolean; accepts(text: string): boolean };
  /** Keys that only seem to fit, as lower-case words with spaces between. */
  except?: RegExp;
  /** The members of an object under such a key that hold the sensitive value, by their joined words. */
  members?: { certain?: RegExp; possible?: RegExp };
  /**
   * The certain `terms` that also name a business record. In an object under one, a member is sensitive if it `holds`
   * the value by its name, or if `cue` accepts its value and its name is not among those that `never` do. A string
   * under one is not, if it is a `status`.
   */
  records?: { terms: RegExp; holds: RegExp; never: RegExp; status: RegExp };
}

export interface Detector {
  kind: Kind;
  keys: KeyTerms;
  /** `find` runs on a text that has any of these clues. */
  clues?: number;
  /** Reports every span of this kind, in time linear in the text. */
  find?(text: string, report: Report, clues: number): void;
  /** Fits the commonest texts that are one such value and nothing else, which then need no scan. */
  whole?: RegExp;
}

/** Each match of a global expression that can't match nothing. Unlike `matchAll`, it doesn't copy the expression. */
export function eachMatch(pattern: RegExp, text: string, visit: (match: RegExpExecArray, end: number) => void): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) visit(match, pattern.lastIndex);
}

/** The stretch before a candidate in which its context is looked for. */
export function leadIn(text: string, start: number): string {
  return text.slice(Math.max(0, start - 48), start);
}

export function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}
