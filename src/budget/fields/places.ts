/** Finds where the fields of a list's rows are. */

import { Column as PathValues } from "../../tokens/column.ts";
import type { Step } from "../../value/pointer.ts";
import { getMember, isBlank, isObject, type Value } from "../../value/value.ts";
import { EACH } from "../survey/column.ts";
import type { Survey } from "../survey/survey.ts";
import { isContentKey, isTitleKey } from "./topics.ts";

/** Fields are chosen within the items of arrays up to this length. A longer one is a cell. */
export const MAX_INNER_ITEMS = 8;
const MAX_DEPTH = 10;
const MIN_ALIKE_SHARE = 0.8;
/** An object with this share of a row's tokens is a main part of it. */
const MAIN_PART_SHARE = 0.2;

/**
 * What an object within a row is to it. A `main` part describes the row, as `fields` or `metadata` does. A `side` part
 * is another thing, such as its `user`. A `wrapper` has only one member.
 */
export type Part = "main" | "side" | "wrapper";

export interface Place {
  path: Step[];
  /** For each key of the path but the last, what it leads to. */
  parts: Part[];
  column: PathValues;
}

/** The values at a path. */
export function cellsAt(value: Value, path: Step[], depth = 0): Value[] {
  if (depth === path.length) return [value];
  const step = path[depth];
  if (step === EACH)
    return Array.isArray(value) && value.length <= MAX_INNER_ITEMS
      ? value.flatMap((item) => cellsAt(item, path, depth + 1))
      : [];
  const member = isObject(value) ? getMember(value, step as string) : undefined;
  return member === undefined ? [] : cellsAt(member, path, depth + 1);
}

/** Whether the values are mostly records or mostly arrays, and, if they are rows, mostly have some key in common. */
function areAlike({ values, children }: PathValues, areRows: boolean): boolean {
  const filled = values.filter((value) => !isBlank(value));
  const areMost = (count: number): boolean => count >= MIN_ALIKE_SHARE * filled.length;
  if (!areMost(filled.filter(isObject).length)) return areMost(filled.filter(Array.isArray).length);
  return !areRows || children.fields.values().some((field) => 2 * field.values.length >= filled.length);
}

const holdsName = ({ children }: PathValues): boolean =>
  [...children.fields].some(([key, { values }]) => isTitleKey(key) && typeof values[0] === "string");

/** The places of the fields, in the rows' order. Maps, long arrays and arrays of scalars are fields as a whole. */
export function placesIn(rows: Value[], survey: Survey): Place[] {
  const tokensOf = (values: Value[]): number => values.reduce<number>((sum, value) => sum + survey.tokensOf(value), 0);
  const mainTokens = MAIN_PART_SHARE * tokensOf(rows);

  const within = (column: PathValues, path: Step[], parts: Part[]): Place[] => {
    const { fields, items, holdsMaps } = column.children;
    const whole = [{ path, parts: parts.slice(0, -1), column }];
    if (holdsMaps || path.length === MAX_DEPTH || !areAlike(column, path.length === 0)) return whole;
    if (fields.size === 0) {
      const areShort = column.values.every((value) => !Array.isArray(value) || value.length <= MAX_INNER_ITEMS);
      const holdsRecords = path.length > 0 && areShort && items?.values.every(isObject);
      return holdsRecords ? within(items as PathValues, [...path, EACH], parts) : whole;
    }
    const hasName = holdsName(column);
    const firstNamed = path.length === 0 ? fields.values().find(holdsName) : undefined;
    const partOf = (key: string, inner: PathValues): Part => {
      if (isContentKey(key)) return "main";
      if (inner.children.fields.size === 1) return "wrapper";
      return !hasName && (inner === firstNamed || tokensOf(inner.values) >= mainTokens) ? "main" : "side";
    };
    return [...fields].flatMap(([key, inner]) => within(inner, [...path, key], [...parts, partOf(key, inner)]));
  };
  return within(new PathValues(rows), [], []);
}
