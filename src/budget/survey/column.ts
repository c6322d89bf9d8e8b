import { detached } from "../../value/detached.ts";
import { isNumberText } from "../../value/number.ts";
import { type Step, stepText } from "../../value/pointer.ts";
import type { Primitive, Value } from "../../value/value.ts";
import { isError, isTime, type Role, roleOf } from "../vocabulary.ts";
import { Numbers } from "./numbers.ts";
import { Times } from "./times.ts";

/** The step to every item of an array. */
export const EACH = -1;

/** A path within a row, as marks write it: `user.login`, `labels[].name`, `[1]`. */
export function nameOf(path: readonly Step[]): string {
  const steps = path.map((step) => (step === EACH ? "[]" : stepText(step)));
  return steps.join("").replace(/^\.|^\["([^"\\,;.]+)"\]$/, "$1");
}

/** A column with more values than this, or longer ones, is no longer counted by value. */
const MAX_VALUES = 256;
const MAX_VALUES_CHARACTERS = 32 * 1024;
const MAX_EXAMPLE_ROWS = 32;
const MAX_ERROR_ROWS = 512;
const MAX_NUMBER_CHARACTERS = 64;

/** How often something occurs, and the first rows in which it does. */
export class Occurrences {
  count = 0;
  readonly rows: number[] = [];

  constructor(readonly isError = false) {}

  add(row: number, maxRows = MAX_EXAMPLE_ROWS): void {
    this.count++;
    if (this.rows.length < maxRows && this.rows.at(-1) !== row) this.rows.push(row);
  }
}

function mayBeNumber(text: string): boolean {
  const first = text.charCodeAt(0);
  return text.length <= MAX_NUMBER_CHARACTERS && (first === 45 || (first >= 48 && first <= 57));
}

/** What the columns of one list share. */
class CountedValues {
  /** In all of them. */
  total = 0;
  /** For each of them. It falls where they are many. */
  max = MAX_VALUES;
}

/** What is known of all the values at one path within a list's rows. Its size doesn't grow with their number. */
export class Column {
  count = 0;
  readonly role: Role | undefined;
  readonly types = {
    blank: new Occurrences(),
    boolean: new Occurrences(),
    number: new Occurrences(),
    string: new Occurrences(),
    array: new Occurrences(),
    object: new Occurrences(),
  };
  /** How many of the numbers are written as strings. */
  numericStrings = 0;
  readonly errors = new Occurrences();
  /** Each scalar, as long as they are few. */
  values: Map<Primitive, Occurrences> | undefined = new Map();
  numbers: Numbers | undefined;
  times: Times | undefined;
  readonly children = new Map<Step, Column>();
  /** The children in the order of the last object's keys, which the next object mostly repeats. */
  readonly lastFields: Column[] = [];
  /** Of any object here. */
  fewestKeys = Number.POSITIVE_INFINITY;
  readonly counted: CountedValues;
  private valuesCharacters = 0;

  /** @param focusWords The words of the focus that stand in its key. */
  constructor(
    readonly parent?: Column,
    readonly step?: Step,
    readonly focusWords = 0,
    readonly path: Step[] = parent ? [...parent.path, step as Step] : [],
  ) {
    this.counted = parent?.counted ?? new CountedValues();
    this.role = typeof step === "string" ? roleOf(step) : parent?.role;
  }

  addObject(keyCount: number, row: number): void {
    this.fewestKeys = Math.min(this.fewestKeys, keyCount);
    this.addContainer("object", keyCount === 0, row);
  }

  addContainer(type: "array" | "object", isEmpty: boolean, row: number): void {
    this.count++;
    this.types[isEmpty ? "blank" : type].add(row);
    if (this.role === "error" && !isEmpty) this.errors.add(row, MAX_ERROR_ROWS);
  }

  addScalar(value: Primitive, row: number): void {
    const { types } = this;
    this.count++;
    let mayBeError = true;
    if (value === null || value === "") types.blank.add(row);
    else if (typeof value === "boolean") types.boolean.add(row);
    else if (typeof value !== "string")
      this.addNumber(value, typeof value === "number" ? value : Number(value.text), row);
    else if (isTime(value)) {
      types.string.add(row);
      this.times ??= new Times(value);
      this.times.add(value);
      mayBeError = this.role === "error";
    } else if (mayBeNumber(value) && isNumberText(value)) {
      this.numericStrings++;
      this.addNumber(value, Number(value), row);
    } else types.string.add(row);
    const same = this.values && this.occurrencesOf(value, this.values);
    same?.add(row);
    if (same ? same.isError : mayBeError && isError(value, this.role)) this.errors.add(row, MAX_ERROR_ROWS);
  }

  stopCountingValues(): void {
    this.counted.total -= this.values?.size ?? 0;
    this.values = undefined;
  }

  private addNumber(value: Value, number: number, row: number): void {
    this.types.number.add(row);
    this.numbers ??= new Numbers();
    this.numbers.add(value, number, row);
  }

  private occurrencesOf(value: Primitive, values: Map<Primitive, Occurrences>): Occurrences | undefined {
    const key = typeof value === "object" && value !== null ? value.text : value;
    let same = values.get(key);
    if (same) return same;
    if (typeof key === "string") this.valuesCharacters += key.length;
    if (values.size >= this.counted.max || this.valuesCharacters > MAX_VALUES_CHARACTERS) {
      this.stopCountingValues();
      return undefined;
    }
    this.counted.total++;
    same = new Occurrences(isError(value, this.role));
    values.set(typeof key === "string" ? detached(key) : key, same);
    return same;
  }
}
