import type { TamisError } from "../../../value/errors.ts";
import { errorAt, excerptAt, positionAt } from "../../../value/excerpt.ts";
import { LIMITS, tooLong } from "../../../value/limits.ts";
import { JsonParser } from "../../json/parser.ts";

const BARE = { value: /[^,()[\]{}"`=\n\r]*/y, key: /[^,()[\]{}"`=\n\r:?]*/y };
const SPACED_BARE = { value: /[^,()[\]{}"`=\n\r \t]*/y, key: /[^,()[\]{}"`=\n\r \t:?]*/y };
const ENDS_OF_VALUES = ")]}\n\r";

/** Points an error that was made without a place at `offset`. */
export function withPosition(error: TamisError, text: string, offset: number): TamisError {
  return Object.assign(error, positionAt(text, offset), { excerpt: excerptAt(text, offset) });
}

/** The words and marks of a dense text. Line ends count, and spaces only in a spaced text. */
export class Scanner {
  at = 0;
  isSpaced = false;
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

  /** Reads what stands between two values on a line, if there is any. */
  takesSeparator(): boolean {
    if (this.takes(",")) return true;
    return this.isSpaced && !this.isAtEndOfValues() && " \t".includes(this.text[this.at - 1]);
  }

  /** Whether a closing bracket or the end of the line or the text is next. */
  isAtEndOfValues(): boolean {
    return ENDS_OF_VALUES.includes(this.peek());
  }

  /** What an error calls the separator. */
  get separator(): string {
    return this.isSpaced ? "a space" : "a comma";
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

  bare(expected: string, kind: keyof typeof BARE = "value"): string {
    const pattern = this.barePattern(kind);
    const start = this.at;
    pattern.lastIndex = start;
    pattern.test(this.text);
    const word = this.text.slice(start, pattern.lastIndex).trimEnd();
    if (word === "") throw this.unexpected(expected);
    if (word.length > LIMITS.string) throw withPosition(tooLong(), this.text, start);
    this.at = pattern.lastIndex;
    return word;
  }

  private barePattern(kind: keyof typeof BARE): RegExp {
    return (this.isSpaced ? SPACED_BARE : BARE)[kind];
  }

  key(): string {
    return this.peek() === '"' ? this.quoted() : this.bare("a key", "key");
  }

  /** Reads the `key=` before a record's value, if there is one. */
  label(): string | undefined {
    const isQuoted = this.peek() === '"';
    const start = this.at;
    const key = isQuoted ? this.quoted() : (this.match(this.barePattern("key")) as RegExpExecArray)[0].trimEnd();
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
