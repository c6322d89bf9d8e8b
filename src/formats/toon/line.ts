import { LIMITS, tooLong } from "../../value/limits.ts";
import { isNumberText, numberFrom, plainNumberIn } from "../../value/number.ts";
import type { Primitive } from "../../value/value.ts";
import { ToonDecodeError } from "./errors.ts";
import type { Reading } from "./options.ts";

const QUOTE = 34;
const SPACE = 32;
const BACKSLASH = 92;
const UNESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** From this length on, a quoted token is worth a try with the native parser. */
const MIN_NATIVE_CHARACTERS = 200;

/** A quoted token's value, if it has only escapes that TOON and JSON share. */
function unquotedByJson(token: string): string | undefined {
  try {
    return /\\[bfu/]/.test(token) ? undefined : JSON.parse(token);
  } catch {
    return undefined;
  }
}

/** The current line, as a stretch of a larger text, and the tokens on it (TOON §4, §5.2, §7). */
export class Line {
  text = "";
  number = 0;
  start = 0;
  /** Before any trailing spaces. */
  end = 0;
  /** Keys seen lately. Using the same string again spares V8 a look-up in its table of names for each member. */
  private readonly keys: string[] = new Array(512).fill("");

  constructor(private readonly reading: Reading) {}

  get source(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Refuses this line in strict mode, and otherwise tells how it was read. */
  tolerate(problem: string, repair: string, at?: number): void {
    if (this.reading.strict) throw this.fail(problem, at);
    this.reading.warn?.({ message: repair, line: this.number });
  }

  fail(message: string, at?: number): ToonDecodeError {
    const column = at === undefined ? undefined : at - this.start + 1;
    return new ToonDecodeError(message, { line: this.number, source: this.source, column });
  }

  /** The first of two characters outside quotes, or the end of the line. */
  find(from: number, one: number, other: number): number {
    const { text, end } = this;
    for (let at = from; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === one || code === other) return at;
      if (code === QUOTE) at = this.closingQuote(at);
    }
    return end;
  }

  skipSpaces(from: number): number {
    let at = from;
    while (at < this.end && this.text.charCodeAt(at) === SPACE) at++;
    return at;
  }

  key(from: number, to: number): string {
    const { text } = this;
    const start = Math.min(this.skipSpaces(from), to);
    const end = this.trimmed(start, to);
    const length = end - start;
    if (length === 0) return "";
    if (text.charCodeAt(start) === QUOTE) return this.quoted(start, end);
    const slot = (text.charCodeAt(start) * 61 + text.charCodeAt(end - 1) * 7 + length * 131) & 511;
    const known = this.keys[slot];
    let same = known.length === length ? 0 : -1;
    while (same >= 0 && same < length) same = known.charCodeAt(same) === text.charCodeAt(start + same) ? same + 1 : -1;
    if (same < 0) this.keys[slot] = text.slice(start, end);
    return this.keys[slot];
  }

  primitive(from: number, to: number): Primitive {
    const { text } = this;
    const start = this.skipSpaces(from);
    if (start >= to) return "";
    const end = this.trimmed(start, to);
    if (end - start > LIMITS.string) throw tooLong({ line: this.number });
    const first = text.charCodeAt(start);
    if (first === QUOTE) return this.quoted(start, end);
    if (first <= 57 && (first >= 48 || first === 45)) return this.numberOrText(start, end);
    const token = text.slice(start, end);
    if (end - start === 4) return token === "true" ? true : token === "null" ? null : token;
    return end - start === 5 && token === "false" ? false : token;
  }

  private trimmed(start: number, to: number): number {
    let end = to;
    while (end > start && this.text.charCodeAt(end - 1) === SPACE) end--;
    return end;
  }

  private numberOrText(start: number, end: number): Primitive {
    const { text } = this;
    const first = text.charCodeAt(start) === 45 ? start + 1 : start;
    const plain = plainNumberIn(text, first, end);
    if (plain !== undefined) return first > start && plain !== 0 ? -plain : plain;
    const token = text.slice(start, end);
    if (!isNumberText(token)) return token;
    const number = numberFrom(token);
    return typeof number === "number" ? number || 0 : (this.reading.fromExact?.(number) ?? number);
  }

  /** Where the span that opens at `open` closes, or the end of the line. */
  closingQuote(open: number): number {
    const { text, end } = this;
    for (let at = open + 1; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return at;
      if (code === BACKSLASH) at++;
    }
    return end;
  }

  private quoted(start: number, end: number): string {
    const { text } = this;
    if (end - start > MIN_NATIVE_CHARACTERS && text.charCodeAt(end - 1) === QUOTE) {
      const value = unquotedByJson(text.slice(start, end));
      if (value !== undefined) return value;
    }
    let value = "";
    let from = start + 1;
    for (let at = from; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        if (at + 1 < end) throw this.fail('Text follows the closing quote. Write an inner quote as \\".', at + 1);
        return value + text.slice(from, at);
      }
      if (code !== BACKSLASH || at + 1 === end) continue;
      value += text.slice(from, at) + this.escape(at, end);
      at += text[at + 1] === "u" ? 5 : 1;
      from = at + 1;
    }
    throw this.fail("The string has no closing quote.", start);
  }

  private escape(at: number, end: number): string {
    const letter = this.text[at + 1];
    if (letter !== "u") {
      if (Object.hasOwn(UNESCAPED, letter)) return UNESCAPED[letter];
      throw this.fail("This is not a TOON escape. Write a backslash as \\\\.", at);
    }
    const hex = this.text.slice(at + 2, Math.min(at + 6, end));
    if (!/^[0-9a-f]{4}$/i.test(hex)) throw this.fail("\\u needs four hexadecimal digits.", at);
    if (/^d[89a-f]/i.test(hex)) throw this.fail("A surrogate can't be escaped. Write the character itself.", at);
    return String.fromCharCode(Number.parseInt(hex, 16));
  }
}
