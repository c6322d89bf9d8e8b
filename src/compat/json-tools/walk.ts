import { TamisError } from "../../value/errors.ts";
import { LIMITS, tooDeep } from "../../value/limits.ts";
import { tagOf } from "../../value/normalize.ts";
import { type Container, isContainer, type JsonObject, keysOf, type Value } from "../../value/value.ts";

/** One member of an object or one item of an array, in the caller's own data. */
export interface Slot {
  parent: Container;
  key: string | number;
  value: unknown;
  /** How many containers are around the parent. */
  depth: number;
}

export function checkContainer(root: unknown): asserts root is Container {
  if (isContainer(root)) return;
  throw new TamisError("input", "Expected an object or an array. If this is JSON text, parse it first.");
}

/** Visits every slot in document order, and goes into its value unless `visit` gives false. */
export function walk(root: unknown, visit: (slot: Slot) => boolean): void {
  checkContainer(root);
  const ancestors = new Set<Container>();
  const enter = (parent: Container, depth: number): void => {
    if (ancestors.has(parent)) throw new TamisError("input", "The value is circular: it holds one of its ancestors.");
    if (depth >= LIMITS.depth) throw tooDeep();
    ancestors.add(parent);
    for (const key of Array.isArray(parent) ? parent.keys() : keysOf(parent)) {
      const value = (parent as JsonObject)[key];
      if (visit({ parent, key, value, depth }) && isContainer(value)) enter(value, depth + 1);
    }
    ancestors.delete(parent);
  };
  enter(root, 0);
}

/** Picks the values to replace. What is inside a picked value is not looked at. */
export type Selector = (slot: Slot) => boolean;

/** Replaces values in place: all of them or, where anything fails, none. */
export function replaceInPlace<T>(root: unknown, selects: Selector, replacement: (value: T) => Value): void {
  const changes: [Slot, Value][] = [];
  walk(root, (slot) => {
    if (!selects(slot)) {
      if (!isContainer(slot.value) || !["Map", "Set"].includes(tagOf(slot.value) as string)) return true;
      throw new TamisError("input", "What a Map or a Set holds can't be changed in place. Pass objects and arrays.");
    }
    const property = Object.getOwnPropertyDescriptor(slot.parent, slot.key);
    if (property && !property.writable && !property.set) {
      throw new TamisError("input", "The object is frozen or read-only, and can't be changed in place. Pass a copy.");
    }
    changes.push([slot, replacement(slot.value as T)]);
    return false;
  });
  // Each key is the parent's own already, so it keeps its place, and `__proto__` is safe to assign.
  for (const [{ parent, key }, value] of changes) (parent as JsonObject)[key] = value;
}
