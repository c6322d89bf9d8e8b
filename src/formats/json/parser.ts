import type { TamisError, Warn } from "../../value/errors.ts";
import { errorAt, excerptAt, positionAt, START, type TextPosition } from "../../value/excerpt.ts";
import { LIMITS, tooDeep, tooLong } from "../../value/limits.ts";
import { NUMBER_TOKEN, numberFrom } from "../../value/number.ts";
import { type Container, type JsonObject, setMember, type Value } from "../../value/value.ts";

export interface ParserOptions {
  /** Where the text stands in the input. */
  origin?: TextPosition;
  /** Accepts comments, trailing commas, `NaN` and `Infinity`. */
  lenient?: boolean;
  warn?: Warn;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these in a string
const STRING_STOP = /["\\\u0000-\u001f]/g;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const NOT_FINITE = /NaN|[-+]?Infinity/y;
const LINE_END = /[\n\r]/g;
const WORD_PART = /[\w.+-]/;
const PYTHON = /'|(?:True|False|None)\b|[ub]'|datetime\./y;
const PYTHON_ADVICE = "This looks like a Python dict, not JSON: write it with json.dumps().";
const CUT_OFF = "It looks cut off, as by a failed download.";
const WORDS: readonly [string, Value][] = [
  ["true", true],
  ["false", false],
  ["null", null],
];

/**
 * What gets between values by accident: a joined file's byte-order mark, a web page's no-break space, the DOS
 * end-of-file mark, and the record separator of RFC 7464.
 */
export const isStraySpace = (code: number): boolean =>
  code === 0xfeff || code === 0xa0 || code === 0x1a || code === 0x1e;

/** The exact JSON parser. It also explains every syntax error, so the native parser's messages are never shown. */
export class JsonParser {
  at = 0;
  private readonly origin: TextPosition;
  private readonly lenient: boolean;
  private readonly warn: Warn | undefined;
  /** The last place that a warning needed, so that many warnings cost one pass over the text. */
  private warned: { at: number; place: TextPosition };

  constructor(
    readonly text: string,
    { origin = START, lenient = false, warn }: ParserOptions = {},
  ) {
    this.origin = origin;
    this.lenient = lenient;
    this.warn = warn;
    this.warned = { at: 0, place: origin };
  }

  /** Skips white space and comments, and gives the next character's code, or -1 at the end. */
  peek(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === 32 || code === 10 || code === 13 || code === 9) this.at++;
      else if (!this.lenient || !this.skipFiller(code)) return code;
    }
    return -1;
  }

  /** @param depth How many containers are around the value. */
  value(depth: number): Value {
    const code = this.peek();
    if (code === 34) return this.string();
    if (code !== 123 && code !== 91) return this.scalar();
    if (depth >= LIMITS.depth) throw tooDeep(this.details(this.at));
    this.at++;
    const container = code === 123 ? {} : [];
    if (!this.members(container, depth + 1)) {
      throw this.unexpected(code === 123 ? 'a comma or "}"' : 'a comma or "]"');
    }
    this.at++;
    return container;
  }

  /** Reads members up to the container's closing bracket (true), or to the end or the comma at `until` (false). */
  members(into: Container, depth: number, until = -1): boolean {
    const isArray = Array.isArray(into);
    const closer = isArray ? 93 : 125;
    if (this.peek() === closer) return true;
    for (;;) {
      if (isArray) into.push(this.value(depth));
      else this.member(into, depth);
      const next = this.peek();
      if (next === closer || next === -1) return next === closer;
      if (next !== 44) throw this.unexpected(isArray ? 'a comma or "]"' : 'a comma or "}"');
      if (this.at === until) return false;
      this.at++;
      if (this.lenient && this.peek() === closer) return true;
    }
  }

  /** Reads a key and its colon. */
  key(): string {
    if (this.peek() !== 34) throw this.unexpected("a key in double quotes");
    const key = this.string();
    if (this.peek() !== 58) throw this.unexpected("a colon after the key");
    this.at++;
    return key;
  }

  unexpected(expected: string): TamisError {
    if (this.at >= this.text.length) return this.fail(`The JSON ends where ${expected} should follow. ${CUT_OFF}`);
    PYTHON.lastIndex = this.at;
    if (PYTHON.test(this.text)) return this.fail(PYTHON_ADVICE);
    const isCurly = "“”„".includes(this.text[this.at]);
    return this.fail(`Expected ${expected}.${isCurly ? " Use straight double quotes, not typographic ones." : ""}`);
  }

