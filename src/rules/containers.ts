import { forEachMember } from "../jsonpath/members.ts";
import { originOf, setOrigin } from "../value/origin.ts";
import { isContainer, isOddKey, type JsonObject, setMember, type Value } from "../value/value.ts";

/** Takes out the items at ascending indices, in one pass. */
export function removeItems(array: Value[], indices: readonly number[]): void {
  if (indices.length === 0) return;
  let length = indices[0];
  for (let from = length, next = 0; from < array.length; from++) {
    if (next < indices.length && from === indices[next]) next++;
    else array[length++] = array[from];
  }
  array.length = length;
}

/**
 * A copy in which each member has the key that `keyFor` gives, or is left out. Deleting from the original would turn
 * it into a dictionary, which slows every later stage.
 */
export function rekeyed(object: JsonObject, keyFor: (key: string) => string | undefined): JsonObject {
  const copy: JsonObject = {};
  let plain = true;
  forEachMember(object, (key, value) => {
    const newKey = keyFor(key);
    if (newKey === undefined) return;
    plain &&= !isOddKey(newKey);
    if (plain) copy[newKey] = value;
    else setMember(copy, newKey, value);
  });
  setOrigin(copy, originOf(object));
  return copy;
}

/** How many levels of containers a value has, and how many values in all. */
export function measure(value: Value): { levels: number; count: number } {
  const total = { levels: 0, count: 0 };
  const visit = (each: Value, level: number): void => {
    total.count++;
    if (!isContainer(each)) return;
    total.levels = Math.max(total.levels, level);
    for (const member of Object.values(each)) visit(member, level + 1);
  };
  visit(value, 1);
  return total;
}
