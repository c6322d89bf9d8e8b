import type { Step } from "../value/pointer.ts";
import { equal, getMember, isContainer, isObject, keysOf, type Value } from "../value/value.ts";
import { labelOf } from "./marks.ts";
import { nameOf } from "./survey/column.ts";

/** `path=value` for each scalar of `value` that `known` doesn't have. */
export function pairsOf(value: Value, known: Value | undefined, path: Step[] = []): string[] {
  if (equal(value, known)) return [];
  if (!isContainer(value)) return [`${nameOf(path)}=${labelOf(value)}`];
  if (isObject(value) && path.length > 0 && keysOf(value).length === 0) return [`${nameOf(path)}={}`];
  if (Array.isArray(value) && !value.some(isContainer)) return [`${nameOf(path)}=[${value.map(labelOf).join(", ")}]`];
  if (Array.isArray(value)) return value.flatMap((item, index) => pairsOf(item, undefined, [...path, index]));
  return keysOf(value).flatMap((key) => {
    if (/^…+$/.test(key)) return path.length === 0 ? [`…${value[key]}`] : [];
    return pairsOf(value[key], isObject(known) ? getMember(known, key) : undefined, [...path, key]);
  });
}
