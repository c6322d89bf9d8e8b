import { missingCharactersMark } from "../value/shortened.ts";
import { isContainer, isObject, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";

const ELLIPSIS = "…";

const amount = (missing: number, noun: string): string => `${missing} ${noun}${missing === 1 ? "" : "s"}`;

export function itemsMark(missing: number): string {
  return `${ELLIPSIS}${amount(missing, "item")} cut`;
}

/** An array's first mark also gives its length, since a format's own count includes the marks and omits the cuts. */
export function firstItemsMark(missing: number, length: number, isOnlyMark: boolean): string {
  if (missing === length) return itemsMark(missing);
  return `${ELLIPSIS}${missing} of ${length} items cut${isOnlyMark ? "" : " here"}`;
}

/** A mark, and then the figures on the whole of its list. */
export function withTotals(mark: string, length: number, totals: string[]): string {
  return totals.length === 0 ? mark : `${mark}; totals of all ${length} items: ${totals.join("; ")}`;
}

/** Says once what all the rows of a list lack. */
export function fieldsMark(missing: number, names: string[]): string {
  const listed = names.length < missing ? [...names, ELLIPSIS] : names;
  return `${amount(missing, "field")} cut from the items shown${names.length === 0 ? "" : `: ${listed.join(", ")}`}`;
}

export function linesMark(missing: number): string {
  return `${ELLIPSIS}${amount(missing, "line")} cut`;
}

/** @param totals Figures on all the lines. */
export function firstLinesMark(missing: number, length: number, totals: string[]): string {
  const mark = missing === length ? linesMark(missing) : `${ELLIPSIS}${missing} of ${length} lines cut here`;
  return totals.length === 0 ? mark : `${mark}; ${totals.join(", ")}`;
}

export function quotedLineMark(quote: string): string {
  return `${linesMark(1)}; in part: ${quote}`;
}

/** A scalar within a mark. A string is quoted only where it could be taken for the mark's own words. */
export function labelOf(value: Value): string {
  return typeof value === "string" && /^$|^\s|\s$|[,;×"\p{Cc}]/u.test(value) ? JSON.stringify(value) : String(value);
}

export function keysMark(missing: number): string {
  return `${amount(missing, "key")} cut`;
}

/** The key of an object's mark, which is none of the object's own, shown or cut. */
export function markKey(keys: readonly string[]): string {
  let key = ELLIPSIS;
  while (keys.includes(key)) key += ELLIPSIS;
  return key;
}

export function charactersMark(head: string, missing: number, tail: string): string {
  return `${head}${missingCharactersMark(missing)}${tail === "" ? "" : ELLIPSIS}${tail}`;
}

/** Whether both are scalars, or both records with the same keys and nothing but scalars and such records in them. */
function haveSameColumns(a: Value, b: Value): boolean {
  if (!isObject(a) || !isObject(b)) return !isContainer(a) && !isContainer(b);
  const keys = Object.keys(a);
  if (keys.length === 0 || keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && haveSameColumns(a[key], b[key]));
}

export function isTable(rows: Value[]): rows is JsonObject[] {
  return isObject(rows[0]) && rows.every((row) => haveSameColumns(rows[0], row));
}

/** A mark in the shape of a row, which keeps a table a table: the mark in its first cell, and `…` in the others. */
export function markRow(model: Value, mark: string): Value {
  if (!isObject(model)) return mark;
  const row: JsonObject = {};
  for (const [index, key] of keysOf(model).entries()) {
    setMember(row, key, markRow(model[key], index === 0 ? mark : ELLIPSIS));
  }
  return row;
}

const CUT_MARK = /…\d+ (?:of \d+ )?(?:item|line|char)s? cut|\b\d+ (?:keys?|fields?) cut\b/g;

/** Each cut mark that stands in a text, in any format, as far as the word "cut": `…190 items cut`, `12 keys cut`. */
export function cutMarksIn(text: string): string[] {
  return text.includes(" cut") ? (text.match(CUT_MARK) ?? []) : [];
}
