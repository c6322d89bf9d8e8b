import { isNumberText, numberFrom } from "../value/number.ts";
import { didYouMean } from "../value/suggest.ts";
import { METHODS } from "./methods.ts";
import type { Scanner } from "./scanner.ts";
import { type Expression, VARIABLES } from "./syntax.ts";

/** The binary operators above `&&`, from the loosest to the tightest. */
const LEVELS = [/\|(?!\|)/y, /&(?!&)/y, /[=!]==?/y, /[<>]=?/y, /[+-]/y, /[*/%]/y];
const IDENTIFIER = /[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*/y;
/** A hyphen before a letter can't be a subtraction, since scripts have no names of their own. */
const MEMBER = /[\w$@\u0080-\uffff]+(?:-[A-Za-z_]\w*)*/y;
const NUMBER = /-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const REGEX = /\/(?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+\/[a-z]*/y;
const WORDS = new Map(Object.entries({ true: true, false: false, null: null, undefined }));

/** The part of JavaScript that jsonpath-plus rules are written in. It has no assignment and reaches no global. */
class ScriptParser {
  constructor(private readonly scanner: Scanner) {}

  /** An expression, and the token that closes it. */
  until(token: string): Expression {
    const expression = this.expression();
    this.scanner.close(token);
    return expression;
  }

  private expression(): Expression {
    const { scanner } = this;
    return scanner.nested(() => {
      const test = scanner.joined("||", () => scanner.joined("&&", () => this.binary(0)));
      return scanner.eat("?") ? scanner.apply("?:", [test, this.until(":"), this.expression()]) : test;
    });
  }

  private binary(level: number): Expression {
    const { scanner } = this;
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    for (let operator = scanner.take(LEVELS[level]); operator; operator = scanner.take(LEVELS[level])) {
      left = scanner.apply(operator, [left, this.binary(level + 1)]);
    }
    return left;
  }

  private unary(): Expression {
    const { scanner } = this;
    scanner.skipBlanks();
    const operator = scanner.take(/[!+]|-(?![\d.])|typeof\b/y);
    if (operator) return scanner.apply(`unary ${operator}`, [scanner.nested(() => this.unary())]);
    let value = this.primary();
    for (;;) {
      if (scanner.eatSpaced(".")) value = this.member(value);
      else if (scanner.eat("[")) value = scanner.apply(".", [value, this.until("]")]);
      else return value;
    }
  }

  private member(object: Expression): Expression {
    const { scanner } = this;
    const start = scanner.at;
    const name = scanner.take(MEMBER) ?? scanner.expected("a name");
    if (!scanner.eatSpaced("(")) return scanner.apply(".", [object, { type: "literal", value: name }]);
    if (!METHODS.has(name)) {
      scanner.fail(`the method ${name}() is not supported.${didYouMean(name, METHODS.keys())}`, start);
    }
    const operands = this.items(")");
    return scanner.apply(name, name === "match" ? [object, this.pattern(operands[0])] : [object, ...operands]);
  }

  /** A pattern that came from the document could take any time to run. */
  private pattern(operand: Expression | undefined): Expression {
    const value = operand?.type === "literal" ? operand.value : undefined;
    if (value instanceof RegExp) return { type: "literal", value };
    return typeof value === "string" ? this.regex(value, "") : this.scanner.fail("match() takes a /pattern/.");
  }

  private items(closer: string): Expression[] {
    const { scanner } = this;
    if (scanner.eatSpaced(closer)) return [];
    const items = scanner.list(() => this.expression());
    scanner.close(closer);
    return items;
  }

  private primary(): Expression {
    const { scanner } = this;
    if (scanner.eat("(")) return this.until(")");
    if (scanner.eat("[")) return scanner.apply("[]", this.items("]"));
    const number = scanner.take(NUMBER);
    if (number) return { type: "literal", value: isNumberText(number) ? numberFrom(number) : Number(number) };
    const regex = scanner.take(REGEX);
    if (regex) return this.regex(regex.slice(1, regex.lastIndexOf("/")), regex.slice(regex.lastIndexOf("/") + 1));
    const string = scanner.string(true);
    return string === undefined ? this.word() : { type: "literal", value: string };
  }

  private word(): Expression {
    const { scanner } = this;
    const word = scanner.take(/@\w*/y) ?? scanner.take(IDENTIFIER) ?? scanner.expected("a value");
    if (WORDS.has(word)) return { type: "literal", value: WORDS.get(word) };
    const name = VARIABLES.find((variable) => variable === word);
    if (name) return { type: "variable", name };
    const advice = word === "$" ? " Write @root." : didYouMean(word, VARIABLES) || " Put text in quotes.";
    return scanner.fail(`${word} is not defined.${advice}`, scanner.at - word.length);
  }

  private regex(source: string, flags: string): Expression {
    try {
      // A sticky pattern would carry its position from one value to the next.
      if (!flags.includes("y")) return { type: "literal", value: new RegExp(source, flags) };
    } catch {
      // Reported below, with its place.
    }
    return this.scanner.fail("the regular expression that ends here is not valid.", this.scanner.at - 1);
  }
}

/** Reads a script in parentheses. */
export function parseScript(scanner: Scanner): Expression {
  scanner.eat("(");
  return new ScriptParser(scanner).until(")");
}
