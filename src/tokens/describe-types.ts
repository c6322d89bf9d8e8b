import { isContainer, isNumber, type Value } from "../value/value.ts";

export type TypeName = "object" | "array" | "string" | "number" | "boolean" | "null";

export interface TypeSummary {
  /** Containers within containers: 0 for a scalar, 1 for `[1]`, 2 for `{"a":[]}`. */
  depth: number;
  /** How many values there are of each type, the root included. */
  counts: Record<TypeName, number>;
}

export function typeOf(value: Value): TypeName {
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  if (value === null) return "null";
  if (isNumber(value)) return "number";
  return Array.isArray(value) ? "array" : "object";
}

export function describeTypes(root: Value): TypeSummary {
  const counts = { object: 0, array: 0, string: 0, number: 0, boolean: 0, null: 0 };
  const depthOf = (value: Value): number => {
    counts[typeOf(value)]++;
    if (!isContainer(value)) return 0;
    let deepest = 0;
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      deepest = Math.max(deepest, depthOf(member));
    }
    return deepest + 1;
  };
  return { depth: depthOf(root), counts };
}
