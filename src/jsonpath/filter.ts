import { unmarked } from "../value/marked.ts";
import { compareNumbers } from "../value/number.ts";
import { equal, getMember, isNumber, isObject, type Value } from "../value/value.ts";
import { FUNCTIONS, type FunctionDefinition } from "./functions.ts";
import type { Evaluate, Node, Scope } from "./node.ts";
import {
  type Application,
  type Expression,
  type MemberPick,
  type Query,
  type Segment,
  singularSteps,
} from "./syntax.ts";

/** `undefined` is the standard's Nothing. */
type Maybe = Value | undefined;
type WalkCompiler = (segments: Segment[]) => (nodes: Node[], scope: Scope) => Node[];

/** By code point, which differs from JavaScript's order beyond U+FFFF. */
function isEarlier(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) < (b.codePointAt(at) ?? -1);
}

function less(a: Maybe, b: Maybe): boolean {
  if (typeof a === "string") return typeof b === "string" && isEarlier(a, b);
  return isNumber(a) && isNumber(b) && compareNumbers(a, b) < 0;
}

/** RFC 9535 §2.3.5.2.2. */
const COMPARISONS: Record<string, (a: Maybe, b: Maybe) => boolean> = {
  "==": equal,
  "!=": (a, b) => !equal(a, b),
  "<": less,
  ">": (a, b) => less(b, a),
  "<=": (a, b) => less(a, b) || equal(a, b),
  ">=": (a, b) => less(b, a) || equal(a, b),
};

function follow(start: Value, steps: MemberPick[]): Maybe {
  let value: Maybe = start;
  for (const { name, index } of steps) {
    if (Array.isArray(value)) value = index === undefined ? undefined : value.at(index);
    else value = name !== undefined && isObject(value) ? getMember(value, name) : undefined;
  }
  return unmarked(value);
}

/** Compiles a standard filter (RFC 9535 §2.3.5.2), which the parser has found to be well typed. */
export function compileFilter(filter: Expression, compileWalk: WalkCompiler): Evaluate<boolean> {
  function nodes({ from, segments }: Query): Evaluate<Node[]> {
    const walk = compileWalk(segments);
    return from === "$" ? (_node, scope) => scope.fromRoot(walk) : (node, scope) => walk([node], scope);
  }

  function call({ name, operands }: Application): Evaluate<Maybe> {
    const { parameters, create } = FUNCTIONS.get(name) as FunctionDefinition;
    const run = create();
    const [first, second] = operands.map((each, at) =>
      parameters[at] === "nodes" ? nodes(each as Query) : value(each),
    );
    return (node, scope) => run(first(node, scope), second?.(node, scope));
  }

  function value(expression: Expression): Evaluate<Maybe> {
    if (expression.type === "literal") return () => expression.value as Value;
    if (expression.type !== "query") return call(expression as Application);
    const steps = singularSteps(expression.segments) as MemberPick[];
    return expression.from === "$"
      ? (_node, scope) => follow(scope.top.value, steps)
      : (node) => follow(node.value, steps);
  }

  function exists(query: Query): Evaluate<boolean> {
    if (singularSteps(query.segments)) {
      const read = value(query);
      return (node, scope) => read(node, scope) !== undefined;
    }
    const select = nodes(query);
    return (node, scope) => select(node, scope).length > 0;
  }

  function test(expression: Expression): Evaluate<boolean> {
    if (expression.type !== "apply") return exists(expression as Query);
    const { name, operands } = expression;
    if (FUNCTIONS.has(name)) return call(expression) as Evaluate<boolean>;
    const compare = COMPARISONS[name];
    if (compare) {
      const [left, right] = operands.map(value);
      return (node, scope) => compare(left(node, scope), right(node, scope));
    }
    const tests = operands.map(test);
    if (name === "!") return (node, scope) => !tests[0](node, scope);
    if (name === "&&") return (node, scope) => tests.every((each) => each(node, scope));
    return (node, scope) => tests.some((each) => each(node, scope));
  }

  return test(filter);
}
