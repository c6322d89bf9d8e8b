import { type Family, familiesOf } from "./families.ts";
import { type Field, fieldsOf, leavesOf, type Table, WIDE } from "./fields.ts";
import { ABSENT, type Graph, Node } from "./graph.ts";
import { landmarksOf } from "./labels.ts";
import { nameFor, preferTags } from "./names.ts";
import { type Prices, sampleOf } from "./prices.ts";
import { shareRepeats, timesWritten } from "./sharing.ts";
import { applyTemplates, fits, templateText } from "../templates/columns.ts";

/** A value that records give. A record has no cell where it agrees with its shape. */
export interface Slot {
  key: string;
  cells: (Node | undefined)[];
  isNamed: boolean;
}

export interface Shape {
  /** Not yet unique. */
  name: string;
  tag: string | undefined;
  fields: Field[];
  /** Whether its declaration has to show the whole object, and not just the keys. */
  hasPattern: boolean;
  /** The first `width` slots go by position, and the rest by name. */
  slots: Slot[];
  width: number;
  /** The values that the shape itself gives. */
  constants: Node[];
  uses: number;
}

/** Up to this many wide records keep their key names. */
const FEW = 4;
/** The tokens that a shape must save to be worth a reader's look-up. */
const LEAST_SAVING = 6;

function namedSlot({ key, cells, given }: Field): Slot {
  const agrees = (cell: Node, row: number): boolean => (Array.isArray(given) ? fits(given, row, cell) : cell === given);
  return { key, cells: cells.map((cell, row) => (agrees(cell, row) ? undefined : cell)), isNamed: true };
}

/** Has records give all their values by name. Returns those that templates need, which must keep a place too. */
function keepKeyNames(byPosition: Field[], leaves: Field[]): Field[] {
  const sources = new Set(leaves.flatMap(({ given }) => (Array.isArray(given) ? given : [])));
  for (const field of byPosition) if (!sources.has(field)) Object.assign(field, { role: "name", given: ABSENT });
  return byPosition.filter((field) => sources.has(field));
}

/** Keeps a record's other values together on its first line. */
function listsLast(fields: readonly Field[]): Field[] {
  const takesLines = ({ cells }: Field): boolean =>
    sampleOf(cells.length).some((row) => cells[row].holdsList && !cells[row].isShared);
  return fields.filter((field) => !takesLines(field)).concat(fields.filter(takesLines));
}

function shapeOf({ keys, tag }: Family, records: Node[], graph: Graph, table: Table): Shape {
  const fields = fieldsOf(keys, records, table);
  const leaves = leavesOf(fields);
  let byPosition = listsLast(applyTemplates(fields, graph, table));
  const keepsNames = table.total <= FEW && byPosition.length > WIDE;
  if (keepsNames) byPosition = keepKeyNames(byPosition, leaves);
  const named = keepsNames ? new Set(byPosition) : landmarksOf(byPosition);
  const sample = sampleOf(records.length).map((row) => records[row]);
  return {
    name: nameFor(sample, keys),
    tag,
    fields,
    hasPattern: fields.some((field, index) => field !== byPosition[index]),
    slots: byPosition
      .map((field): Slot => ({ key: field.key, cells: field.cells, isNamed: named.has(field) }))
      .concat(leaves.filter(({ role }) => role === "name").map(namedSlot)),
    width: byPosition.length,
    constants: leaves.flatMap(({ given }) => (given instanceof Node && given !== ABSENT ? given : [])),
    uses: 0,
  };
}

/** The tokens that fields take in their shape, and in all the records if those were plain objects. */
function costsOf(fields: readonly Field[], table: Table): { declared: number; plain: number } {
  const { prices, total } = table;
  const costs = { declared: 0, plain: 0 };
  for (const { key, cells, given, inner } of fields) {
    const sample = sampleOf(cells.length);
    const present = sample.filter((row) => cells[row] !== ABSENT).length / sample.length;
    const within = inner ? costsOf(inner, table) : { declared: 0, plain: 0 };
    costs.declared += prices.ofKey(key) + within.declared;
    costs.plain += total * present * (prices.ofKey(key) + (inner ? 0 : prices.ofCell(cells))) + within.plain;
    if (given instanceof Node) costs.declared += prices.ofUse(given);
    else if (given) costs.declared += prices.ofText(templateText(given));
  }
  return costs;
}

function pays({ name, fields, hasPattern, slots, width }: Shape, records: Node[], table: Table): boolean {
  const { prices, total } = table;
  const { declared, plain } = costsOf(fields, table);
  let shaped = declared + prices.ofKey(name) + 1 + (records[0].site?.isItem ? 0 : total * prices.ofText(name));
  slots.forEach(({ key, cells, isNamed }, index) => {
    const written = cells.filter((cell) => cell !== undefined);
    if (hasPattern && index < width) shaped += prices.ofText(key);
    if (written.length === 0) return;
    shaped += ((total * written.length) / cells.length) * (prices.ofCell(written) + (isNamed ? prices.ofKey(key) : 0));
  });
  return plain - shaped >= LEAST_SAVING;
}

/** Takes what a shape has absorbed out of the counts, so that it doesn't get a shape of its own as well. */
function discount(fields: readonly Field[], weights: readonly number[]): void {
  for (const { cells, inner, isInArray, given } of fields) {
    if (inner) discount(inner, weights);
    cells.forEach((cell, row) => {
      const isConstant = cell === given && cell.kind === "object";
      if (inner) (isInArray ? cell.children[0] : cell).uses -= weights[row];
      else if (isConstant && cell.uses > 1) cell.uses = Math.max(cell.uses - weights[row], 1);
    });
  }
}

/** Gives a shape to each family of objects where that pays, and settles which values are shared. */
export function planShapes(graph: Graph, prices: Prices): void {
  shareRepeats(graph, prices);
  const families = familiesOf(graph.containers);
  const familyOf = new Map<Node, Family>();
  for (const family of families) for (const member of family.members) familyOf.set(member, family);
  const shapes: Shape[] = [];
  for (const family of families) {
    const records = family.members.filter((member) => timesWritten(member) > 0);
    if (records.length < 2) continue;
    const weights = records.map(timesWritten);
    const table = { weights, total: weights.reduce((sum, weight) => sum + weight), prices, familyOf };
    const shape = shapeOf(family, records, graph, table);
    if (!pays(shape, records, table)) continue;
    shapes.push(shape);
    discount(shape.fields, weights);
    records.forEach((record, row) => {
      record.shape = shape;
      record.row = row;
    });
  }
  shareRepeats(graph, prices);
  const lonely = graph.containers.filter(({ shape }) => shape?.uses === 1);
  for (const node of lonely) node.shape = undefined;
  if (lonely.length > 0) shareRepeats(graph, prices);
  preferTags(shapes.filter(({ uses }) => uses > 1));
}
