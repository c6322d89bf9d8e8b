import { isNumberText, numberFrom } from "../../value/number.ts";
import { isOwnKey, startsWithDigit, type Value } from "../../value/value.ts";
import { isStraySpace } from "./parser.ts";

/** A stretch from the start of a text that holds whole members or records, if the text is valid. */
export interface Stretch {
  /** For members, the place of the comma or closing bracket after the last one. For records, the end of each. */
  ends: number[];
  /** How many keys it has. */
  keys: number;
  /** Whether it has no comment, no number that a double would round, and no nesting past the limit. */
  isPlain: boolean;
}

const LINE_END = /[\n\r]/g;

function afterComment(text: string, at: number): number {
  if (text[at + 1] === "*") return (text.indexOf("*/", at + 2) + 1 || text.length) + 1;
  LINE_END.lastIndex = at;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

/** A loop is faster up to here, and an expression from here on. */
const SHORT_STRING_CHARS = 64;
/** It is bounded, since each escape takes room on the stack. */
const STRING_CONTENT = /[^"\\]*(?:\\.[^"\\]*){0,500}/sy;

/** Where the closing quote is, or the end of the text. */
function endOfLongString(text: string, from: number): number {
  let at = from;
  while (at < text.length - 1 && text[at] !== '"') {
    STRING_CONTENT.lastIndex = at;
    STRING_CONTENT.test(text);
    at = STRING_CONTENT.lastIndex;
  }
  return text[at] === '"' ? at : text.length;
}

const fitsDouble = (token: string): boolean => isNumberText(token) && typeof numberFrom(token) === "number";

/**
 * Finds where a text can be cut, by following only strings and brackets. It checks nothing: a parser does that.
 * @param areRecords The text holds values one after another, and not the inside of a container.
 * @param room How many more levels of nesting are allowed.
 */
export function scan(text: string, areRecords: boolean, room: number): Stretch {
  const { length } = text;
  const ends: number[] = [];
  let keys = 0;
  let keysAtEnd = 0;
  let depth = 0;
  let inScalar = false;
  let firstUnusual = length;
  for (let at = 0; at < length; at++) {
    let code = text.charCodeAt(at);
    if (code === 34) {
      const near = Math.min(length, at + SHORT_STRING_CHARS);
      for (at++; at < near; at++) {
        code = text.charCodeAt(at);
        if (code === 34) break;
        if (code === 92) at++;
      }
      if (at >= near) at = endOfLongString(text, at);
      inScalar = true;
    } else if (code === 58) keys++;
    else if (code === 44) {
      if (depth > 0 || areRecords) continue;
      ends[0] = at;
      keysAtEnd = keys;
    } else if (code >= 48 && code <= 57) {
      const start = at;
      let isLong = false;
      for (; at + 1 < length; at++) {
        code = text.charCodeAt(at + 1);
        if (code === 101 || code === 69 || code === 43 || code === 45) isLong = true;
        else if (code > 57 || (code < 48 && code !== 46)) break;
      }
      if ((isLong || at - start >= 15) && firstUnusual === length && !fitsDouble(text.slice(start, at + 1))) {
        firstUnusual = start;
      }
      inScalar = true;
    } else if (code === 123 || code === 91) {
      if (++depth > room) return { ends: [length], keys, isPlain: false };
    } else if (code === 125 || code === 93) {
      if (--depth < 0) return { ends: [at], keys, isPlain: !areRecords && firstUnusual > at };
      if (depth > 0 || !areRecords) continue;
      ends.push(at + 1);
      keysAtEnd = keys;
      inScalar = false;
    } else if (code <= 32) {
      if (!areRecords || depth > 0 || !inScalar) continue;
      ends.push(at);
      inScalar = false;
    } else if (code === 47) {
      firstUnusual = Math.min(firstUnusual, at);
      at = afterComment(text, at) - 1;
    } else if (!isStraySpace(code)) inScalar = true;
  }
  return { ends, keys: keysAtEnd, isPlain: firstUnusual >= (ends.at(-1) ?? 0) };
}

/** Whether the string that starts at `start` runs to the end of the text. */
export function isOpenString(text: string, start: number): boolean {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === 92) backslashes++;
    if (backslashes % 2 === 0) return false;
  }
  return true;
}

/** How many keys a natively parsed value has, or NaN if JavaScript may have changed their order. */
function keysIn(value: Value): number {
  let keys = 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (typeof value[i] === "object") keys += keysIn(value[i]);
    return keys;
  }
  for (const key in value as object) {
    if (!isOwnKey(value as object, key)) continue;
    if (keys === 0 && startsWithDigit(key) && /^\d+$/.test(key)) return Number.NaN;
    const member = (value as Record<string, Value>)[key];
    keys += typeof member === "object" ? 1 + keysIn(member) : 1;
  }
  return keys;
}

/** The values of plain JSON texts by the native parser, unless it refuses one, or drops or moves a key. */
export function parseNatively(texts: string[], keys: number): Value[] | undefined {
  try {
    const values = texts.map((text): Value => JSON.parse(text));
    return keysIn(values) === keys ? values : undefined;
  } catch {
    return undefined;
  }
}
