import { Leaf } from "../value/number.ts";
import { isContainer, isNumber } from "../value/value.ts";
import { doubleOf, FAILED, joined, strictlyEqual, textOf } from "./coercion.ts";

type Method = (receiver: unknown, first: unknown, second: unknown) => unknown;

const optional = (position: unknown): number | undefined => (position === undefined ? undefined : doubleOf(position));

function onText(run: (text: string, first: unknown, second: unknown) => unknown): Method {
  return (receiver, first, second) => (typeof receiver === "string" ? run(receiver, first, second) : FAILED);
}

function indexOf(receiver: unknown, wanted: unknown, from: unknown): number | typeof FAILED {
  const start = optional(from) || 0;
  if (typeof receiver === "string") return receiver.indexOf(textOf(wanted), start);
  if (!Array.isArray(receiver)) return FAILED;
  const first = start < 0 ? receiver.length + start : start;
  return receiver.findIndex((item, at) => at >= first && strictlyEqual(item, wanted));
}

function includes(receiver: unknown, wanted: unknown, from: unknown): unknown {
  const index = indexOf(receiver, wanted, from);
  return index === FAILED ? FAILED : index >= 0;
}

function slice(receiver: unknown, start: unknown, end: unknown): unknown {
  const canSlice = typeof receiver === "string" || Array.isArray(receiver);
  return canSlice ? receiver.slice(optional(start), optional(end)) : FAILED;
}

function split(text: string, separator: unknown, limit: unknown): unknown {
  if (separator === undefined) return [text];
  return text.split(separator instanceof RegExp ? separator : textOf(separator), optional(limit));
}

function hasOwn(receiver: unknown, key: unknown): unknown {
  if (receiver === null || receiver === undefined) return FAILED;
  return isContainer(receiver) && Object.hasOwn(receiver, textOf(key));
}

function toText(receiver: unknown, radix: unknown): unknown {
  const isHidden = receiver instanceof Leaf && !isNumber(receiver);
  return receiver === null || receiver === undefined || isHidden || radix !== undefined ? FAILED : textOf(receiver);
}

/** The methods that work on strings alone, and so never look into a container. */
export const TEXT_METHODS = new Map<string, Method>([
  ["match", onText((text, pattern) => text.match(pattern as RegExp))],
  ["startsWith", onText((text, prefix, at) => text.startsWith(textOf(prefix), optional(at)))],
  ["endsWith", onText((text, suffix, end) => text.endsWith(textOf(suffix), optional(end)))],
  ["toLowerCase", onText((text) => text.toLowerCase())],
  ["toUpperCase", onText((text) => text.toUpperCase())],
  ["trim", onText((text) => text.trim())],
  ["charAt", onText((text, at) => text.charAt(optional(at) ?? 0))],
  ["substring", onText((text, start, end) => text.substring(optional(start) ?? 0, optional(end)))],
  ["split", onText(split)],
]);

/** All that a script can call. */
export const METHODS = new Map<string, Method>([
  ...TEXT_METHODS,
  ["includes", includes],
  ["indexOf", indexOf],
  ["slice", slice],
  ["join", (items, separator = ",") => (Array.isArray(items) ? joined(items, textOf(separator)) : FAILED)],
  ["test", (pattern, text) => (pattern instanceof RegExp ? textOf(text).search(pattern) >= 0 : FAILED)],
  ["hasOwnProperty", hasOwn],
  ["toString", toText],
]);
