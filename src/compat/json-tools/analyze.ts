import { isContainer, isNumber } from "../../value/value.ts";
import { walk } from "./walk.ts";

/**
 * Visits each value with the level of what is inside it. As in @tsmx/json-tools, an array under a key is no value and
 * no level of its own, and any other array counts as an object whose keys are its indexes.
 */
function eachValue(obj: object, includeArrays: boolean, visit: (value: unknown, level: number) => void): void {
  const parents = [{ level: 0, isUnderKey: false }];
  walk(obj, ({ value, depth }) => {
    const parent = parents[depth];
    const isUnderKey = Array.isArray(value) && !parent.isUnderKey;
    const level = parent.level + (isContainer(value) && !isUnderKey ? 1 : 0);
    parents[depth + 1] = { level, isUnderKey };
    if (!isUnderKey) visit(value, level);
    return includeArrays || !isUnderKey;
  });
}

/**
 * How deeply objects are nested, where the root is 0.
 *
 * @param includeArrays Whether what is inside arrays counts.
 * @example getDepth({ a: [{ b: 1 }] }) // 1
 */
export function getDepth(obj: object, includeArrays = true): number {
  let deepest = 0;
  eachValue(obj, includeArrays, (_, level) => {
    deepest = Math.max(deepest, level);
  });
  return deepest;
}

/**
 * Whether an object has no nested object.
 *
 * @example isSimple({ a: [1] }) // true
 */
export function isSimple(obj: object, includeArrays = true): boolean {
  return getDepth(obj, includeArrays) === 0;
}

/**
 * Whether an object has a nested object.
 *
 * @example isComplex({ a: {} }) // true
 */
export function isComplex(obj: object, includeArrays = true): boolean {
  return !isSimple(obj, includeArrays);
}

/**
 * Counts the values at any depth by their `typeof`, so null is an "object".
 *
 * @example typeStats({ a: [1, 2], b: "x" }) // Map { "number" => 2, "string" => 1 }
 */
export function typeStats(obj: object): Map<string, number> {
  const counts = new Map<string, number>();
  eachValue(obj, true, (value) => {
    const type = isNumber(value) ? "number" : typeof value;
    counts.set(type, (counts.get(type) ?? 0) + 1);
  });
  return counts;
}
