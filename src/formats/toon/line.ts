import { LIMITS, tooLong } from "../../value/limits.ts";
import { isNumberText, numberFrom, plainNumberIn } from "../../value/number.ts";
import type { Primitive } from "../../value/value.ts";
import { ToonDecodeError } from "./errors.ts";
import type { Reading } from "./options.ts";

const QUOTE = 34;
const SPACE = 32;
const BACKSLASH = 92;
const NOT_ASCII = 128;
const UNESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** From this length on, a quoted token is worth a try with the native parser. */
const MIN_NATIVE_CHARACTERS = 200;

/** All that `find` is asked for, and what ends the text or a line. */
const SYNTAX = new Uint8Array(256);
for (const char of ',|\t:[]{}"\n\0') SYNTAX[char.charCodeAt(0)] = 1;

const encoder = new TextEncoder();
const [TRUE, FALSE, NULL] = ["true", "false", "null"].map((word) => encoder.encode(word));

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
  /**
   * A byte for each character of the text, and then a zero. All beyond ASCII have the top bit set. V8 reads these twice
   * as fast as a string.
   */
  codes = new Uint8Array(1);
  number = 0;
  start = 0;
  /** Before any trailing spaces. */
  end = 0;
  /** Keys seen lately. Using the same string again spares V8 a look-up in its table of names for each member. */
  private readonly keys: string[] = new Array(512).fill("");

  constructor(private readonly reading: Reading) {}

  setText(text: string): void {
    const { length } = text;
    if (this.codes.length <= length) this.codes = new Uint8Array(length + (length >> 2) + 1);
    const { codes } = this;
    const { read, written } = encoder.encodeInto(text, codes);
    if (read < length || written > length) {
      for (let at = 0; at < length; at++) {
        const code = text.charCodeAt(at);
        codes[at] = code < NOT_ASCII ? code : code | NOT_ASCII;
      }
    }
    codes[length] = 0;
    this.text = text;
  }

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

  /** The first of two characters of `SYNTAX` outside quotes, or the end of the line. */
  find(from: number, one: number, other: number): number {
    const { codes, end } = this;
    for (let at = from; at < end; at++) {
      let code = codes[at];
      while (SYNTAX[code] === 0) code = codes[++at];
      if (at >= end) break;
      if (code === one || code === other) return at;
      if (code === QUOTE) at = this.closingQuote(at);
    }
    return end;
  }

  skipSpaces(from: number): number {
    let at = from;
    while (at < this.end && this.codes[at] === SPACE) at++;
    return at;
  }

  key(from: number, to: number): string {
    const { text } = this;
    const start = Math.min(this.skipSpaces(from), to);
    const end = this.trimmed(start, to);
    const length = end - start;
    if (length === 0) return "";
    if (this.codes[start] === QUOTE) return this.quoted(start, end);
    const slot = (this.codes[start] * 61 + this.codes[end - 1] * 7 + length * 131) & 511;
    const known = this.keys[slot];
    let same = known.length === length ? 0 : -1;
    while (same >= 0 && same < length) same = known.charCodeAt(same) === this.unitAt(start + same) ? same + 1 : -1;
    if (same < 0) this.keys[slot] = text.slice(start, end);
    return this.keys[slot];
  }

  primitive(from: number, to: number): Primitive {
    const start = this.skipSpaces(from);
    if (start >= to) return "";
    const end = this.trimmed(start, to);
    if (end - start > LIMITS.string) throw tooLong({ line: this.number });
    const first = this.codes[start];
    if (first === QUOTE) return this.quoted(start, end);
    if (first <= 57 && (first >= 48 || first === 45)) return this.numberOrText(start, end);
    if (this.is(TRUE, start, end)) return true;
    if (this.is(FALSE, start, end)) return false;
    return this.is(NULL, start, end) ? null : this.text.slice(start, end);
  }

  private is(word: Uint8Array, start: number, end: number): boolean {
    if (end - start !== word.length) return false;
    for (let at = start; at < end; at++) if (this.codes[at] !== word[at - start]) return false;
    return true;
  }

  /** The whole UTF-16 unit, of which `codes` may have only a part. */
  private unitAt(at: number): number {
    const code = this.codes[at];
    return code < NOT_ASCII ? code : this.text.charCodeAt(at);
  }

  private trimmed(start: number, to: number): number {
    let end = to;
    while (end > start && this.codes[end - 1] === SPACE) end--;
    return end;
  }

  private numberOrText(start: number, end: number): Primitive {
    const first = this.codes[start] === 45 ? start + 1 : start;
    const plain = plainNumberIn(this.codes, first, end);
    if (plain !== undefined) return first > start && plain !== 0 ? -plain : plain;
    const token = this.text.slice(start, end);
    if (!this.mayBeNumber(start, end) || !isNumberText(token)) return token;
    const number = numberFrom(token);
    return typeof number === "number" ? number || 0 : (this.reading.fromExact?.(number) ?? number);
  }

  /** Spares the pattern most dates, addresses and versions. */
  private mayBeNumber(start: number, end: number): boolean {
    let points = 0;
    for (let at = start + 1; at < end; at++) {
      const code = this.codes[at];
      if ((code | 32) === 101) return true;
      if ((code < 48 || code > 57) && (code !== 46 || ++points > 1)) return false;
    }
    return true;
  }

  /** Where the span that opens at `open` closes, or the end of the line. */
  closingQuote(open: number): number {
    const { codes, end } = this;
    for (let at = open + 1; at < end; at++) {
      const code = codes[at];
      if (code === QUOTE) return at;
      if (code === BACKSLASH) at++;
    }
    return end;
  }

  private quoted(start: number, end: number): string {
    const { text } = this;
    if (end - start > MIN_NATIVE_CHARACTERS && this.codes[end - 1] === QUOTE) {
      const value = unquotedByJson(text.slice(start, end));
      if (value !== undefined) return value;
    }
    let value = "";
    let from = start + 1;
    for (let at = from; at < end; at++) {
      const code = this.codes[at];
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
