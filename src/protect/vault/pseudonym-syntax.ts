import { fitsAt, matchAt } from "../../text/patterns.ts";

/** The digits of a keyed pseudonym: 64 bits in decimal, which takes fewer tokens than hex. Counters never get there. */
export const KEYED_DIGITS = 20;
/** How far back the start of a pseudonym depends on the text. */
export const LOOK_BEHIND = 32;

/** Markdown puts a backslash before an underscore, and each JSON string around it doubles that. */
const UNDERSCORE = String.raw`\\{0,8}_`;
/** A backslash escape, percent-encoding, or the end of a terminal's colour code. */
const ESCAPE = String.raw`\\[bfnrt]|\\u[\da-f]{4}|%(?:25){0,2}[\da-f]{2}|\[[\d;]{0,20}[mK]`;
/** A pseudonym is a word of its own: `_EMAIL_1_` and `%20EMAIL_1` hold one, and `MY_EMAIL_1` doesn't. */
const START = String.raw`(?:(?<![a-z\d](?:${UNDERSCORE})?)|(?<=(?:${ESCAPE})(?:${UNDERSCORE})?))`;
const END = String.raw`(?!_?[a-z\d])`;
const AT_START = new RegExp(START, "iy");
const AT_END = new RegExp(END, "iy");
const PSEUDONYM = /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)*_\d{1,20}$/;

export const canStartAt = (text: string, at: number): boolean => fitsAt(AT_START, text, at);
export const canEndAt = (text: string, at: number): boolean => fitsAt(AT_END, text, at);

export const isPseudonym = (text: string): boolean => text.length <= 80 && PSEUDONYM.test(text);

/** `employee-id` gives `EMPLOYEE_ID`. */
export function labelOf(kind: string): string {
  const words =
    kind
      .slice(0, 40)
      .toUpperCase()
      .match(/[A-Z\d]+/g) ?? [];
  return (/^[A-Z]/.test(words[0] ?? "") ? words : ["VALUE", ...words]).join("_");
}

export function partsOf(pseudonym: string): { label: string; digits: string } {
  const cut = pseudonym.lastIndexOf("_");
  return { label: pseudonym.slice(0, cut), digits: pseudonym.slice(cut + 1) };
}

const SPELLING_SUFFIX = "_SPELLING";

/** The label of an entry that only keeps a later spelling of a unified value known. No model is shown it. */
export const spellingLabelOf = (label: string): string => label + SPELLING_SUFFIX;

/** The name of the built-in kind whose values have this label, if there is such a kind. */
export const kindNameOf = (label: string): string =>
  (label.endsWith(SPELLING_SUFFIX) ? label.slice(0, -SPELLING_SUFFIX.length) : label).toLowerCase();

export const isKeyed = (pseudonym: string): boolean => partsOf(pseudonym).digits.length === KEYED_DIGITS;

/** A pseudonym as it was written, less its escapes. */
export const spellingOf = (written: string): string => written.replaceAll("\\", "");

/** Matches each start of a pseudonym with this label, and a whole one that more text could extend or assign to. */
function beginningsOf(label: string): string {
  const digits = String.raw`(?:\d{1,${KEYED_DIGITS}}(?:_|\\{0,8}| ?(?:[=:] ?)?))?`;
  const nested = [...`${label.slice(1)}_`].reduceRight(
    (rest, char) => (char === "_" ? String.raw`\\{0,8}(?:_${rest})?` : `(?:${char}${rest})?`),
    digits,
  );
  return label[0] + nested;
}

/** Finds words in a text that may come in chunks. */
export interface WordSyntax {
  next(text: string, from: number): RegExpExecArray | null;
  /** Where the end of a text begins to depend on what follows it. */
  undecidedFrom(text: string, from: number): number;
}

export const STAND_IN_DIGITS = 12;
export const STAND_IN = new RegExp(String.raw`SECRET\\?_\d{${STAND_IN_DIGITS}}`, "g");

/** Stand-ins are restored only in whole arguments. */
export const STAND_IN_SYNTAX: WordSyntax = {
  next: (text, from) => matchAt(STAND_IN, text, from),
  undecidedFrom: (text) => text.length,
};

/** Recognizes the pseudonyms of some labels, in any letter case. */
export class PseudonymSyntax implements WordSyntax {
  private readonly complete: RegExp;
  private readonly unfinished: RegExp;

  constructor(labels: Iterable<string>) {
    const either = (form: (label: string) => string): string => [...labels].map(form).join("|") || "(?!)";
    const names = either((label) => label.replaceAll("_", UNDERSCORE));
    this.complete = new RegExp(String.raw`${START}(?:${names})${UNDERSCORE}\d{1,${KEYED_DIGITS}}${END}`, "gi");
    this.unfinished = new RegExp(`${START}(?:${either(beginningsOf)})$`, "gi");
  }

  next(text: string, from: number): RegExpExecArray | null {
    return matchAt(this.complete, text, from);
  }

  undecidedFrom(text: string, from: number): number {
    return matchAt(this.unfinished, text, Math.max(from, text.length - 256))?.index ?? text.length;
  }
}
