import { createSizer } from "../../budget/size.ts";
import type { Step } from "../../value/pointer.ts";
import { isContainer, isObject, type JsonObject, keysOf, type Value, withMembers } from "../../value/value.ts";
import { hasField } from "./fields.ts";
import { fieldsRead, holds } from "./query.ts";
import type { Query } from "./request.ts";

/** What a query can be asked of: a list, a map of records, or a text. */
export interface List {
  steps: Step[];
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

function listsIn(value: Value, steps: Step[]): List[] {
  if (!isContainer(value)) return isText(value) ? [{ steps, value }] : [];
  const isList = Array.isArray(value) ? steps.length > 0 || !isParts(value) : isMap(value);
  if (isList || steps.length === MAX_DEPTH) return [{ steps, value }];
  const members: [Step, Value][] = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return members.flatMap(([step, member]) => listsIn(member, [...steps, step]));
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
  const suits = [
    (list: List): boolean => fieldsRead(query).every((field) => hasField(rowsOf(list.value), field)),
    (list: List): boolean => lowerCase === undefined || holds(rowsOf(list.value), lowerCase),
  ];
  const whole: List = { steps: [], value };
  let lists = listsIn(value, []).sort((a, b) => sizeOf(b.value) - sizeOf(a.value));
  if (lists.length === 0) return [whole];
  for (const test of suits) {
    const passed = lists.filter(test);
    if (passed.length > 0) lists = passed;
    else lists = fieldsRead(query).length === 0 && test(whole) ? [whole] : lists.slice(0, 1);
  }
  return lists;
}
