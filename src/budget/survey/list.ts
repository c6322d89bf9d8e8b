import { Leaf } from "../../value/number.ts";
import type { Step } from "../../value/pointer.ts";
import { isOwnKey, type JsonObject, type Primitive, type Value } from "../../value/value.ts";
import { type Focus, Matches } from "../focus.ts";
import { Column, EACH } from "./column.ts";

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
  /** The object, and its keys in order. */
  map?: { object: JsonObject; keys: string[] };
}

/** Fields beyond these bounds get no totals, and make no row unusual. */
const MAX_COLUMNS = 5000;
const MAX_NESTED_FIELDS = 300;
const MAX_DEPTH = 16;
const MAX_TUPLE_ITEMS = 64;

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

  constructor(readonly options: SurveyOptions) {
    this.matches = new Matches(options.capacity);
  }

  /** @param key The row's key in a map. */
  add(row: Value, key?: string): void {
    this.words = key === undefined ? 0 : (this.options.focus?.wordsInKey(key) ?? 0);
    this.visit(row, this.root);
    this.matches.add(this.words, this.length++);
  }

  private visit(value: Value, column: Column | undefined): void {
    const { focus } = this.options;
    if (!column && !focus) return;
    if (typeof value !== "object" || value === null || value instanceof Leaf) {
      column?.addScalar(value as Primitive, this.length);
      if (focus) this.words |= focus.wordsIn(String(value));
    } else if (Array.isArray(value)) this.visitArray(value, column);
    else this.visitObject(value, column);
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
    column?.addContainer("object", at === 0, this.length);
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
