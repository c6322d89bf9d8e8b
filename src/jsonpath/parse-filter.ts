import { NUMBER_TOKEN, numberFrom } from "../value/number.ts";
import { didYouMean } from "../value/suggest.ts";
import { FUNCTIONS } from "./functions.ts";
import { compilePattern } from "./i-regexp.ts";
import type { Scanner } from "./scanner.ts";
import { type Expression, type Segment, singularSteps } from "./syntax.ts";

const COMPARISON = /[=!]=(?!=)|[<>]=?/y;

const resultOf = (expression: Expression): string | undefined =>
  expression.type === "apply" ? FUNCTIONS.get(expression.name)?.result : undefined;

/** RFC 9535 §2.3.5.1, with the type rules of §2.4.3. */
class FilterParser {
  constructor(
    private readonly scanner: Scanner,
    private readonly segments: () => Segment[],
  ) {}

  logical(): Expression {
    const { scanner } = this;
    scanner.skipBlanks();
    return scanner.nested(() => scanner.joined("||", () => scanner.joined("&&", () => this.basic())));
  }

  private basic(): Expression {
    const { scanner } = this;
    if (scanner.eatSpaced("!")) return scanner.apply("!", [this.group() ?? this.test()]);
    return this.group() ?? this.comparisonOrTest();
  }

  private group(): Expression | undefined {
    if (!this.scanner.eat("(")) return undefined;
    const inner = this.logical();
    this.scanner.close(")");
    return inner;
  }

  private comparisonOrTest(): Expression {
    const { scanner } = this;
    const start = scanner.at;
    const left = this.operand();
    scanner.skipBlanks();
    const operator = scanner.take(COMPARISON);
    if (!operator) return this.test(start, left);
    scanner.skipBlanks();
    return scanner.apply(operator, [this.value(start, left), this.value()]);
  }

  private test(start = this.scanner.at, operand = this.operand()): Expression {
    if (operand.type === "query" || resultOf(operand) === "logical") return operand;
    return this.scanner.fail("this is a value, not a test. Compare it with something.", start);
  }

  private value(start = this.scanner.at, operand = this.operand()): Expression {
    if (resultOf(operand) === "logical") this.scanner.fail("this is a test, not a value.", start);
    if (operand.type === "query" && !singularSteps(operand.segments)) {
      this.scanner.fail("one value is needed here, but this path can select several.", start);
    }
    return operand;
  }

  private operand(): Expression {
    const { scanner } = this;
    const from = scanner.take(/[@$]/y);
    if (from === "@" || from === "$") return { type: "query", from, segments: this.segments() };
    const name = scanner.take(/[a-z]\w*(?=\()/y);
    if (name) return scanner.nested(() => this.call(name));
    const word = scanner.take(/true|false|null/y);
    if (word) return { type: "literal", value: word === "null" ? null : word === "true" };
    const number = scanner.take(NUMBER_TOKEN);
    if (number) return { type: "literal", value: numberFrom(number) };
    return { type: "literal", value: scanner.string() ?? scanner.expected("a path, a value or a function") };
  }

  private call(name: string): Expression {
    const { scanner } = this;
    const start = scanner.at - name.length;
    const { parameters, result } =
      FUNCTIONS.get(name) ??
      scanner.fail(`there is no function ${name}().${didYouMean(name, FUNCTIONS.keys())}`, start);
    scanner.eat("(");
    let position = 0;
    const operands = scanner.list(() => (parameters[position++] === "nodes" ? this.query() : this.value()));
    scanner.close(")");
    if (operands.length !== parameters.length) {
      scanner.fail(`${name}() takes ${parameters.length === 1 ? "one argument" : "two arguments"}.`, start);
    }
    if (result === "logical" && !scanner.strict) this.checkPattern(operands[1], start);
    return scanner.apply(name, operands);
  }

  private query(): Expression {
    return this.scanner.sees("@") || this.scanner.sees("$") ? this.operand() : this.scanner.expected("a path");
  }

  /** The standard lets a broken pattern match nothing. A rule must not fail as quietly as that. */
  private checkPattern(pattern: Expression, start: number): void {
    if (pattern.type !== "literal" || typeof pattern.value !== "string" || compilePattern(pattern.value)) return;
    this.scanner.fail(
      "the pattern is not an I-Regexp (RFC 9485), which has no \\d, \\w, \\s or (?…). Try [0-9].",
      start,
    );
  }
}

/** @param segments Reads the segments of an embedded query. */
export function parseFilter(scanner: Scanner, segments: () => Segment[]): Expression {
  return new FilterParser(scanner, segments).logical();
}
