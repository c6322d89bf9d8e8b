import { isContainer, isObject, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

const ELLIPSIS = "…";

const amount = (missing: number, noun: string): string => `${missing} ${noun}${missing === 1 ? "" : "s"}`;

/** @param total The array's length, for the first of its marks: a format's own count includes marks and omits cuts. */
export function itemsMark(missing: number, total?: number): string {
  const isPart = total !== undefined && missing < total;
  return `${ELLIPSIS}${isPart ? `${missing} of ${total} items` : amount(missing, "item")} cut`;
}

export function keysMark(missing: number): string {
  return `${amount(missing, "key")} cut`;
}

/** The key of an object's mark, which is none of the object's own, shown or cut. */
export function markKey(object: JsonObject): string {
  let key = ELLIPSIS;
  while (Object.hasOwn(object, key)) key += ELLIPSIS;
  return key;
}

export function charactersMark(head: string, missing: number, tail: string): string {
  return `${head}${ELLIPSIS}${amount(missing, "char")} cut${tail === "" ? "" : ELLIPSIS}${tail}`;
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
