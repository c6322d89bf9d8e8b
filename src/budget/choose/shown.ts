import type { JsonObject, Value } from "../../value/value.ts";
import type { FormatTraits } from "../format.ts";
import type { Pins } from "../pins.ts";
import type { List } from "../survey/list.ts";
import type { Survey } from "../survey/survey.ts";
import type { ListRanking } from "./ranking.ts";

/** What is shown of a value, and about how many tokens that takes. What is pinned is taken to cost nothing. */
export type Shown = Whole | Members | Items | Rows | Lines | Characters;

interface Whole {
  kind: "whole";
  tokens: number;
  value: Value;
}

export interface Members {
  kind: "members";
  tokens: number;
  object: JsonObject;
  members: Map<string, Shown>;
  /** Whether the object is a row or part of one, whose missing keys the list names once for all rows. */
  isRow: boolean;
}

/** All the items of a short array in a row, each with some of its fields. */
interface Items {
  kind: "items";
  tokens: number;
  items: Shown[];
}

export interface Rows {
  kind: "rows";
  tokens: number;
  /** Of the uncut list. */
  length: number;
  map?: List["map"];
  rows: Map<number, Shown>;
  /** Fuller forms of some rows that would break a table, and so stand in the list's last mark. */
  details: Map<number, Shown>;
  totals: string[];
  /** How many fields the rows lack, and the names of those that there is room for. */
  dropped: { count: number; names: string[] };
  /** Fields that the rows lack because they are the same in all, each as `name=value`. */
  constants: string[];
}

export interface Lines {
  kind: "lines";
  tokens: number;
  length: number;
  endsInBreak: boolean;
  lines: Map<number, string>;
  /** Lines that are too long to show, of which their marks quote a part. */
  quotes: Map<number, string>;
  totals: string[];
}

export interface Characters {
  kind: "characters";
  tokens: number;
  /** There is a cut between any two. */
  pieces: string[];
  /** How many characters each cut has. */
  missing: number[];
}

/** What the choice within one kind of value needs for the values inside it. */
export interface Chooser {
  readonly survey: Survey;
  readonly format: FormatTraits;
  /** The share of its room for which a list that shows every row chooses its fields. */
  readonly widthShare: number;
  /** The best of a value for about `room` tokens. It takes more where not even its marks fit. */
  choose(value: Value, room: number, pins?: Pins): Shown;
  /** The same for each of some members of an object, which share `room`. They are one member, or parallel lists. */
  chooseGroup(object: JsonObject, keys: string[], room: number, pins?: Map<unknown, Pins>): Shown[];
  rankingOf(list: List): ListRanking;
  /** Notes that a list would show all its rows with this many times its room. */
  noteShortfall(factor: number): void;
}

/** Items of an array that are each shown by themselves, with no fields in common. */
export function plainRows(length: number, rows: Map<number, Shown>, tokens: number, totals: string[] = []): Rows {
  return {
    kind: "rows",
    tokens,
    length,
    rows,
    details: new Map(),
    totals,
    dropped: { count: 0, names: [] },
    constants: [],
  };
}

export const tokensIn = (parts: Iterable<{ tokens: number }>): number => {
  let sum = 0;
  for (const { tokens } of parts) sum += tokens;
  return sum;
};

/** By how many the gaps in a sequence grow when one more index is shown: 1, 0 or -1. */
export function addedGaps(shown: { has(index: number): boolean }, index: number, length: number): number {
  return Number(index > 0 && !shown.has(index - 1)) + Number(index < length - 1 && !shown.has(index + 1)) - 1;
}
