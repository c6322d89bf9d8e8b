import type { Separator } from "../syntax.ts";
import { TextShapes } from "../templates/texts.ts";
import { cellsOf } from "./cells.ts";
import { familiesOf } from "./families.ts";
import type { Table } from "./fields.ts";
import type { Graph } from "./graph.ts";
import { nameShapes } from "./names.ts";
import { type Container, isContainer, NONE, type Node, timesWritten } from "./node.ts";
import type { Prices } from "./prices.ts";
import { separatorFor } from "./separator.ts";
import { type Field, leavesOf, type Shape } from "./shape.ts";
import { isWorthAShape, shapeFor } from "./shapes.ts";
import { shareRepeats } from "./sharing.ts";
import { otherForm, splitWrappers } from "./split.ts";

/** How often the records of a family may be split by the form of their texts. */
const MAX_SPLITS = 3;

/** Takes what a shape has absorbed out of the counts, so that it doesn't get a shape of its own as well. */
function discount(fields: readonly Field[], weights: readonly number[]): void {
  for (const { cells, inner, constant } of fields) {
    if (inner) discount(inner, weights);
    else if (!constant || !isContainer(constant)) continue;
    cells.forEach((cell, row) => {
      if (inner) cell.uses -= weights[row];
      else if (cell === constant && cell.uses > 1) cell.uses = Math.max(cell.uses - weights[row], 1);
    });
  }
}

/** The shapes of a document's objects and strings, and which values are shared. The decisions are kept on the nodes. */
export class Plan {
  readonly separator: Separator;
  private readonly shapes: Shape[] = [];
  /** For objects from outside a long array's sample: the shapes of those with the same keys under the same key. */
  private readonly shapesByKeys = new Map<readonly string[], Map<string, Set<Shape>>>();
  private readonly texts: TextShapes;
  private readonly firstUnplannedId: number;

  constructor(
    private readonly graph: Graph,
    readonly prices: Prices,
  ) {
    shareRepeats(graph, prices);
    const families = familiesOf(graph.containers);
    for (const family of families) for (const member of family.members) member.family = family;
    for (const { keys, members } of families) {
      const records = members.filter((member) => timesWritten(member) > 0);
      if (records.length < 2) continue;
      for (const part of splitWrappers(records)) this.planRecords(keys, part, MAX_SPLITS);
    }
    prices.hasShapes = true;
    shareRepeats(graph, prices);
    this.texts = new TextShapes(graph, prices);
    if (this.texts.shapes.length > 0) shareRepeats(graph, prices);
    const lonely = [graph.containers, graph.strings].flatMap((nodes) => nodes.filter(({ shape }) => shape?.uses === 1));
    for (const node of lonely) node.shape = undefined;
    if (lonely.length > 0) shareRepeats(graph, prices);
    nameShapes([...this.shapes, ...this.texts.shapes]);
    this.separator = separatorFor(graph, this.shapes, prices);
    this.firstUnplannedId = graph.nextId;
    if (graph.containers.some(({ whole }) => whole)) for (const record of graph.containers) this.index(record);
  }

  /** The shape that a value is written with under this key, if any. Its `cells` are then those to write. */
  shapeOf(node: Node, key: string | undefined): Shape | undefined {
    if (node.id >= this.firstUnplannedId) return this.shapeOfUnplanned(node, key);
    const { shape } = node;
    if (!shape?.keyParts.length) return shape;
    const cells = cellsOf(node as Container, shape, key, this.graph);
    node.cells = cells ?? NONE;
    return cells && shape;
  }

  private shapeOfUnplanned(node: Node, key: string | undefined): Shape | undefined {
    if (!isContainer(node)) {
      if (node.kind === "string") this.texts.assign(node);
      return node.shape;
    }
    for (const shape of this.shapesByKeys.get(node.keys)?.get(node.site.key) ?? NONE) {
      const cells = cellsOf(node, shape, key, this.graph);
      if (!cells) continue;
      node.cells = cells;
      return shape;
    }
    return undefined;
  }

  private index({ shape, keys, site }: Container): void {
    if (!shape) return;
    const byKey = this.shapesByKeys.getOrInsertComputed(keys, () => new Map());
    byKey.getOrInsertComputed(site.key, () => new Set()).add(shape);
  }

  private planRecords(keys: readonly string[], records: Container[], splits: number): void {
    if (records.length < 2) return;
    const { graph, prices } = this;
    const weights = records.map(timesWritten);
    const total = weights.reduce((sum, weight) => sum + weight);
    const table: Table = { records, weights, total, prices, graph };
    const shape = shapeFor(keys, table);
    const fitting = records.filter((record) => {
      const cells = cellsOf(record, shape, record.ownKey, graph);
      record.cells = cells ?? NONE;
      return cells;
    });
    const others = new Set(splits > 0 ? otherForm(shape, table) : NONE);
    if (others.size > 0) {
      this.planRecords(
        keys,
        records.filter((record) => !others.has(record)),
        0,
      );
      this.planRecords(keys, [...others], splits - 1);
    } else if (isWorthAShape(shape, table)) {
      this.shapes.push(shape);
      discount(shape.fields, weights);
      for (const record of fitting) record.shape = shape;
    }
    for (const field of [...leavesOf(shape.fields), ...shape.byPosition]) field.cells = [];
  }
}
