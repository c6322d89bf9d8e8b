import type { Value } from "../value/value.ts";
import { itemsMark, markRow } from "./marks.ts";

/** How the output's format writes a list of records. */
export interface FormatTraits {
  /** Whether each record spells out its keys, as in JSON, or they are given once for all. */
  repeatsKeys: boolean;
  /** Whether uniform records make a table, which one odd item would turn into a far longer list, as in TOON. */
  hasTables: boolean;
  /** Whether all records share their columns whatever their keys, as in CSV, where a cut field would look empty. */
  isOneTable: boolean;
}

export const PLAIN: FormatTraits = { repeatsKeys: true, hasTables: false, isOneTable: false };
export const ONE_TABLE: FormatTraits = { repeatsKeys: false, hasTables: true, isOneTable: true };

const ROWS = 12;

/** Finds a format's traits by measuring three small tables, so that it holds for `auto` and for any layout. */
export function traitsOf(measure: (value: Value) => number): FormatTraits {
  const table = (...keys: string[]): Value[] =>
    Array.from({ length: ROWS }, (_, row) => Object.fromEntries(keys.map((key, at) => [key, 10 + 7 * row + at])));
  const [rows, renamed] = [table("a", "b", "c"), table("a", "b", "c with a name of many words")];
  const withMarkRow = (list: Value[]): number => measure([...list, markRow(list[0], itemsMark(2))]);
  const tabular = withMarkRow(rows);
  return {
    repeatsKeys: withMarkRow(renamed) - tabular >= 2 * ROWS,
    hasTables: measure([...rows, itemsMark(2)]) > tabular + ROWS,
    isOneTable: false,
  };
}
