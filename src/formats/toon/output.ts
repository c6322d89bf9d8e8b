import { TamisError } from "../../value/errors.ts";
import { canonicalText } from "../../value/number.ts";
import type { Primitive } from "../../value/value.ts";
import type { Layout } from "./options.ts";

const NUMBER_LIKE = { 3: /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i, 4: /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i };
// biome-ignore lint/suspicious/noControlCharactersInRegex: TOON §7.1 escapes exactly these
const ESCAPED = { 3: /["\\\n\r\t]/g, 4: /["\\\u0000-\u001f]/g };
const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
// biome-ignore lint/suspicious/noControlCharactersInRegex: the controls other than tab and line ends
const UNLIKE_JSON = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\p{Cs}]/u;

/** What a character asks of the string that holds it. */
const QUOTES = 1;
const ESCAPE = 2;
const NOT_ASCII = 4;
/** Not part of anything like a number. */
const NOT_NUMERIC = 8;
/** Not allowed in an unquoted key. */
const NO_KEY = 16;

const encoder = new TextEncoder();
const tables = new Map<string, Uint8Array>();

function tableFor({ spec, delimiter, fold }: Layout): Uint8Array {
  const name = `${spec}${delimiter}${fold > 0}`;
  const table =
    tables.get(name) ??
    Uint8Array.from({ length: 128 }, (_, code) => {
      const char = String.fromCharCode(code);
      // Under folding, a bare dot would be read as a path.
      const inKey = /\w/.test(char) || (char === "." && fold === 0);
      return (
        (char.search(ESCAPED[spec]) === 0 ? QUOTES | ESCAPE : 0) |
        (char === delimiter || ":[]{}".includes(char) ? QUOTES : 0) |
        (/[\d.eE+-]/.test(char) ? 0 : NOT_NUMERIC) |
        (inKey ? 0 : NO_KEY)
      );
    });
  tables.set(name, table);
  return table;
}

/** The text between its quotes. JSON escapes the same characters in the same way, but for a few rare ones. */
function escaped(text: string, spec: 3 | 4): string {
  if (!UNLIKE_JSON.test(text)) return JSON.stringify(text).slice(1, -1);
  const unicode = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(ESCAPED[spec], (char) => ESCAPES[char] ?? unicode(char));
}

/**
 * TOON's tokens (§2, §7), written as UTF-8. A string is checked in the same loop that copies it, which is several
 * times faster than testing it with patterns and joining strings.
 */
export class Output {
  bytes: Uint8Array = new Uint8Array(1024);
  length = 0;
  private readonly table: Uint8Array;
  private readonly spec: 3 | 4;

  constructor(layout: Layout) {
    this.table = tableFor(layout);
    this.spec = layout.spec;
  }

  /** Gives what has been written, valid until the next write, and starts again. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  newLine(spaces: number): void {
    this.reserve(spaces + 1);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = 10;
    for (let i = 0; i < spaces; i++) bytes[at++] = 32;
    this.length = at;
  }

  /** Writes text as it is. */
  text(text: string): void {
    if (this.copy(text) & NOT_ASCII) this.wide(text);
    else this.length += text.length;
  }

  key(key: string): void {
    const flags = this.copy(key);
    if (flags & NO_KEY || key.length === 0 || key.charCodeAt(0) <= 57) this.quoted(key, flags);
    else this.length += key.length;
  }

  primitive(value: Primitive): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (value === null) this.text("null");
    else if (typeof value === "boolean") this.text(value ? "true" : "false");
    else this.text(canonicalText(value));
  }

  quoted(text: string, flags = ESCAPE): void {
    this.byte(34);
    if (flags & (ESCAPE | NOT_ASCII)) this.text(flags & ESCAPE ? escaped(text, this.spec) : text);
    else this.shift(text.length, text.charCodeAt(0));
    this.byte(34);
  }

  number(value: number): void {
    // Up to 15 digits have one double each, so hundredths that give this double back are its shortest text.
    const hundredths = Math.round(value * 100);
    if (value >= 0 && value <= 0x7fffffff && (value | 0) === value) this.digits(value | 0);
    else if (hundredths > 0 && hundredths <= 0x7fffffff && hundredths / 100 === value) {
      const fraction = (hundredths | 0) % 100;
      this.digits((hundredths / 100) | 0);
      this.byte(46);
      this.byte(48 + ((fraction / 10) | 0));
      if (fraction % 10 !== 0) this.byte(48 + (fraction % 10));
    } else this.text(String(value));
  }

  private string(text: string): void {
    const flags = this.copy(text);
    if (flags & QUOTES || this.isAmbiguous(text, flags)) this.quoted(text, flags);
    else if (flags & NOT_ASCII) this.wide(text);
    else this.length += text.length;
  }

  /** TOON §7.2, for a string that holds no special character. */
  private isAmbiguous(text: string, flags: number): boolean {
    if (text.length === 0) return true;
    const first = text.charCodeAt(0);
    if (first === 45 || first === 32 || text.charCodeAt(text.length - 1) === 32) return true;
    if (!(flags & NOT_NUMERIC)) return NUMBER_LIKE[this.spec].test(text);
    if (this.spec === 3 ? text.trim().length < text.length : first === 35) return true;
    return text.length <= 5 && (text === "true" || text === "false" || text === "null");
  }

  /** Copies the text past the end, as if it were ASCII, and tells what it holds. */
  private copy(text: string): number {
    const { length } = text;
    this.reserve(length + 2);
    const { bytes, table } = this;
    const start = this.length;
    let flags = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      flags |= code < 128 ? table[code] : NOT_ASCII | NOT_NUMERIC | NO_KEY;
      bytes[start + i] = code;
    }
    return flags;
  }

  /** Moves a copy along by one, after a quote has overwritten its first byte. */
  private shift(length: number, first: number): void {
    const { bytes } = this;
    const start = this.length;
    for (let i = length - 1; i > 0; i--) bytes[start + i] = bytes[start + i - 1];
    bytes[start] = first;
    this.length += length;
  }

  private wide(text: string): void {
    if (!text.isWellFormed()) {
      const cause = "A string holds half of a surrogate pair, as when an emoji was cut in two.";
      throw new TamisError("input", `${cause} TOON can't hold that: write JSON or dense instead.`);
    }
    this.reserve(text.length * 3);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  private digits(whole: number): void {
    this.reserve(10);
    let count = 1;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) count++;
    const { bytes } = this;
    for (let at = this.length + count - 1, rest = whole; at >= this.length; at--, rest = (rest / 10) | 0) {
      bytes[at] = 48 + (rest % 10);
    }
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    // Memory that is never written costs nothing, so large steps only save copies.
    const factor = this.bytes.length < 32 * 1024 * 1024 ? 8 : 2;
    const larger = new Uint8Array(Math.max(this.bytes.length * factor, this.length + count + 1024));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
