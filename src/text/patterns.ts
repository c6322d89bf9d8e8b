import { codeAt } from "../value/code-at.ts";

/** Each match of a global expression that can't match nothing. Unlike `matchAll`, it doesn't copy the expression. */
export function eachMatch(pattern: RegExp, text: string, visit: (match: RegExpExecArray, end: number) => void): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) visit(match, pattern.lastIndex);
}

/** The match of a sticky expression at one place, or the next match of a global one from there. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether a sticky expression fits at one place. */
export function fitsAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Where the match of a sticky expression at a place ends, or the place itself. */
export function skip(pattern: RegExp, text: string, at: number): number {
  return fitsAt(pattern, text, at) ? pattern.lastIndex : at;
}

/** Whether a character's code is that of a digit. Beyond a text's ends it is `NaN`, and so none. */
export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** The stretch before a candidate in which its context is looked for. */
export function leadIn(text: string, start: number): string {
  return text.slice(Math.max(0, start - 48), start);
}

export function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}

export function countDigits(text: string): number {
  let count = 0;
  for (let at = text.length - 1; at >= 0; at--) if (isDigit(codeAt(text, at))) count++;
  return count;
}

/** For each character of ASCII, whether it is in a class. */
export const tableOf = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));

export const isIn = (table: Uint8Array, code: number): boolean => code < 128 && table[code] === 1;

/** The start of the next run of a least length, or -1. It reads backwards from where one would end, and so skips most. */
function startOfLongWord(text: string, first: number, length: number, table: Uint8Array): number {
  for (let from = first, last = text.length - length; from <= last;) {
    let start = from + length;
    while (start > from && isIn(table, codeAt(text, start - 1))) start--;
    if (start === from) return from;
    from = start;
  }
  return -1;
}

function endOfWord(text: string, from: number, table: Uint8Array): number {
  const { length } = text;
  let end = from;
  while (end < length && isIn(table, codeAt(text, end))) end++;
  return end;
}

/** Each run of a table's characters that has a least length. */
export function eachLongWord(
  text: string,
  length: number,
  table: Uint8Array,
  visit: (start: number, end: number) => void,
): void {
  for (let start = startOfLongWord(text, 0, length, table); start >= 0;) {
    const end = endOfWord(text, start + length, table);
    visit(start, end);
    start = startOfLongWord(text, end + 1, length, table);
  }
}
