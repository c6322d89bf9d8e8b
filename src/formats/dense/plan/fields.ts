/**
 * Decides, for each key of a family of records, who gives its value: the record or the shape. Nested objects are first
 * all taken apart, so that a template can use a field from another level. Those that gained nothing by that are then
 * put together again, and the rest is decided anew:
 *
 *     {id:7,links:{self:/users/7}}    →    @user(id)={id,links:{self:`/users/${id}`}}
 */

import { countsOf } from "../../../value/counts.ts";
import { isKeyPart, KEY_PARTS, type KeyPart, partValue } from "../syntax.ts";
import { type Column, deriveColumns } from "../templates/columns.ts";
import { ABOVE_TOKENS, mayRepeat } from "./above.ts";
import type { Graph } from "./graph.ts";
import { idOf } from "./id.ts";
import { mergeKeys } from "./key-order.ts";
import { undoUselessNesting } from "./nesting.ts";
import { ABSENT, type Container, hasKeys, isContainer, type Node } from "./node.ts";
import { type Prices, sampleOf } from "./prices.ts";
import { type Field, leavesOf, newField, type Shape, sourcesOf } from "./shape.ts";

/** The records of one shape. */
export interface Table {
  records: Container[];
  /** How often each record is written, and the sum of that. */
  weights: number[];
  total: number;
  prices: Prices;
  graph: Graph;
}

/** The share of records that must agree for the shape to give their value, or its absence. */
const MIN_USUAL_SHARE = 0.75;
const MIN_ABSENT_SHARE = 0.5;
/** In a narrow table a column is easier to read than exceptions, unless those are rare. */
const MIN_NARROW_SHARE = 0.9;
/** Fewer need to agree in a column that no template has taken or uses. */
const MIN_LEFT_OVER_SHARES = { wide: 0.55, narrow: 0.7 };
/** What a usual value must save where the shape could do without showing its object, which names each key once more. */
const MIN_USUAL_TOKENS = 4;
const MAX_NARROW_FIELDS = 8;
const MAX_NESTED_LEVELS = 6;
const MAX_NESTED_ITEMS = 4;

function columnsOf(keys: readonly string[], records: readonly Container[]): Field[] {
  const fields = keys.map((key) => newField(key, new Array(records.length)));
  records.forEach((record, row) => {
    let next = 0;
    for (const { key, cells } of fields) cells[row] = record.keys[next] === key ? record.children[next++] : ABSENT;
  });
  return fields.filter(({ cells }) => cells.some((cell) => cell !== ABSENT));
}

/** One order of all the keys of some objects, if there is one and they have most keys in common. */
function keysOfAll(objects: readonly Container[]): readonly string[] | undefined {
  let keys: readonly string[] | undefined = objects[0].keys;
  const orders = [keys];
  const seen = new Set(orders);
  let sum = 0;
  for (const object of objects) {
    sum += object.keys.length;
    if (seen.has(object.keys)) continue;
    keys = mergeKeys(keys, orders, object.keys);
    seen.add(object.keys);
    orders.push(object.keys);
    if (!keys || keys.length > 2 * objects[0].keys.length + 8) return undefined;
  }
  return keys.length <= (2 * sum) / objects.length + 1 ? keys : undefined;
}

/** The columns within a column of alike objects, or of short arrays of one length. */
function columnsWithin({ key, cells }: Field): Field[] | undefined {
  if (cells.every(hasKeys)) {
    const keys = cells[0].isMap && cells[0].keys !== cells[1].keys ? undefined : keysOfAll(cells);
    return keys && columnsOf(keys, cells);
  }
  if (!cells.every(isContainer)) return undefined;
  const { length } = cells[0].children;
  if (length > MAX_NESTED_ITEMS || cells.some((cell) => cell.kind !== "array" || cell.children.length !== length))
    return undefined;
  const itemsAt = (index: number): Node[] => cells.map((cell) => cell.children[index]);
  return cells[0].children.map((_, index) => Object.assign(newField(key, itemsAt(index)), { isItem: true }));
}

function takeApart(fields: Field[], depth: number): Field[] {
  for (const field of depth < MAX_NESTED_LEVELS ? fields : []) {
    const inner = field.cells.every((cell) => cell === field.cells[0]) ? undefined : columnsWithin(field);
    if (!inner) continue;
    field.isArray = field.cells[0].kind === "array";
    for (const child of inner) child.outerKeys = field.isArray ? field.outerKeys : [field.key, ...field.outerKeys];
    field.inner = takeApart(inner, depth + 1);
  }
  return fields;
}

/** The cell that holds more than half of the weight, if any does (Boyer and Moore's vote), and its weight. */
function majorityOf(cells: readonly Node[], weights: readonly number[]): [Node, number] {
  let leader = cells[0];
  let lead = 0;
  for (let row = 0; row < cells.length; row++) {
    lead += cells[row] === leader ? weights[row] : -weights[row];
    if (lead >= 0) continue;
    leader = cells[row];
    lead = -lead;
  }
  return [leader, cells.reduce((sum, cell, row) => (cell === leader ? sum + weights[row] : sum), 0)];
}

