import type { TamisError } from "../../../value/errors.ts";
import { errorAt, excerptAt, positionAt } from "../../../value/excerpt.ts";
import { LIMITS, tooLong } from "../../../value/limits.ts";
import { JsonParser } from "../../json/parser.ts";

const BARE_VALUE = /[^,()[\]{}"`=\n\r]*/y;
const BARE_KEY = /[^,()[\]{}"`=\n\r:?]*/y;

/** Points an error that was made without a place at `offset`. */
export function withPosition(error: TamisError, text: string, offset: number): TamisError {
  return Object.assign(error, positionAt(text, offset), { excerpt: excerptAt(text, offset) });
}

/** The words and marks of a dense text. Spaces between them mean nothing, but line ends do. */
export class Scanner {
  at = 0;
  private readonly json: JsonParser;

  constructor(readonly text: string) {
    this.json = new JsonParser(text);
  }

  /** The next character after any spaces, or "" at the end. */
  peek(): string {
    const { text } = this;
    while (text[this.at] === " " || text[this.at] === "\t") this.at++;
    return text.charAt(this.at);
  }

  takes(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  expect(mark: string, expected = `"${mark}"`): void {
    if (!this.takes(mark)) throw this.unexpected(expected);
  }

  /** Skips line ends and blank lines, and tells whether there were any. */
  takesLines(): boolean {
    let found = false;
    while (this.takes("\n") || this.takes("\r")) found = true;
    return found;
  }

  /** @param pattern A sticky one. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  quoted(): string {
    this.json.at = this.at;
    try {
      return this.json.value(0) as string;
    } catch (error) {
      throw this.json.at < this.text.length ? error : this.cutOff("a closing quote");
    } finally {
      this.at = this.json.at;
    }
  }

  bare(expected: string, pattern = BARE_VALUE): string {
    const start = this.at;
    pattern.lastIndex = start;
    pattern.test(this.text);
    const word = this.text.slice(start, pattern.lastIndex).trimEnd();
    if (word === "") throw this.unexpected(expected);
    if (word.length > LIMITS.string) throw withPosition(tooLong(), this.text, start);
    this.at = pattern.lastIndex;
    return word;
  }

  key(): string {
    return this.peek() === '"' ? this.quoted() : this.bare("a key", BARE_KEY);
  }

  /** Reads the `key=` before a record's value, if there is one. */
  label(): string | undefined {
    const isQuoted = this.peek() === '"';
    const start = this.at;
    const key = isQuoted ? this.quoted() : (this.match(BARE_KEY) as RegExpExecArray)[0].trimEnd();
    if ((isQuoted || key !== "") && this.takes("=")) return key;
    this.at = start;
    return undefined;
  }

  unexpected(expected: string): TamisError {
    if (this.at >= this.text.length) return this.cutOff(expected);
    return this.fail(`Expected ${expected}. Put text that holds , = or brackets in quotes.`);
  }

  cutOff(expected: string): TamisError {
    return this.fail(
      `The dense text ends where ${expected} should follow. It looks cut off.`,
      this.text.trimEnd().length,
    );
  }

  fail(message: string, at = this.at): TamisError {
    return errorAt(message, this.text, at);
  }
}
