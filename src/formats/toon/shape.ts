import { isContainer, isObject, isOwnKey, keysOf, startsWithDigit, type Value } from "../../value/value.ts";

/** The columns of a table. Where `groups[i]` is set, column `i` is a nested field group (TOON §9.3). */
export interface Shape {
  keys: string[];
  groups: (Shape | undefined)[];
  /** Whether JavaScript may list these keys in another order than the document's. */
  hasDigitKey: boolean;
}

/**
 * A row heavier than this (a quarter of a million cells, or 16 MB of text) makes a list instead. Without a bound,
 * every large object would have to be held in memory in case its sibling had the same keys.
 */
export const MAX_ROW_WEIGHT = 16 * 1024 * 1024;
export const CELL_WEIGHT = 64;

/** What a value adds to a row: infinite if it holds an array or an empty object, which no row can. */
export function weightOf(value: Value): number {
  if (!isContainer(value)) return CELL_WEIGHT + (typeof value === "string" ? value.length : 0);
  if (Array.isArray(value)) return Number.POSITIVE_INFINITY;
  let weight = 0;
  for (const key in value) if (isOwnKey(value, key)) weight += weightOf(value[key]);
  return weight || Number.POSITIVE_INFINITY;
}

/** The columns that a table would have with this first row, if it can be one. */
export function shapeOf(row: Value, allowsGroups: boolean): Shape | undefined {
  if (!isObject(row)) return undefined;
  const keys = keysOf(row);
  if (keys.length === 0) return undefined;
  const groups: (Shape | undefined)[] = [];
  for (const key of keys) {
    const cell = row[key];
    if (!isContainer(cell)) groups.push(undefined);
    else {
      const group = allowsGroups ? shapeOf(cell, true) : undefined;
      if (!group) return undefined;
      groups.push(group);
    }
  }
  return { keys, groups, hasDigitKey: keys.some(startsWithDigit) };
}
