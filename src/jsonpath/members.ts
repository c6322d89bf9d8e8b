import { type JsonObject, keysOf, startsWithDigit, type Value } from "../value/value.ts";

const isOwn = Object.prototype.hasOwnProperty;

/**
 * Visits an object's members in document order. Within `for…in`, V8 reads a member by its position and drops the test
 * for an own key, where a loop over `keysOf` allocates a list and looks each key up.
 */
export function forEachMember(object: JsonObject, visit: (key: string, value: Value) => void): void {
  let isFirst = true;
  for (const key in object) {
    if (isFirst && startsWithDigit(key)) {
      for (const ordered of keysOf(object)) visit(ordered, object[ordered]);
      return;
    }
    isFirst = false;
    if (isOwn.call(object, key)) visit(key, object[key]);
  }
}

/** Whether any member may be a container. Most objects have none, and this finds that out without a call for each. */
export function mayHoldContainer(object: JsonObject): boolean {
  for (const key in object) if (typeof object[key] === "object") return true;
  return false;
}
