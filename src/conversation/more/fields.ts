import { childAt } from "../../value/pointer.ts";
import { getMember, isObject, keysOf, type Value } from "../../value/value.ts";

/** The steps of a field, of which the first may hold dots: a key such as `a.b` wins over the path a, b. */
function* splitsOf(field: string): Generator<[key: string, rest: string | undefined]> {
  yield [field, undefined];
  for (let dot = field.lastIndexOf("."); dot > 0; dot = field.lastIndexOf(".", dot - 1)) {
    yield [field.slice(0, dot), field.slice(dot + 1)];
  }
}

/** The value of a field. A path that goes through a list, as `labels.name` does, gives a list. */
export function fieldOf(row: Value, field: string): Value | undefined {
  if (Array.isArray(row) && !/^\d+(?:\.|$)/.test(field)) {
    const values = row.map((item) => fieldOf(item, field)).filter((value) => value !== undefined);
    return values.length > 0 ? values.flat() : undefined;
  }
  for (const [key, rest] of splitsOf(field)) {
    const member = isObject(row) ? getMember(row, key) : childAt(row, key);
    const value = member === undefined || rest === undefined ? member : fieldOf(member, rest);
    if (value !== undefined) return value;
  }
  return undefined;
}

export const hasField = (rows: Value[], field: string): boolean =>
  rows.some((row) => fieldOf(row, field) !== undefined);

const MAX_SAMPLED_ROWS = 100;

/** The fields of the first rows, those of nested objects last. */
export function fieldNamesOf(rows: Value[]): string[] {
  const own = new Set<string>();
  const nested = new Set<string>();
  for (const row of rows.slice(0, MAX_SAMPLED_ROWS).filter(isObject)) {
    for (const key of keysOf(row)) {
      const member = row[key];
      own.add(key);
      if (isObject(member)) for (const inner of keysOf(member)) nested.add(`${key}.${inner}`);
    }
  }
  return [...own, ...nested];
}
