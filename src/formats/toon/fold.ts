import { isObject, type JsonObject, type Value } from "../../value/value.ts";

/** TOON 3.0 §1.9. */
export const SEGMENT = /^[A-Za-z_]\w*$/;

/** Where key folding stands, on the way down through nested objects. */
export interface Folding {
  /** How many segments a key may still have. */
  segments: number;
  /** The dotted path from `root`, with its final dot. */
  prefix: string;
  /** The document's root object, whose literal dotted keys a folded path must not repeat. */
  root: JsonObject | undefined;
}

export interface Folded {
  key: string;
  value: Value;
  length: number;
}

/** TOON 3.0 §13.4: the chain of single-key objects that starts at this member, as one key. */
export function fold(parent: JsonObject, key: string, { segments, prefix, root }: Folding): Folded | undefined {
  const chain = [key];
  let value = parent[key];
  while (chain.length < segments && isObject(value)) {
    const keys = Object.keys(value);
    if (keys.length !== 1) break;
    chain.push(keys[0]);
    value = value[keys[0]];
  }
  if (chain.length < 2 || !chain.every((segment) => SEGMENT.test(segment))) return undefined;
  const path = chain.join(".");
  const collides = Object.hasOwn(parent, path) || (root !== undefined && Object.hasOwn(root, prefix + path));
  return collides ? undefined : { key: path, value, length: chain.length };
}
