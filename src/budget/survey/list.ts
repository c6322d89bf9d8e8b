import type { Step } from "../../value/pointer.ts";
import { isObject, isOwnKey, type JsonObject, type Primitive, type Value } from "../../value/value.ts";
import { type Focus, Matches } from "../focus.ts";
import { Column, EACH } from "./column.ts";
import { WideObject } from "./wide-object.ts";

export interface SurveyOptions {
  /** More rows or lines than this could not be shown. */
  capacity: number;
  focus: Focus | undefined;
}

/** The items of an array, or the entries of an object whose keys are data. */
export interface List {
  survey: ListSurvey;
  /** `undefined` for a row of a streamed list that was not kept. */
  rowAt(index: number): Value | undefined;
  isStreamed: boolean;
  /** The object's keys, in order. */
  map?: { keys: string[] };
}

/** Fields beyond these bounds get no totals, and make no row unusual. */
const MAX_COLUMNS = 5000;
const MAX_NESTED_FIELDS = 300;
const MAX_DEPTH = 16;
const MAX_TUPLE_ITEMS = 64;
/** In all columns together. Each takes some hundred bytes. */
const MAX_COUNTED_VALUES = 65_536;

/** Whether each place in an array has a meaning of its own, as in `[time, value]` or a row of a table. */
function isTuple(array: Value[], { step }: Column): boolean {
  if (typeof step === "string")
    return array.length === 2 && typeof array[0] === "number" && typeof array[1] === "string";
  return array.length <= MAX_TUPLE_ITEMS;
}

/** Takes a list's rows one by one, and keeps figures on each column. It holds no row. */
export class ListSurvey {
  length = 0;
  readonly root = new Column();
  readonly columns = [this.root];
  readonly matches: Matches;
  /** The words of the focus in the current row. */
  private words = 0;
  /** For the last wide object in a column, the columns of its members. */
  private readonly plans = new Map<Column, { keys: string[]; fields: (Column | undefined)[] }>();

  constructor(readonly options: SurveyOptions) {
    this.matches = new Matches(options.capacity);
  }

  /** @param key The row's key in a map. */
  add(row: Value, key?: string): void {
    this.words = key === undefined ? 0 : (this.options.focus?.wordsInKey(key) ?? 0);
    this.visit(row, this.root);
    this.matches.add(this.words, this.length++);
    while (this.root.counted.total > MAX_COUNTED_VALUES) this.countFewerValues();
  }

  /** The columns with the most values are the least worth counting by value. */
  private countFewerValues(): void {
    const { counted } = this.root;
    counted.max /= 2;
    for (const column of this.columns) if ((column.values?.size ?? 0) > counted.max) column.stopCountingValues();
  }

  private visit(value: Value, column: Column | undefined): void {
    const { focus } = this.options;
    if (!column && !focus) return;
    if (typeof value !== "object" || value === null) this.visitScalar(value, column);
    else if (Array.isArray(value)) this.visitArray(value, column);
    else if (isObject(value)) this.visitObject(value, column);
    else if (value instanceof WideObject) this.visitWide(value, column);
    else this.visitScalar(value, column);
  }

  private visitScalar(value: Primitive, column: Column | undefined): void {
    const { focus } = this.options;
    column?.addScalar(value, this.length);
    if (focus) this.words |= focus.wordsIn(String(value));
  }

  private visitArray(array: Value[], column: Column | undefined): void {
    column?.addContainer("array", array.length === 0, this.length);
    if (column && isTuple(array, column)) {
      for (let at = 0; at < array.length; at++) this.visit(array[at], this.childOf(column, at));
    } else if (array.length > 0) {
      const items = column && this.childOf(column, EACH);
      for (const item of array) this.visit(item, items);
    }
  }

  private visitObject(object: JsonObject, column: Column | undefined): void {
    let at = 0;
    for (const key in object) {
      if (!isOwnKey(object, key)) continue;
      let field = column?.lastFields[at];
      if (column && field?.step !== key) {
        field = this.childOf(column, key);
        if (field && at <= column.lastFields.length) column.lastFields[at] = field;
      }
      at++;
      if (field) this.words |= field.focusWords;
      this.visit(object[key], field);
    }
    column?.addObject(at, this.length);
  }

  private visitWide(object: WideObject, column: Column | undefined): void {
    const { keys } = object;
    let plan = column && this.plans.get(column);
    const isPlanned = plan?.keys === keys;
    if (column && !isPlanned) {
      plan = { keys, fields: [] };
      this.plans.set(column, plan);
    }
    const values = object.allValues();
    for (let at = 0; at < values.length; at++) {
      if (!isPlanned) plan?.fields.push(this.childOf(column as Column, keys[at]));
      const field = plan?.fields[at];
      if (field) this.words |= field.focusWords;
      this.visit(values[at], field);
    }
    column?.addObject(keys.length, this.length);
  }

  /** A column is made at its first value or never, so its figures are exact. */
  private childOf(parent: Column, step: Step): Column | undefined {
    const known = parent.children.get(step);
    if (known || this.columns.length === MAX_COLUMNS || parent.path.length === MAX_DEPTH) return known;
    if (parent !== this.root && parent.children.size === MAX_NESTED_FIELDS) return undefined;
    const column = new Column(parent, step, typeof step === "string" ? this.options.focus?.wordsInKey(step) : 0);
    parent.children.set(step, column);
    this.columns.push(column);
    return column;
  }
}
