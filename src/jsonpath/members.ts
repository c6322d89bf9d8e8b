import { isOwnKey, type JsonObject, keysOf, startsWithDigit, type Value } from "../value/value.ts";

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
    if (isOwnKey(object, key)) visit(key, object[key]);
  }
}

/** Whether any member may be a container. Most objects have none, and this finds that out without a call for each. */
export function mayHoldContainer(object: JsonObject): boolean {
  for (const key in object) if (typeof object[key] === "object" && isOwnKey(object, key)) return true;
  return false;
}
