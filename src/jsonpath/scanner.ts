import { namingItsSubject, TamisError } from "../value/errors.ts";
import { excerptAt, printable } from "../value/excerpt.ts";
import type { Application, Expression } from "./syntax.ts";

/** The deepest that brackets, parentheses and operators may nest. */
const MAX_PATH_DEPTH = 100;
const MAX_SHOWN_CHARACTERS = 200;
const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", "/": "/", "\\": "\\" };

/** A path as messages show it: printable and of bounded length. */
export function shownPath(text: string): string {
  return printable(text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text);
}

/** A position in a path's text, and the tokens that all its grammars share. */
export class Scanner {
  at = 0;
  private depth = 0;

  /** @param strict RFC 9535 alone. */
  constructor(
    readonly text: string,
    readonly strict: boolean,
  ) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  eat(token: string): boolean {
    const found = this.sees(token);
    if (found) this.at += token.length;
    return found;
  }

  /** Takes what a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  skipBlanks(): void {
    this.take(/[ \t\n\r]*/y);
  }

  /** Takes a token that may have blanks on either side. */
  eatSpaced(token: string): boolean {
    this.skipBlanks();
    const found = this.eat(token);
    this.skipBlanks();
    return found;
  }

  /** Takes a closing token, and the blanks before it. */
  close(token: string): void {
    this.skipBlanks();
    if (!this.eat(token)) this.expected(`"${token}"`);
  }

  /** Reads one or more items with commas between them. */
  list<T>(read: () => T): T[] {
    this.skipBlanks();
    const items = [read()];
    while (this.eatSpaced(",")) items.push(read());
    return items;
  }

  fail(problem: string, at = this.at): never {
    const message = `Can't read the path ${shownPath(this.text)} at column ${at + 1}: ${problem}`;
    throw namingItsSubject(new TamisError("path", message, { column: at + 1, excerpt: excerptAt(this.text, at) }));
  }

  expected(what: string, advice = ""): never {
    const [char] = this.text.slice(this.at, this.at + 2);
    const found = this.done ? "the path ends" : `found ${JSON.stringify(printable(char))}`;
    return this.fail(`expected ${what}, but ${found}.${advice}`);
  }

  nested<T>(read: () => T): T {
    try {
      if (++this.depth > MAX_PATH_DEPTH) this.tooDeep();
      return read();
    } finally {
      this.depth--;
    }
  }

  apply(name: string, operands: Expression[]): Application {
    const below = operands.reduce((most, each) => Math.max(most, each.type === "apply" ? each.height : 0), 0);
    if (below >= MAX_PATH_DEPTH) this.tooDeep();
    return { type: "apply", name, operands, height: below + 1 };
  }

  /** Reads operands joined by `&&` or `||` into one flat node, so that a long list of alternatives isn't deep. */
  joined(operator: "&&" | "||", read: () => Expression): Expression {
    const operands = [read()];
    while (this.eatSpaced(operator)) operands.push(read());
    return operands.length === 1 ? operands[0] : this.apply(operator, operands);
  }

  /**
   * Reads a quoted string, if one starts here (RFC 9535 §2.3.1.1).
   * @param loose As in JavaScript, where an unknown escape stands for its character.
   */
  string(loose = false): string | undefined {
    const start = this.at;
    const quote = this.take(/['"]/y);
    if (quote === undefined) return undefined;
    let value = "";
    while (!this.eat(quote)) {
      if (this.done) this.fail("this quote is never closed.", start);
      if (!loose && this.text[this.at] < " ") this.fail("a control character must be escaped.");
      value += this.eat("\\") ? this.escape(quote, loose) : this.text[this.at++];
    }
    if (this.strict && !value.isWellFormed()) this.fail("this string holds half of a surrogate pair.", start);
    return value;
  }

  private escape(quote: string, loose: boolean): string {
    const unit = this.take(/u[\da-fA-F]{4}/y);
    if (unit) return String.fromCharCode(Number.parseInt(unit.slice(1), 16));
    const char = this.text.charAt(this.at++);
    if (Object.hasOwn(ESCAPES, char)) return ESCAPES[char];
    return char === quote || loose ? char : this.fail("unknown escape. Write a backslash as \\\\.", this.at - 2);
  }

  private tooDeep(): never {
    return this.fail(`the nesting is deeper than the limit of ${MAX_PATH_DEPTH} levels.`);
  }
}
