import { TamisError } from "./errors.ts";
import { LIMITS, tooDeep, tooLong } from "./limits.ts";
import { ExactNumber, Leaf, numberFrom } from "./number.ts";
import { pathText, type Step } from "./pointer.ts";
import { isOwnKey, type JsonObject, keysOf, setMember, type Value } from "./value.ts";

type BigIntValue = (value: bigint) => Value;

/** One of another build is no `Leaf` of this one, and has to be converted. */
const isOwnExactNumber = (value: object): boolean => value instanceof Leaf && value instanceof ExactNumber;

/** Whether a value is within the data model and its limits as it stands. A cycle ends at the depth limit. */
function isNormal(value: unknown, depth: number): boolean {
  if (typeof value === "string") return value.length <= LIMITS.string;
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") return typeof value === "boolean";
  if (value === null) return true;
  if (depth >= LIMITS.depth) return isOwnExactNumber(value);
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (!isNormal(value[i], depth + 1)) return false;
    return !("toJSON" in value);
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return isOwnExactNumber(value);
  for (const key in value) if (isOwnKey(value, key) && !isNormal((value as JsonObject)[key], depth + 1)) return false;
  return true;
}

/** Unlike `instanceof`, this also knows a Map or a Set from another realm, such as a test runner's. */
export const tagOf = (value: object): unknown => (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];

class Converter {
  private readonly ancestors = new Set<object>();
  private readonly steps: Step[] = [];

  constructor(private readonly fromBigInt: BigIntValue) {}

  convert(value: unknown, mayCallToJson = true): Value {
    if (typeof value === "string" && value.length > LIMITS.string) throw tooLong();
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return Number.isFinite(value) ? value : null;
    if (typeof value === "bigint") return this.fromBigInt(value);
    if (typeof value !== "object" || value === null) return null;
    if (value instanceof ExactNumber) return new ExactNumber(String(value));
    if (this.ancestors.has(value)) {
      throw new TamisError("input", `The value is circular: ${pathText(this.steps)} refers to one of its ancestors.`);
    }
    if (mayCallToJson && "toJSON" in value && typeof value.toJSON === "function") {
      const replacement: unknown = value.toJSON();
      if (replacement !== value) return this.within(value, () => this.convert(replacement, false));
    }
    if (value instanceof String || value instanceof Number || value instanceof Boolean) {
      return this.convert(value.valueOf());
    }
    if (this.steps.length === 0 && tagOf(value) === "Promise")
      throw new TamisError("input", "The value is a Promise. Await it first.");
    if (value instanceof Date) return value.toJSON();
    if (this.steps.length >= LIMITS.depth) throw tooDeep();
    this.ancestors.add(value);
    const result =
      Array.isArray(value) || tagOf(value) === "Set" ? this.items(value as Iterable<unknown>) : this.members(value);
    this.ancestors.delete(value);
    return result;
  }

  private within(ancestor: object, convert: () => Value): Value {
    this.ancestors.add(ancestor);
    const result = convert();
    this.ancestors.delete(ancestor);
    return result;
  }

  private items(items: Iterable<unknown>): Value[] {
    const result: Value[] = [];
    for (const item of items) {
      this.steps.push(result.length);
      result.push(this.convert(item));
      this.steps.pop();
    }
    return result;
  }

  private members(source: object): JsonObject {
    const result: JsonObject = {};
    const entries =
      tagOf(source) === "Map"
        ? (source as Map<unknown, unknown>)
        : keysOf(source).map((key) => [key, (source as JsonObject)[key]]);
    for (const [name, member] of entries) {
      const key = String(name);
      this.steps.push(key);
      if (Object.hasOwn(result, key)) {
        throw new TamisError("input", `Two keys of a Map are the same as text, at ${pathText(this.steps)}.`);
      }
      setMember(result, key, this.convert(member));
      this.steps.pop();
    }
    return result;
  }
}

/**
 * Brings a caller's value into the data model (TOON §3), and checks the limits. `toJSON` is called, a Date becomes
 * its ISO text, a Set an array, a Map an object, a BigInt a number, and what JSON has no form for becomes null.
 * The result may be the input itself: `clone` it before changing it.
 */
export function normalize(value: unknown, fromBigInt: BigIntValue = (big) => numberFrom(String(big))): Value {
  return isNormal(value, 0) ? (value as Value) : new Converter(fromBigInt).convert(value);
}
