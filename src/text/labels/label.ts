import type { Span } from "../spans.ts";

/**
 * How plainly a text sets a value apart, most plainly first.
 * - `field`: the format leaves no doubt, as in a table's cell, an XML element, a query or `UPPER_CASE=value`.
 * - `quoted`: a string after its label.
 * - `setting`: no quotes, but written as a setting: `key=value`, or `key: value` to the end of the line.
 * - `passing`: anything else after a label, where a sentence or an expression may just go on.
 */
export type Syntax = "field" | "quoted" | "setting" | "passing";

/**
 * What ties a value to a label that it doesn't follow directly. It is a `member` of `label = { a = … }`, an `argument`
 * or the `lastArgument` of `f("label", …)`, or a string in an expression: a `fallback` after `||`, one that is `wrapped`
 * in a call, or another `operand`.
 */
export type Via = "member" | "argument" | "lastArgument" | "fallback" | "wrapped" | "operand";

/**
 * Where a value without quotes ends.
 * - `digits`: after one word, or after groups of digits.
 * - `phrase`: the same, or at the end of its line where it is written as a setting.
 * - `capitalized`: as a phrase does, but after capitalized words in place of digits.
 * - `opaque`: it may hold any character, go on in further strings, or stand inside an expression.
 * - `all`: it is whatever stands under its label: brackets, a block, an element, or the text up to the next setting.
 */
export type Extent = "digits" | "phrase" | "capitalized" | "opaque" | "all";

export interface LabelledValue extends Span {
  /** As it is written. */
  label: string;
  /** The value or, of a long one, its start. */
  text: string;
  syntax: Syntax;
  via?: Via;
  /** Whether the text around it reads as a program. */
  isInCode(): boolean;
}

/** What a label means to the scanner's caller. */
export interface Meaning {
  /** What its values are reported as. */
  kind: string;
  /** The words of the key that gives this meaning, in lower case; and the same, joined and without padding. */
  words: readonly string[];
  name: string;
  extent: Extent;
  /** Whether the label has no other meaning. */
  isCertain: boolean;
  /** Whether a person makes up its values, so that any word may be one. */
  isPassword: boolean;
  /** Where it refuses a value, the scanner may offer another reading. */
  fits(value: LabelledValue): boolean;
  /** What it gives to a member under it, unless that member's own key decides. */
  member(key: string): Meaning | undefined;
}

/** The labels whose values are sought. */
export interface Vocabulary {
  meaningOf(label: string): Meaning | undefined;
  /** Of a table's headings, which may explain one another, as the cells under them may. */
  meaningsOf(headings: string[], readCells?: TableCells): (Meaning | undefined)[];
  /** Of a value that its text declares secret, as `sensitive: true` does. */
  declared?: Meaning;
  /** The small words of other languages than English, which show a text to be a sentence. */
  functionWords?: ReadonlySet<string>;
  /** Whether a heading says "value" in another language than English. */
  isValueHeading?(heading: string): boolean;
  /** Labels that count wherever they stand, whatever characters they have and whatever is around them. */
  literals?: readonly string[];
}

/** A label in a text. */
export interface Label {
  text: string;
  start: number;
  meaning: Meaning;
}

/** Gives the cells of each column. */
export type TableCells = () => string[][];
