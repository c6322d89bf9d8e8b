import { LIMITS, tooDeep } from "../../value/limits.ts";
import { getMember, isObject, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { ToonDecodeError } from "./errors.ts";
import { SEGMENT } from "./fold.ts";
import type { Reading } from "./options.ts";

/**
 * TOON 3.0 §13.4: turns this object's dotted keys into nested objects. Its members are already expanded.
 * @param literal Keys that were quoted, and so stay whole.
 */
export function expandKeys(
  object: JsonObject,
  literal: Set<string> | undefined,
  { strict, warn }: Reading,
  line: number,
): JsonObject {
  const keys = keysOf(object);
  if (!keys.some((key) => key.includes("."))) return object;

  const merge = (into: JsonObject, key: string, value: Value, depth: number): void => {
    const existing = getMember(into, key);
    if (depth > LIMITS.depth) throw tooDeep({ line });
    if (isObject(existing) && isObject(value)) {
      for (const inner of keysOf(value)) merge(existing, inner, value[inner], depth + 1);
      return;
    }
    if (existing !== undefined) {
      const problem = `Path expansion conflict: two values meet at ${JSON.stringify(key)}.`;
      if (strict) throw new ToonDecodeError(problem, { line });
      warn?.({ message: `${problem} The last is kept.`, line });
    }
    setMember(into, key, value);
  };

  const expanded: JsonObject = {};
  for (const key of keys) {
    const parts = key.split(".");
    const [first, ...rest] = !literal?.has(key) && parts.every((part) => SEGMENT.test(part)) ? parts : [key];
    let value = object[key];
    for (const segment of rest.reverse()) value = { [segment]: value };
    merge(expanded, first, value, 1);
  }
  return expanded;
}
