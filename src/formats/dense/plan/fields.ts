import type { Family } from "./families.ts";
import { ABSENT, type Node } from "./graph.ts";
import { type Prices, sampleOf } from "./prices.ts";
import { mayMove } from "./sharing.ts";
import type { Template } from "../templates/columns.ts";

/** One key of a shape, with its value in each record. */
export interface Field {
  key: string;
  cells: Node[];
  /**
   * - `position`: each record gives it, in its place.
   * - `fixed`: the shape gives it.
   * - `name`: the shape gives it, or its absence, and a record that differs gives it by name.
   * - `nested`: it is an object, or an array of one object, whose fields count as the record's own.
   */
  role: "position" | "fixed" | "name" | "nested";
  /** What the shape gives. */
  given?: Node | Template;
  inner?: Field[];
  isInArray?: boolean;
}

/** The records of one shape. */
export interface Table {
  /** How often each record is written, and the sum of that. */
  weights: number[];
  total: number;
  prices: Prices;
  familyOf: Map<Node, Family>;
}

/** A record with more values by position than this is wide: a reader would lose count. */
export const WIDE = 8;
/** The share of records that must agree for the shape to give their value, or its absence. */
const USUAL_SHARE = 0.75;
const ABSENT_SHARE = 0.5;
/** In a narrow table a column is easier to read than exceptions, unless those are rare. */
const NARROW_SHARE = 0.9;
const MOST_NESTING = 6;

/** The fields that hold values, from within nested ones too. */
export function leavesOf(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => (field.inner ? leavesOf(field.inner) : field));
}

function columnsOf(keys: readonly string[], records: readonly Node[]): Field[] {
  const fields = keys.map((key): Field => ({ key, cells: new Array(records.length), role: "position" }));
  records.forEach((record, row) => {
    let next = 0;
    for (const { key, cells } of fields) cells[row] = record.keys[next] === key ? record.children[next++] : ABSENT;
  });
  return fields.filter(({ cells }) => cells.some((cell) => cell !== ABSENT));
}

/** The cell that holds more than half of the weight, if any does (Boyer and Moore's vote), and its weight. */
function majorityOf(cells: readonly Node[], weights: readonly number[]): [Node, number] {
  let leader = cells[0];
  let lead = 0;
  cells.forEach((cell, row) => {
    lead += cell === leader ? weights[row] : -weights[row];
    if (lead < 0) [leader, lead] = [cell, -lead];
  });
  return [leader, cells.reduce((sum, cell, row) => (cell === leader ? sum + weights[row] : sum), 0)];
}

function giveUsualValue(field: Field, { weights, total, prices }: Table, isWide: boolean): void {
  const [usual, weight] = majorityOf(field.cells, weights);
  if (weight < total) {
    const least = usual === ABSENT ? ABSENT_SHARE : isWide ? USUAL_SHARE : NARROW_SHARE;
    if (weight < least * total) return;
    // In a wide record a name is better than a row of marks, even where it costs a little more.
    const saved = weight * (usual === ABSENT && isWide ? 2 : prices.ofUse(usual));
    if (saved < (total - weight) * prices.ofKey(field.key)) return;
  }
  field.role = weight < total ? "name" : "fixed";
  field.given = usual;
}

/** The field with its objects taken apart, where they are all of one family and that costs no more. */
function nested(field: Field, table: Table, depth: number): Field | undefined {
  const isInArray = field.cells.every((cell) => cell.kind === "array" && cell.children.length === 1);
  const records = isInArray ? field.cells.map((cell) => cell.children[0]) : field.cells;
  const family = table.familyOf.get(records[0]);
  if (!family || records.some((record) => table.familyOf.get(record) !== family)) return undefined;
  const inner = fieldsOf(family.keys, records, table, depth + 1);
  const { prices } = table;
  const sample = sampleOf(records.length);
  if (sample.some((row) => field.cells[row].isShared || records[row].isShared)) {
    const columns = positional(inner);
    // One long string can be shared just as well as the object around it.
    const isWrapper = columns.length === 1 && sample.every((row) => mayMove(columns[0].cells[row].text));
    const apart = isWrapper ? 0 : columns.reduce((sum, { cells }) => sum + prices.ofCell(cells), 0);
    if (apart > Math.min(prices.ofCell(field.cells), prices.ofCell(records) + 1) + 1) return undefined;
  }
  return { ...field, role: "nested", inner, isInArray };
}

export const positional = (fields: readonly Field[]): Field[] =>
  leavesOf(fields).filter(({ role }) => role === "position");

const namesOf = (field: Field): string[] => leavesOf([field]).flatMap(({ role, key }) => (role === "fixed" ? [] : key));

/** Takes nested objects apart where the record stays narrow and each of its values keeps a name of its own. */
function withNested(fields: Field[], table: Table, depth: number): Field[] {
  const options = fields.map((field) => (field.role === "position" ? nested(field, table, depth) : undefined));
  const claims = new Map<string, number>();
  fields.forEach((field, index) => {
    const option = options[index];
    for (const name of new Set([...namesOf(field), ...(option ? namesOf(option) : [])])) {
      claims.set(name, (claims.get(name) ?? 0) + 1);
    }
  });
  let width = positional(fields).length;
  return fields.map((field, index) => {
    const option = options[index];
    if (!option || namesOf(option).some((name) => claims.get(name) !== 1)) return field;
    const added = positional([option]).length - 1;
    if (added > 0 && width + added > WIDE) return field;
    width += added;
    return option;
  });
}

/** Decides which of the records' values the shape gives. */
export function fieldsOf(keys: readonly string[], records: readonly Node[], table: Table, depth = 0): Field[] {
  const fields = columnsOf(keys, records);
  for (const field of fields) giveUsualValue(field, table, fields.length > WIDE);
  return depth < MOST_NESTING ? withNested(fields, table, depth) : fields;
}
