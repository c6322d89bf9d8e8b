import type { Extent, LabelledValue, Meaning } from "../../text/labels/label.ts";
import type { LabelSearch } from "../../text/labels/search.ts";
import type { Span } from "../../text/spans.ts";
import type { Judgement } from "../../value/marked.ts";
import type { Matching } from "../known/occurrence.ts";
import type { Words } from "../languages/words.ts";

export type Report = (start: number, end: number, judgement?: Judgement) => void;

/** What the user has chosen. */
export interface FindSettings {
  isThorough: boolean;
  /** The words of the chosen languages. */
  words: Words;
}

/**
 * The English keys that name a kind. Those of other languages are read as these, by the lists in `KeyWords`.
 * `certain` and `possible` are alternatives of a regular expression, matched against the
 * last words of a key, joined and in lower case: `firstname` fits `userFirstName` and `FIRST_NAMES_2`.
 */
export interface KeyTerms {
  /** The value is sensitive, whatever it is. */
  certain: string;
  /** The key has other meanings too, so the value must resemble the kind. */
  possible?: string;
  resembles?(text: string): boolean;
  /** The same for a key that is an everyday word in its language. Default: `resembles`. */
  plainlyResembles?(text: string): boolean;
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
  /** Keys, as joined words, whose values a person makes up, so that any word may be one. */
  passwords?: RegExp;
  /** Keys under which some values only look like this kind, and the clues that mean nothing there. */
  unlike?: { keys: RegExp; values: RegExp; clues?: number; isInherited?: boolean };
  /** Whether a value may list several, or add a port, so that the detector's findings are to be preferred. */
  mayHoldMore?: boolean;
}

/** Is shown strings in order. It may report on a string later, when another shows what that was. */
export interface Follower {
  /** Whether it would go on as a new one does. */
  readonly isIdle: boolean;
  /** Whether what it has read may well go on in the next record, however far that is. */
  readonly awaitsRecord: boolean;
  /** A quick test, which spares most strings `read`. */
  wants(text: string): boolean;
  read(text: string, report: Report): void;
}

/** All that is known of one kind of sensitive value. Only `name`, `keys`, `fits` and `spreads` have to be given. */
export interface Kind {
  name: string;
  keys: KeyTerms;
  /** Whether what a label in a text gives is such a value, and not a piece of a program or a remark. */
  fits(value: LabelledValue, label: Meaning, words: Words): boolean;
  /** Whether a finding is hidden wherever else it stands. @param key The joined words of the key above it, if any. */
  spreads(value: string, key: string): boolean;

  /** Reports every span of this kind by its form, in time linear in the text. */
  find?(text: string, report: Report, clues: number, settings: FindSettings): void;
  /** `find` runs only on a text that has any of these clues. Default: on every text. */
  clues?: number;
  /** A quick test of a text that has nothing but words in lower case. */
  mayStandInWords?(text: string, settings: FindSettings): boolean;
  /** Fits the commonest texts that are one such value and nothing else, which then need no scan. */
  whole?: RegExp;
  /** For a value that may be spread over several strings. Only one kind may have it. */
  follow?(isOfColumn: boolean): Follower;
  /** Tells a JSON number by its digits alone. */
  numbers?: { least: number; fits(digits: string): boolean };
  /** Whether a finding is only a misreading of a secret that ends within it. */
  misreads?(text: string, finding: Span, secretEnds: ReadonlySet<number>): boolean;
  /** Finds values whose labels are written as only this kind's are, such as in a sentence. */
  findLabelled?(search: LabelSearch, clues: number, words: Words): void;
  /** Where a labelled value without quotes ends. Default: `"digits"`. */
  extent?: Extent;

  /** Whether `find` finds a value wherever it stands, so that nothing is gained by knowing it. */
  isFoundAnywhere?(value: string): boolean;
  /** What may stand for a value elsewhere. Default: its digits without their spaces. */
  partsOf?(value: string): string[];
  /** How a value or a part has to be written elsewhere, if it can be told from other text. Default: `matchingOfValue`. */
  matchingOf?(text: string): Matching | undefined;
  /** The same where nothing but a score speaks for the finding. Default: `matchingOf`. */
  matchingWhenUnsure?(text: string): Matching | undefined;
  /** Whether an "s" may follow a value. */
  hasGenitive?: boolean;

  /** What the spellings of one value have in common, for `unify`. Default: `plainForm`. */
  normalForm?(value: string): string;
  /** The coarse part of a value that `hints` shows. */
  hint?(value: string): string | undefined;

  /** It is masked in place of a pseudonym, never stored, and outranks the kinds that it overlaps. */
  isSecret?: boolean;
  /** It is sought only by a thorough search, or where `detect` names it. */
  isOptional?: boolean;
  /** Beside it, or within it, a bare `name` is a person's. */
  showsPerson?: "beside" | "within";
  /** It is never a short number. So beside its label, one is a count: `{ name: "Phone", value: 30 }`. */
  isLong?: boolean;
}
