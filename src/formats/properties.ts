import { TamisError } from "../value/errors.ts";
import { CONTAINER_BYTES, HeapWatch } from "../value/heap.ts";
import { isContainer, isObject, keysOf, type Value } from "../value/value.ts";
import type { Writer } from "./format.ts";
import { writeJson } from "./json/write.ts";
import { onOneLine } from "./line-escape.ts";

export interface PropertiesOptions {
  /** One entry for each item, `a.0=1`, in place of `a=1,2`. */
  expandArrays?: boolean;
  /** Writes nested objects as JSON, in place of dotted keys. */
  flat?: boolean;
  /** Default: a line feed. */
  lineEnd?: string;
}

const SAME_KEY =
  'Two values would get the same property key, as those of {"a.b":1,"a":{"b":2}} do. Rename one, or use another format.';

/** java.util.Properties#load: a key ends at `=`, `:` or white space, and `#` or `!` starts a comment. */
const keyText = (key: string): string => onOneLine(key.replace(/[\\=: \t]|^[#!]/g, "\\$&"));

/** White space at the start of a value is skipped unless it is escaped. */
const valueText = (text: string): string => onOneLine(text.replace(/\\|^[ \t]/g, "\\$&"));

const textOf = (value: Value): string => (typeof value === "string" ? value : writeJson(value));

/** A Java properties text, to be stored as UTF-8, with no final line end. */
export function writeProperties(value: Value, options: PropertiesOptions = {}): string {
  const { expandArrays = false, flat = false, lineEnd = "\n" } = options;
  const lines = new Map<string, string>();
  const heap = new HeapWatch(1);
  const add = (key: string, text: string): void => {
    heap.add(CONTAINER_BYTES + key.length + text.length);
    if (lines.has(key)) throw new TamisError("output", SAME_KEY);
    lines.set(key, `${keyText(key)}=${valueText(text)}`);
  };
  const write = (key: string, member: Value): void => {
    const names = isObject(member) && !flat ? keysOf(member) : [];
    if (isObject(member) && names.length > 0) for (const name of names) write(`${key}.${name}`, member[name]);
    else if (!Array.isArray(member)) add(key, textOf(member));
    else if (!expandArrays || member.length === 0) add(key, member.map(textOf).join(","));
    else for (const [index, item] of member.entries()) add(`${key}.${index}`, textOf(item));
  };
  if (!isContainer(value)) write("", value);
  else if (Array.isArray(value)) for (const [index, item] of value.entries()) write(String(index), item);
  else for (const key of keysOf(value)) write(key, value[key]);
  return [...lines.values()].join(lineEnd);
}

export const propertiesWriter: Writer = { write: (value) => writeProperties(value) };
