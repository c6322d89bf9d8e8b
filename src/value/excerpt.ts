import { type Excerpt, TamisError } from "./errors.ts";

const CONTEXT_CHARACTERS = 36;

/** Makes text safe for a terminal, one character for one: controls and direction overrides become visible. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (char) => (char === "\t" ? "→" : "�"));
}

const isLineEnd = (code: number): boolean => code === 10 || code === 13;

/** The part of the line around `offset`; short however long the line is. */
export function excerptAt(text: string, offset: number): Excerpt {
  let start = offset;
  while (start > 0 && offset - start < CONTEXT_CHARACTERS && !isLineEnd(text.charCodeAt(start - 1))) start--;
  let end = offset;
  while (end < text.length && end - offset < CONTEXT_CHARACTERS && !isLineEnd(text.charCodeAt(end))) end++;
  const before = start > 0 && !isLineEnd(text.charCodeAt(start - 1)) ? "…" : "";
  const after = end < text.length && !isLineEnd(text.charCodeAt(end)) ? "…" : "";
  return { text: before + printable(text.slice(start, end)) + after, caret: before.length + offset - start };
}

/** A line and a column, both from 1. */
export interface TextPosition {
  line: number;
  column: number;
}

export const START: TextPosition = { line: 1, column: 1 };

/** Where `offset` is, in a text that begins at `origin`. Lines end in LF, CRLF or CR. */
export function positionAt(text: string, offset: number, origin: TextPosition = START): TextPosition {
  const before = text.slice(0, offset);
  let line = origin.line;
  let last = -1;
  for (let at = before.indexOf("\n"); at >= 0; at = before.indexOf("\n", at + 1)) {
    line++;
    last = at;
  }
  for (let at = before.indexOf("\r"); at >= 0; at = before.indexOf("\r", at + 1)) {
    if (text.charCodeAt(at + 1) === 10) continue;
    line++;
    last = Math.max(last, at);
  }
  return { line, column: last < 0 ? origin.column + offset : offset - last };
}

/** An input error that points at `offset`. */
export function errorAt(message: string, text: string, offset: number, origin: TextPosition = START): TamisError {
  return new TamisError("input", message, { ...positionAt(text, offset, origin), excerpt: excerptAt(text, offset) });
}
