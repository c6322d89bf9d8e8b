import { unmarked } from "../value/marked.ts";
import { compareNumbers, ExactNumber, isNumberText, Leaf, numberFrom } from "../value/number.ts";
import { isContainer, isNumber, type Primitive } from "../value/value.ts";

// JavaScript's conversions, spelled out: the native ones would round a long number, and would call a document's own
// `toString` member.

/** Where JavaScript would throw, as on a member of a missing member. A filter that comes to this doesn't match. */
export const FAILED: unique symbol = Symbol("failed");

/** JavaScript's `typeof`. A protected value will be a string. */
export function typeOf(value: unknown): string {
  return value instanceof ExactNumber ? "number" : value instanceof Leaf ? "string" : typeof value;
}

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return joined(value, ",");
  return isContainer(value) ? "[object Object]" : String(value);
}

export function joined(items: unknown[], separator: string): string {
  return items.map((item) => textOf(item ?? "")).join(separator);
}

/** A protected value becomes NaN, which equals nothing and has no order. */
function primitiveOf(value: unknown): Primitive | undefined {
  if (typeof value !== "object" || value === null || value instanceof ExactNumber) return value as Primitive;
  return value instanceof Leaf ? Number.NaN : textOf(value);
}

function numericOf(value: unknown): number | ExactNumber {
  const primitive = primitiveOf(value);
  if (isNumber(primitive)) return primitive;
  return typeof primitive === "string" && isNumberText(primitive) ? numberFrom(primitive) : Number(primitive);
}

export const doubleOf = (value: unknown): number => Number(numericOf(value));

/** Below, at or above zero; NaN where the two have no order. */
export function order(left: unknown, right: unknown): number {
  const a = primitiveOf(left);
  const b = primitiveOf(right);
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a > b ? 1 : 0;
  const x = numericOf(a);
  const y = numericOf(b);
  if (x === y) return 0;
  if (typeof x === "number" && !Number.isFinite(x)) return Number.isNaN(y) ? Number.NaN : x;
  return typeof y === "number" && !Number.isFinite(y) ? -y : compareNumbers(x, y);
}

export function strictlyEqual(left: unknown, right: unknown): boolean {
  const a = unmarked(left);
  const b = unmarked(right);
  return a === b || (isNumber(a) && isNumber(b) && order(a, b) === 0);
}

export function looselyEqual(a: unknown, b: unknown): boolean {
  if (a === null || a === undefined || b === null || b === undefined) return (a ?? null) === (b ?? null);
  return isContainer(a) && isContainer(b) ? a === b : order(a, b) === 0;
}

const isInteger = (value: number | ExactNumber): boolean => /^-?\d{1,100}$/.test(String(value));

/** An arithmetic operator that stays exact on long integers, such as `@.id % 2`. */
export function arithmetic(operate: (a: number, b: number) => number): (a: unknown, b: unknown) => unknown {
  // The operators are the same for both kinds of number, which the types can't say.
  const operateExactly = operate as unknown as (a: bigint, b: bigint) => bigint;
  return (left, right) => {
    const a = numericOf(left);
    const b = numericOf(right);
    const isLong = Math.max(Math.abs(Number(a)), Math.abs(Number(b))) > Number.MAX_SAFE_INTEGER;
    if (!isLong || b === 0 || !isInteger(a) || !isInteger(b)) return operate(Number(a), Number(b));
    return numberFrom(String(operateExactly(BigInt(String(a)), BigInt(String(b)))));
  };
}

const sum = arithmetic((a, b) => a + b);

export function add(left: unknown, right: unknown): unknown {
  const a = primitiveOf(left);
  const b = primitiveOf(right);
  return typeof a === "string" || typeof b === "string" ? `${a}${b}` : sum(a, b);
}