  fail(message: string): TamisError {
    // At the end, the caret belongs after the last thing that was written, not on an empty last line.
    return this.failAt(this.at >= this.text.length ? this.text.trimEnd().length : this.at, message);
  }

  failAt(at: number, message: string): TamisError {
    return errorAt(message, this.text, at, this.origin);
  }

  private member(into: JsonObject, depth: number): void {
    const key = this.key();
    if (Object.hasOwn(into, key)) {
      this.note(`The key ${JSON.stringify(key.length > 200 ? "…" : key)} is repeated; its last value is kept.`);
    }
    setMember(into, key, this.value(depth));
  }

  private string(): string {
    const { text } = this;
    const start = this.at;
    let escaped = false;
    for (let at = start + 1; ; at = ESCAPE.lastIndex) {
      STRING_STOP.lastIndex = at;
      this.at = STRING_STOP.test(text) ? STRING_STOP.lastIndex - 1 : text.length;
      const code = text.charCodeAt(this.at);
      if (code === 34) break;
      if (this.at === text.length) throw this.fail(`The JSON ends inside a string. ${CUT_OFF}`);
      if (code === 10 || code === 13)
        throw this.fail('The string is not closed on its line. Write a line break as "\\n".');
      if (code !== 92) throw this.fail('A string holds a control character. Write it as an escape, such as "\\t".');
      ESCAPE.lastIndex = this.at;
      if (!ESCAPE.test(text)) {
        if (!/^\\(?:u[0-9a-fA-F]{0,3})?$/.test(text.slice(this.at, this.at + 6))) {
          throw this.fail('This is not a JSON escape. Write a backslash as "\\\\".');
        }
        ESCAPE.lastIndex = text.length;
      }
      escaped = true;
    }
    this.at++;
    const value: string = escaped ? JSON.parse(text.slice(start, this.at)) : text.slice(start + 1, this.at - 1);
    if (value.length > LIMITS.string) throw tooLong(this.details(start));
    return value;
  }

  private scalar(): Value {
    const { text, at } = this;
    if (this.consumeToken(NUMBER_TOKEN)) return numberFrom(text.slice(at, this.at));
    for (const [word, value] of WORDS) {
      if (text.startsWith(word, at) && this.endsWord(at + word.length)) return value;
    }
    if (this.lenient && this.consumeToken(NOT_FINITE)) {
      this.note(`${text.slice(at, this.at)} is not a JSON number, and was read as null.`);
      return null;
    }
    const rest = text.slice(at, at + 400);
    if (/^(?:-?[\d.]*(?:[eE][+-]?)?|t|tru?|f|fa|fals?|n|nul?)$/.test(rest) && !/^-?0\d/.test(rest))
      this.at = text.length;
    else if (/^[-+.]?\d/.test(rest)) throw this.fail("This is not a JSON number. If it is text, put it in quotes.");
    throw this.unexpected("a value");
  }

  private consumeToken(token: RegExp): boolean {
    token.lastIndex = this.at;
    return token.test(this.text) && this.endsWord(token.lastIndex);
  }

  /** Moves to `end`, unless the token goes on there: `01` and `truefalse` are not two values. */
  private endsWord(end: number): boolean {
    if (WORD_PART.test(this.text.charAt(end))) return false;
    this.at = end;
    return true;
  }

  private skipFiller(code: number): boolean {
    if (code === 47) return this.skipComment();
    if (!isStraySpace(code)) return false;
    this.at++;
    return true;
  }

  private skipComment(): boolean {
    const { text } = this;
    const second = text[this.at + 1];
    if (second === "/") {
      LINE_END.lastIndex = this.at;
      this.at = LINE_END.test(text) ? LINE_END.lastIndex : text.length;
      return true;
    }
    if (second !== "*") return false;
    const end = text.indexOf("*/", this.at + 2);
    this.at = end < 0 ? text.length : end + 2;
    if (end < 0) throw this.fail("The JSON ends inside a comment.");
    return true;
  }

  private details(at: number): TextPosition & Pick<TamisError, "excerpt"> {
    return { ...positionAt(this.text, at, this.origin), excerpt: excerptAt(this.text, at) };
  }

  private note(message: string): void {
    if (!this.warn) return;
    const passed = this.text.slice(this.warned.at, this.at);
    this.warned = { at: this.at, place: positionAt(passed, passed.length, this.warned.place) };
    this.warn({ message, line: this.warned.place.line });
  }
}

/** Exactly one value of RFC 8259 JSON, with every digit and the order of keys. */
export function parseJson(text: string): Value {
  const parser = new JsonParser(text);
  const value = parser.value(0);
  if (parser.peek() !== -1) throw parser.unexpected("the end of the JSON");
  return value;
}
