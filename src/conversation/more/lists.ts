import { createSizer } from "../../budget/size.ts";
import { type Step, stepText } from "../../value/pointer.ts";
import { isContainer, isObject, type JsonObject, keysOf, type Value, withMembers } from "../../value/value.ts";
import { hasField } from "./fields.ts";
import { fieldsRead, holds } from "./query.ts";
import type { Query } from "./request.ts";
import { readingsOf } from "./text-rows.ts";

/** What a query can be asked of: a list, a map of records, or a text. */
export interface List {
  /** From the value that was asked. */
  path: string;
  value: Value;
}

/** An object with fewer members is a record, and not a map. */
const MIN_MAP_MEMBERS = 8;
const MAX_DEPTH = 8;

export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

const isText = (value: Value): boolean => typeof value === "string" && value.includes("\n");

function isMap(object: JsonObject): boolean {
  const members = Object.values(object);
  return (
    members.length >= MIN_MAP_MEMBERS &&
    (members.every(isObject) || !members.some((member) => isContainer(member) || isText(member)))
  );
}

/** The texts and documents of a result that has several, as against rows. */
function isParts(items: Value[]): boolean {
  const isResource = (item: Value): boolean => isObject(item) && keysOf(item).join() === "uri,text";
  return (
    items.some((item) => isText(item) || isResource(item)) || (items.some(Array.isArray) && !items.every(Array.isArray))
  );
}

function listsIn(value: Value, path = "", depth = 0): List[] {
  if (!isContainer(value)) return isText(value) ? [{ path, value }] : [];
  const isList = Array.isArray(value) ? depth > 0 || !isParts(value) : isMap(value);
  if (isList || depth === MAX_DEPTH) return [{ path, value }];
  const members: [Step, Value][] = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return members.flatMap(([step, member]) => listsIn(member, path + stepText(step), depth + 1));
}

/** The lists that a list's rows have under one key, joined: all the lines of all the orders. */
function listsInRows({ path, value }: List): List[] {
  const joined = new Map<string, Value[]>();
  for (const row of rowsOf(value)) {
    for (const inner of Array.isArray(row) ? [{ path: "", value: row }] : listsIn(row, "", 1)) {
      if (!Array.isArray(inner.value)) continue;
      const items = joined.get(inner.path) ?? [];
      for (const item of inner.value) items.push(item);
      joined.set(inner.path, items);
    }
  }
  return Array.from(joined, ([inner, items]) => ({ path: `${path}[*]${inner}[*]`, value: items }));
}

/** The lists that have these fields or, where none has, the nearest such lists within their rows or their text. */
function withFields(lists: List[], fields: string[], depth = 0): List[] {
  const suiting = lists.filter(({ value }) => fields.every((field) => hasField(rowsOf(value), field)));
  if (suiting.length > 0 || lists.length === 0 || depth === MAX_DEPTH) return suiting;
  return lists.flatMap((list) => {
    if (typeof list.value !== "string") return withFields(listsInRows(list), fields, depth + 1);
    for (const reading of readingsOf(list.value, fields[0])) {
      const found = withFields(listsIn(reading), fields, depth + 1);
      // No path leads into a text.
      if (found.length > 0)
        return found.map(({ path, value }) => ({ path: list.path + (path && ` (${path})`), value }));
    }
    return [];
  });
}

/** A map's rows have their keys under `$key`. */
export function rowsOf(value: Value): Value[] {
  if (!isContainer(value)) return linesOf(String(value));
  if (Array.isArray(value)) return value;
  return keysOf(value).map(($key) => {
    const member = value[$key];
    return withMembers({ $key }, isObject(member) ? member : { value: member });
  });
}

/**
 * The lists in a value that a query suits, the largest first: those that have its fields and, if any does, its text.
 * So `groupBy: "state"` on `{ total, items }` means the items. There is always one, if only the value itself.
 */
export function listsFor(value: Value, query: Query): List[] {
  const sizeOf = createSizer();
  const lowerCase = query.find?.toLowerCase();
  const fields = fieldsRead(query);
  const largestFirst = (lists: List[]): List[] => lists.sort((a, b) => sizeOf(b.value) - sizeOf(a.value));
  const hasText = (list: List): boolean => lowerCase === undefined || holds(rowsOf(list.value), lowerCase);
  const whole: List = { path: "", value };
  const inside = largestFirst(listsIn(value));
  const all = inside.length > 0 ? inside : [whole];
  const suiting = largestFirst(withFields(all, fields));
  if (suiting.length === 0) return all.slice(0, 1);
  const found = suiting.filter(hasText);
  if (found.length > 0) return found;
  return fields.length === 0 && hasText(whole) ? [whole] : suiting.slice(0, 1);
}
