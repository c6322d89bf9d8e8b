import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";
import type { Sizer } from "./size.ts";

/** A beginning may cost somewhat more than the whole, in which a format finds more to share. */
const MARGIN = 1.5;
/** So many characters for each token of the budget are past that margin in most documents and formats. */
const FIRST_LENGTH_PER_TOKEN = 7;
const SHORTEST = 8192;
const GROWTH = 3;

/**
 * About the first `room` characters of a value. Only a member larger than `longest` is taken in part, since half a row
 * would spoil a table and make the beginning cost more than the whole.
 */
function beginningOf(value: Value, room: number, longest: number, sizeOf: Sizer): Value {
  if (sizeOf(value) <= longest) return value;
  if (typeof value === "string") return value.slice(0, room);
  if (!isContainer(value)) return value;
  let left = room;
  const take = (member: Value, overhead: number): Value => {
    const part = beginningOf(member, left, longest, sizeOf);
    left -= sizeOf(member) + overhead;
    return part;
  };
  if (Array.isArray(value)) {
    const items: Value[] = [];
    while (left > 0 && items.length < value.length) items.push(take(value[items.length], 1));
    return items;
  }
  const members: JsonObject = {};
  for (const key of keysOf(value)) {
    if (left <= 0) break;
    setMember(members, key, take(value[key], key.length + 4));
  }
  return members;
}

/**
 * The tokens of the whole document, or Infinity where its beginning alone is far over the budget. Its length settles
 * nothing, since a format that states repeats once can shrink it to almost any degree.
 */
export function measureWhole(value: Value, budget: number, sizeOf: Sizer, measure: (value: Value) => number): number {
  const size = sizeOf(value);
  for (let length = Math.max(SHORTEST, budget * FIRST_LENGTH_PER_TOKEN); length * 2 < size; length *= GROWTH) {
    if (measure(beginningOf(value, length, length, sizeOf)) > MARGIN * budget + 100) return Number.POSITIVE_INFINITY;
  }
  return measure(value);
}
