import { Marked, unmarked } from "./marked.ts";
import { compareNumbers, ExactNumber, Leaf } from "./number.ts";

export type Primitive = null | boolean | number | string | ExactNumber;
export type Value = Primitive | Value[] | JsonObject;
export type Container = Value[] | JsonObject;

/** A plain object. List its keys with `keysOf` and add them with `setMember`, or their order may be lost. */
export interface JsonObject {
  [key: string]: Value;
}

/**
 * JavaScript lists integer-like keys first, in ascending order. An object that has such a key carries its real order
 * in a hidden set.
 */
const ORDER: unique symbol = Symbol.for("tamis.order");

const orderOf = (object: object): Set<string> | undefined => (object as { [ORDER]?: Set<string> })[ORDER];

/** True of every key that JavaScript may reorder, and cheap. */
export function startsWithDigit(key: string): boolean {
  const code = key.length > 0 ? key.charCodeAt(0) : 0;
  return code >= 48 && code <= 57;
}

/** Until an object has such a key, plain assignment does what `setMember` does, in less time. */
export const isOddKey = (key: string): boolean => startsWithDigit(key) || key === "__proto__";

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null && !(value instanceof Leaf);
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Leaf);
}

/** The value if it is an object, else an empty one. */
export const objectOr = (value: Value | undefined): JsonObject => (isObject(value) ? value : {});

export function isNumber(value: unknown): value is number | ExactNumber {
  return typeof value === "number" || value instanceof ExactNumber;
}

/** The keys in document order. */
export function keysOf(object: object): string[] {
  const keys = Object.keys(object);
  const order = keys.length > 1 && startsWithDigit(keys[0]) ? orderOf(object) : undefined;
  if (!order) return keys;
  // A caller may have added or deleted keys directly since the order was recorded.
  const known = [...order].filter((key) => Object.hasOwn(object, key));
  return known.length === keys.length ? known : known.concat(keys.filter((key) => !order.has(key)));
}

/**
 * Every `for…in` needs this test, since that also lists what a program has added to `Object.prototype`. V8 drops the
 * test there if it is `hasOwnProperty`.
 */
// biome-ignore lint/suspicious/noPrototypeBuiltins: see above
export const isOwnKey = (object: object, key: string): boolean => Object.prototype.hasOwnProperty.call(object, key);

/** Null, an empty string, or a container with no members. */
export const isBlank = (value: Value): boolean =>
  value === null || value === "" || (isContainer(value) && sizeOf(value) === 0);

/** An own member, never an inherited one. */
export function getMember(object: JsonObject, key: string): Value | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Sets any key, `__proto__` included. A new key goes last and an existing one keeps its place. */
export function setMember(object: JsonObject, key: string, value: Value): void {
  const order = orderOf(object);
  if (order) order.add(key);
  else if (startsWithDigit(key) && /^\d+$/.test(key)) {
    Object.defineProperty(object, ORDER, { value: new Set(Object.keys(object)).add(key) });
  }
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A shallow copy with some members replaced in their places, added, or left out for `undefined`. */
export function withMembers(object: JsonObject, changes: Record<string, Value | undefined>): JsonObject {
  const copy: JsonObject = {};
  for (const key of new Set([...keysOf(object), ...Object.keys(changes)])) {
    const value = Object.hasOwn(changes, key) ? changes[key] : object[key];
    if (value !== undefined) setMember(copy, key, value);
  }
  return copy;
}

export function deleteMember(object: JsonObject, key: string): void {
  orderOf(object)?.delete(key);
  delete object[key];
}

export function sizeOf(container: Container): number {
  return Array.isArray(container) ? container.length : Object.keys(container).length;
}

/** A deep copy that keeps key order. Leaves never change, so they are shared. */
export function clone(value: Value): Value {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) {
    const items = value.slice();
    for (let i = 0; i < items.length; i++) if (typeof items[i] === "object") items[i] = clone(items[i]);
    return items;
  }
  // Spreading keeps the hidden class, which is several times faster than adding the keys one by one.
  const copy = { ...value };
  for (const key in copy) {
    const member = copy[key];
    if (typeof member === "object" && member !== null && isOwnKey(copy, key)) copy[key] = clone(member);
  }
  const order = orderOf(value);
  return order ? Object.defineProperty(copy, ORDER, { value: new Set(order) }) : copy;
}

/** JSON equality: numbers by mathematical value, objects whatever their key order. */
export function equal(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a instanceof Marked || b instanceof Marked) return equal(unmarked(a), unmarked(b));
  if (isNumber(a)) return isNumber(b) && compareNumbers(a, b) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => equal(item, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === sizeOf(b) && keys.every((key) => equal(a[key], getMember(b, key)));
}

/** Whether `JSON.stringify` writes this value exactly: no exact number, negative zero or recorded key order. */
export function isPlain(value: Value): boolean {
  if (typeof value !== "object") return value !== 0 || 1 / value > 0;
  if (value === null) return true;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (typeof value[i] !== "string" && !isPlain(value[i])) return false;
    return true;
  }
  if (value instanceof Leaf || orderOf(value)) return false;
  for (const key in value as JsonObject) {
    const member = (value as JsonObject)[key];
    const isInDoubt = typeof member === "object" || (typeof member === "number" && member === 0);
    if (isInDoubt && isOwnKey(value, key) && !isPlain(member)) return false;
  }
  return true;
}
