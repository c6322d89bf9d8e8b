import { isContainer, type JsonObject, keysOf, type Primitive, setMember, type Value } from "./value.ts";

/** A copy with each scalar, and optionally each key, put through a function. */
export function mapLeaves(value: Value, leaf: (value: Primitive) => Value, key?: (name: string) => string): Value {
  if (!isContainer(value)) return leaf(value);
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, leaf, key));
  const copy: JsonObject = {};
  for (const name of keysOf(value)) setMember(copy, key?.(name) ?? name, mapLeaves(value[name], leaf, key));
  return copy;
}

export function mapStrings(value: Value, change: (text: string) => string): Value {
  return mapLeaves(value, (leaf) => (typeof leaf === "string" ? change(leaf) : leaf));
}
