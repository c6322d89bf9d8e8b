import { unmarked } from "../value/marked.ts";
import { childAt } from "../value/pointer.ts";
import { getMember, isObject, type Value } from "../value/value.ts";
import { add, arithmetic, doubleOf, FAILED, looselyEqual, order, strictlyEqual, textOf, typeOf } from "./coercion.ts";
import { METHODS } from "./methods.ts";
import { type Evaluate, normalizedPath, stepsOf } from "./node.ts";
import type { Application, Expression, Variable } from "./syntax.ts";

type Operator = (first: unknown, second: unknown, third: unknown) => unknown;

/** As in jsonpath-plus, `@parent` is the parent of the container that is being filtered. */
const VARIABLES: Record<Variable, Evaluate<unknown>> = {
  "@": (node) => unmarked(node.value),
  "@root": (_node, scope) => unmarked(scope.top.value),
  "@parent": (node) => node.parent?.parent?.value ?? null,
  "@property": (node) => node.key,
  "@parentProperty": (node) => node.parent?.key ?? null,
  "@path": (node) => normalizedPath(stepsOf(node)),
};

/** Own members only. */
function memberOf(object: unknown, key: unknown): unknown {
  if (object === null || object === undefined) return FAILED;
  const name = typeof key === "string" ? key : textOf(key);
  if (isObject(object)) return getMember(object, name);
  if (typeof object !== "string" && !Array.isArray(object)) return undefined;
  if (name === "length") return object.length;
  if (typeof object === "string") return /^\d+$/.test(name) ? object[Number(name)] : undefined;
  return childAt(object as Value[], name);
}

const subtract = arithmetic((a, b) => a - b);

const OPERATORS = new Map<string, Operator>([
  [".", memberOf],
  ["unary !", (a) => !a],
  ["unary -", (a) => subtract(0, a)],
  ["unary +", (a) => subtract(a, 0)],
  ["unary typeof", typeOf],
  ["===", strictlyEqual],
  ["!==", (a, b) => !strictlyEqual(a, b)],
  ["==", looselyEqual],
  ["!=", (a, b) => !looselyEqual(a, b)],
  ["<", (a, b) => order(a, b) < 0],
  ["<=", (a, b) => order(a, b) <= 0],
  [">", (a, b) => order(a, b) > 0],
  [">=", (a, b) => order(a, b) >= 0],
  ["+", add],
  ["-", subtract],
  ["*", arithmetic((a, b) => a * b)],
  ["%", arithmetic((a, b) => a % b)],
  ["&", arithmetic((a, b) => a & b)],
  ["|", arithmetic((a, b) => a | b)],
  ["/", (a, b) => doubleOf(a) / doubleOf(b)],
]);

/** `&&` and `||`. A failed operand counts only if no later one settles the result: `@.a.b == 1 || @.c` can match. */
function logical(operands: Evaluate<unknown>[], settledBy: boolean): Evaluate<unknown> {
  return (node, scope) => {
    let failed = false;
    let value: unknown;
    for (const operand of operands) {
      value = operand(node, scope);
      if (value === FAILED) failed = true;
      else if (Boolean(value) === settledBy) return value;
    }
    return failed ? FAILED : value;
  };
}

function operatorOf({ name, operands }: Application): Operator {
  const key = name === "." && operands[1].type === "literal" ? operands[1].value : undefined;
  // `@.tags[-1]` counts from the end, as in the standard. In JavaScript it would match nothing, in silence.
  if (typeof key === "number" && key < 0)
    return (object) => (Array.isArray(object) ? object.at(key) : memberOf(object, key));
  return OPERATORS.get(name) ?? (METHODS.get(name) as Operator);
}

function compileApplication(application: Application): Evaluate<unknown> {
  const { name } = application;
  const operands = application.operands.map(compileScript);
  if (name === "&&" || name === "||") return logical(operands, name === "||");
  if (name === "[]") {
    return (node, scope) => {
      const items = operands.map((operand) => operand(node, scope));
      return items.includes(FAILED) ? FAILED : items;
    };
  }
  const [first, second, third] = operands;
  if (name === "?:") {
    return (node, scope) => {
      const test = first(node, scope);
      return test === FAILED ? FAILED : (test ? second : third)(node, scope);
    };
  }
  const operate = operatorOf(application);
  return (node, scope) => {
    const a = first(node, scope);
    const b = second?.(node, scope);
    const c = third?.(node, scope);
    return a === FAILED || b === FAILED || c === FAILED ? FAILED : unmarked(operate(a, b, c));
  };
}

/** Compiles a script into closures. No code is ever generated or evaluated. */
export function compileScript(expression: Expression): Evaluate<unknown> {
  if (expression.type === "literal") return () => expression.value;
  return expression.type === "variable" ? VARIABLES[expression.name] : compileApplication(expression as Application);
}

export function compileScriptTest(expression: Expression): Evaluate<boolean> {
  const evaluate = compileScript(expression);
  return (node, scope) => {
    const result = evaluate(node, scope);
    return result !== FAILED && Boolean(result);
  };
}
