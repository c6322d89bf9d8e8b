import { type Excerpt, TamisError } from "./errors.ts";

/** On each side of a place: up to 36 whole characters of its line, and one more if that goes on. */
const AROUND = /(?<=([^\n\r]?)([^\n\r]{0,36}))([^\n\r]{0,36})([^\n\r]?)/uy;

/** Makes text safe for a terminal, one character for one: controls and direction overrides become visible. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (char) => (char === "\t" ? "→" : "�"));
}

/** The part of the line around `offset`; short however long the line is. */
export function excerptAt(text: string, offset: number): Excerpt {
  AROUND.lastIndex = Math.min(offset, text.length);
  const [, earlier, before, after, later] = AROUND.exec(text) as RegExpExecArray;
  const start = (earlier && "…") + before;
  return { text: printable(start + after) + (later && "…"), caret: start.length };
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