/** What a value would take in its column, where it is `^` below itself, less what `^` saves of the other values. */
function tokensInColumn(value: Node, weight: number, cells: readonly Node[], prices: Prices): number {
  const repeated = cells.filter((cell, row) => mayRepeat(cell, cells[row - 1], prices));
  return repeated.reduce((tokens, cell) => tokens - prices.ofUse(cell) + ABOVE_TOKENS, weight * prices.ofUse(value));
}

interface Layout {
  isWide: boolean;
  /** Whether the shape shows its whole object anyway, for a constant or a nested field. */
  showsObject: boolean;
}

function giveUsualValue({ field, mayDiffer }: Column, table: Table, layout: Layout, leastIfPresent: number): void {
  const { isWide, showsObject } = layout;
  const { weights, total, prices } = table;
  const [usual, weight] = majorityOf(field.cells, weights);
  if (weight < total) {
    if (!mayDiffer || weight < total * (usual === ABSENT ? MIN_ABSENT_SHARE : leastIfPresent)) return;
    // In a wide record a name is better than a row of marks, even where it costs a little more.
    const saved = usual === ABSENT && isWide ? 1.5 * weight : tokensInColumn(usual, weight, field.cells, prices);
    const least = usual === ABSENT || showsObject ? 0 : MIN_USUAL_TOKENS;
    if (saved - (total - weight) * prices.ofKey(field.key) < least) return;
  }
  field.role = weight < total ? "name" : "fixed";
  field.constant = usual;
}

/** The parts of the records' keys as columns, where each record has a key of its own. */
function keyPartsOf(leaves: readonly Field[], { records, graph }: Table): Shape["keyParts"] {
  const keys = sampleOf(records.length).map((row) => records[row].ownKey);
  if (keys.includes(undefined) || new Set(keys).size < Math.max(0.75 * keys.length, 3)) return [];
  const names = Object.keys(KEY_PARTS)
    .filter(isKeyPart)
    .filter((name) => !leaves.some(({ key }) => key === name));
  const cellOf = ({ ownKey }: Container, name: KeyPart): Node =>
    ownKey === undefined ? ABSENT : graph.leaf(partValue(KEY_PARTS[name](ownKey)));
  const cellsOf = (name: KeyPart): Node[] => records.map((record) => cellOf(record, name));
  return names.map((key) => Object.assign(newField(key, cellsOf(key), "key"), { key }));
}

/** Which fields a record may give by name: those whose key means just one field. */
export function namableFields(fields: readonly Field[]): Set<Field> {
  const leaves = leavesOf(fields).filter(({ cells }) => cells.some((cell) => cell !== cells[0]));
  const counts = countsOf(leaves.map(({ key }) => key));
  const outermost = new Set(fields);
  return new Set(leaves.filter((field) => !field.isItem && (outermost.has(field) || counts.get(field.key) === 1)));
}

export type FieldPlan = Pick<Shape, "fields" | "derived" | "keyParts" | "id">;

function giveRoles(fields: Field[], table: Table, mayDerive: boolean, namable?: Set<Field>): FieldPlan {
  const reset = (field: Field): void => {
    field.role = field.inner ? "nested" : "position";
    field.constant = field.copyOf = field.template = field.parts = undefined;
    field.inner?.forEach(reset);
  };
  fields.forEach(reset);
  const leaves = leavesOf(fields);
  const columns = leaves.map((field) => ({ field, mayDiffer: namable?.has(field) ?? !field.isItem, isId: false }));
  const isWide = leaves.length > MAX_NARROW_FIELDS;
  const showsObject = fields.some(({ inner, cells }) => inner || cells.every((cell) => cell === cells[0]));
  const layout = { isWide, showsObject };
  for (const column of columns) giveUsualValue(column, table, layout, isWide ? MIN_USUAL_SHARE : MIN_NARROW_SHARE);
  const open = columns.filter(({ field }) => field.role === "position");
  const id = table.records[0].site.isItem ? idOf(fields) : undefined;
  for (const column of open) column.isId = column.field === id;
  const offered = keyPartsOf(leaves, table);
  const derived = mayDerive ? deriveColumns(open, offered, table) : [];
  const used = new Set(derived.flatMap(sourcesOf));
  const leftOver = open.filter(({ field, isId }) => field.role === "position" && !isId && !used.has(field));
  for (const column of leftOver)
    giveUsualValue(column, table, layout, MIN_LEFT_OVER_SHARES[isWide ? "wide" : "narrow"]);
  const keyParts = offered.filter((part) => used.has(part));
  return { fields, derived, keyParts, id: id?.parts?.[0] ?? (id?.role === "position" ? id : undefined) };
}

/** @param mayDerive Whether a field may be made from others, by a template or as a copy. */
export function planFields(keys: readonly string[], table: Table, mayDerive: boolean): FieldPlan {
  const fields = takeApart(columnsOf(keys, table.records), 0);
  const first = giveRoles(fields, table, mayDerive);
  const hasChanged = undoUselessNesting(fields, table);
  const namable = namableFields(fields);
  const isSound = leavesOf(fields).every((field) => field.role !== "name" || namable.has(field));
  return hasChanged || !isSound ? giveRoles(fields, table, mayDerive, namable) : first;
}
