import { HeapWatch } from "../../../value/heap.ts";
import type { Feature } from "../legend.ts";
import { FENCE } from "../lines/syntax.ts";
import { ABOVE_TOKENS, RowAbove, repeatedCells } from "../plan/above.ts";
import type { Graph } from "../plan/graph.ts";
import { isNamedAfter } from "../plan/names.ts";
import { ABSENT, type Container, hasKeys, isContainer, isSameLeaf, mayMove, NONE, type Node } from "../plan/node.ts";
import type { Plan } from "../plan/plan.ts";
import type { Field, Shape } from "../plan/shape.ts";
import { MAX_INLINE_RECORDS } from "../plan/shapes.ts";
import { ABOVE_MARK, keyText, quoted, type Separator, stringText, TIMES_MARK } from "../syntax.ts";
import { declarationOf } from "./declaration.ts";
import { joined, Lines } from "./lines.ts";
import type { LongTexts } from "./long-texts.ts";

/** Where a value is written. */
interface Place {
  /** Within a definition or a shape, nothing is a reference. */
  mayRefer: boolean;
  /** What goes before a line of a list here. It is empty outside any row, where an object may take several lines. */
  indent: string;
}

/** The share of a list's or a map's objects that must have one shape for those to go without its name. */
const MIN_TABLE_SHARE = 0.6;
const MIN_MAP_ROWS = 6;
/** An object that is longer takes a line for each member. */
const MAX_LINE_LENGTH = 240;
const MAX_INDENT_LENGTH = 6;
/** How many shapes may be in the middle of their declarations, which bounds the recursion. */
const MAX_PENDING_SHAPES = 3;

/** What `^` must save in a table: more in the first, which pays for its sentence in the legend. */
const MIN_ABOVE_TOKENS = { first: 20, later: 4 };
/** So many equal items in a row are written with their count, and the first such run must be longer. */
const MIN_RUN_ITEMS = { first: 20, later: 8 };

const IN_DEFINITION: Place = { mayRefer: false, indent: " " };

function withinRow({ mayRefer, indent }: Place): Place {
  return { mayRefer, indent: ` ${indent}`.slice(0, MAX_INDENT_LENGTH) };
}

/** Writes a document by a plan or, without one, plainly. A shape or a definition appears only if something uses it. */
export class Writer {
  readonly features = new Set<Feature>();
  private readonly separator: Separator;
  private readonly shapeLines: string[] = [];
  private readonly declared = new Set<Shape>();
  private readonly pending = new Set<Shape>();
  private readonly numbers = new Map<Node, number>();
  private readonly keyTexts = new Map<string, string>();
  private readonly fittingNames = new Map<Field, Map<Shape, boolean>>();
  /** The text is copied once more when it is read. */
  private readonly heap = new HeapWatch(2);
  private lists = 0;

  constructor(
    private readonly graph: Graph,
    private readonly longTexts: LongTexts,
    private readonly plan?: Plan,
  ) {
    this.separator = plan?.separator ?? ",";
    if (this.separator === " ") this.features.add("spaced");
  }

  document(): string {
    const { root } = this.graph;
    // A whole document of one string stands where a shape could.
    if (root.kind === "string" && root.text.startsWith("@")) return quoted(root.text);
    const body = this.value(root, { mayRefer: true, indent: "" });
    const definitions = [...this.numbers].map(([node, number]) => `$${number}=${this.inFull(node, IN_DEFINITION)}`);
    return joined(this.shapeLines.concat(definitions, body), "\n");
  }

  private value(node: Node, place: Place, key?: string): string {
    if (!node.isShared || !place.mayRefer) return this.inFull(node, place, key);
    this.features.add("reference");
    return `$${this.numbers.getOrInsert(node, this.numbers.size + 1)}`;
  }

  private inFull(node: Node, place: Place, key?: string): string {
    if (node.kind === "number" || node.kind === "word") return this.leaf(node);
    if (node.kind === "array") return this.array(node as Container, place);
    const shape = this.shapeOf(node, key);
    if (shape) return `${shape.name}(${this.cells(node, shape, place)})`;
    return isContainer(node) ? this.object(node, place) : this.leaf(node);
  }

  private leaf(node: Node): string {
    if (node === ABSENT) this.features.add("absent");
    this.heap.add(node.text.length + 1);
    if (node.kind !== "string") return node.text;
    const block = this.longTexts.blockOf(node.text, this.features.has("lines"));
    if (!block) return stringText(node.text, this.separator);
    for (const feature of block.features) this.features.add(feature);
    this.lists++;
    return block.text;
  }

  private key(key: string): string {
    let text = this.keyTexts.get(key);
    if (text === undefined) {
      text = keyText(key, this.separator);
      if (this.keyTexts.size < 10_000) this.keyTexts.set(key, text);
    }
    this.heap.add(text.length + 1);
    return text;
  }

  private object(node: Container, place: Place): string {
    const { keys, children, isMap } = node;
    const shape = keys.length >= MIN_MAP_ROWS ? this.rowShape(children, place) : undefined;
    if (shape) return this.map(node, shape, place);
    const inner = isMap && place.indent === "" ? withinRow(place) : place;
    const members: string[] = [];
    let length = 0;
    for (let i = 0; i < keys.length; i++) {
      members.push(`${this.key(keys[i])}:${this.value(children[i], inner, keys[i])}`);
      length += members[i].length;
    }
    return `{${joined(members, place.indent === "" && (isMap || length > MAX_LINE_LENGTH) ? "\n" : this.separator)}}`;
  }

  private map(node: Container, shape: Shape, place: Place): string {
    const { keys, children } = node;
    const above = this.rowAboveFor(node, shape);
    const inner = withinRow(place);
    const lines = new Lines(`\n${place.indent}`);
    this.features.add("map");
    children.forEach((child, index) => {
      const key = keys[index];
      const row = this.row(child, shape, inner, above, key);
      lines.add(row === undefined ? `=${this.key(key)}:${this.value(child, inner, key)}` : `${this.key(key)}:${row}`);
    });
    return this.block(`{${keys.length} ${shape.name}:`, lines, "}", place);
  }

  private array(node: Container, place: Place): string {
    const { children } = node;
    const written = children.length > 1 ? this.recordsWrittenOut(children, place) : 0;
    const isList = place.indent === "" ? children.length > 1 && children.some(hasKeys) : written > MAX_INLINE_RECORDS;
    if (isList) return this.list(node, place);
    const [first] = children;
    // A table of one row keeps that on a line, like any other: a line end costs a token more than a comma.
    const isRow = children.length === 1 && hasKeys(first) && !first.children.some(isContainer);
    const inner = isRow ? withinRow(place) : place;
    const texts = new Lines(this.separator);
    let [last, count] = [first, 0];
    this.graph.forEachItem(node, (item) => {
      if (count > 0 && !isSameLeaf(item, last)) {
        this.addRun(texts, last, count, inner);
        count = 0;
      }
      last = item;
      count++;
    });
    this.addRun(texts, last, count, inner);
    return `[${texts.text}]`;
  }

  /** Adds an item that stands `count` times in a row. Only a short one is repeated by its count. */
  private addRun(texts: Lines, item: Node, count: number, place: Place): void {
    const isRun = count >= MIN_RUN_ITEMS[this.features.has("run") ? "later" : "first"] && !mayMove(item);
    if (isRun) {
      this.features.add("run");
      texts.add(`${count}${TIMES_MARK}(${this.leaf(item)})`);
    } else for (let done = 0; done < count; done++) texts.add(this.value(item, place));
  }

  private recordsWrittenOut(items: readonly Node[], { mayRefer }: Place): number {
    let count = 0;
    for (const item of items) if (hasKeys(item) && !(item.isShared && mayRefer)) count++;
    return count;
  }

  private list(node: Container, place: Place): string {
    const inner = withinRow(place);
    const lines = new Lines(`\n${place.indent}`);
    const shape = this.rowShape(node.children, place);
    const above = shape && this.rowAboveFor(node, shape);
    this.features.add(shape ? "table" : "list");
    this.graph.forEachItem(node, (item) => {
      lines.add(
        shape ? (this.row(item, shape, inner, above) ?? `=${this.value(item, inner)}`) : this.value(item, inner),
      );
    });
    return this.block(`[${lines.count}${shape ? ` ${shape.name}` : ""}:`, lines, "]", place);
  }

  private block(header: string, lines: Lines, closer: string, { indent }: Place): string {
    this.lists++;
    return `${header}\n${indent}${lines.text}\n${indent.slice(1)}${closer}`;
  }

  /** The values of an item as a line of a table, if it has that table's shape. */
  private row(item: Node, shape: Shape, place: Place, above?: RowAbove, key?: string): string | undefined {
    if ((item.isShared && place.mayRefer) || this.plan?.shapeOf(item, key) !== shape) {
      this.features.add("stray");
      above?.forget();
      return undefined;
    }
    const listsBefore = this.lists;
    const text = this.cells(item, shape, place, above?.next(item.cells));
    // Below a row of several lines, the line above is another table's.
    if (this.lists > listsBefore) above?.forget();
    return text;
  }

  /** `undefined` for a table in which `^` doesn't pay. */
  private rowAboveFor({ children }: Container, shape: Shape): RowAbove | undefined {
    const { prices } = this.plan as Plan;
    const cells = repeatedCells(children, shape, prices);
    const saved = cells.reduce((sum, cell) => sum + prices.ofUse(cell) - ABOVE_TOKENS, 0);
    const least = MIN_ABOVE_TOKENS[this.features.has("cellAbove") ? "later" : "first"];
    return saved >= least ? new RowAbove(shape, prices) : undefined;
  }

  /** The shape that enough of the items have to make a table of them. */
  private rowShape(items: readonly Node[], place: Place): Shape | undefined {
    const counts = new Map<Shape, number>();
    for (const item of items) {
      const shape = item.isShared && place.mayRefer ? undefined : (item.shape ?? this.plan?.shapeOf(item, undefined));
      if (shape?.byPosition.length) counts.set(shape, (counts.get(shape) ?? 0) + 1);
    }
    for (const [shape, count] of counts) {
      if (count >= MIN_TABLE_SHARE * items.length && count > 1 && this.isDeclared(shape)) return shape;
    }
    return undefined;
  }

  /** @param repeated The positions that are as in the row above. */
  private cells({ cells }: Node, shape: Shape, place: Place, repeated: readonly number[] = NONE): string {
    const { byPosition, byName, id, labelled } = shape;
    const inner = place.indent === "" ? withinRow(place) : place;
    const texts: string[] = [];
    let needsLabel = false;
    let nextRepeated = 0;
    for (const field of byPosition) {
      if (texts.length === repeated[nextRepeated]) {
        nextRepeated++;
        this.features.add("cellAbove");
        const isLabelled = needsLabel || labelled?.has(field);
        if (isLabelled) this.features.add("label");
        texts.push(isLabelled ? `${this.key(field.name)}=${ABOVE_MARK}` : ABOVE_MARK);
        needsLabel = false;
        continue;
      }
      const cell = cells[field.index] as Node;
      const listsBefore = this.lists;
      const isPlain = (field === id || shape.template) && !isContainer(cell);
      const text = isPlain ? this.leaf(cell) : this.value(cell, inner, field.isItem ? undefined : field.key);
      if (needsLabel || labelled?.has(field) || this.isMisnamed(cell, field, inner)) {
        this.features.add("label");
        texts.push(`${this.key(field.name)}=${text}`);
      } else texts.push(text);
      // After a list a reader has lost count.
      needsLabel = this.lists > listsBefore && (isContainer(cell) || text.startsWith(FENCE));
    }
    for (const { key, index } of byName) {
      const cell = cells[index];
      if (cell) texts.push(`${this.key(key)}=${this.value(cell, inner, key)}`);
    }
    return joined(texts, this.separator);
  }

  /** A record that is named after another key would mislead. */
  private isMisnamed({ kind, shape, isShared }: Node, field: Field, { mayRefer }: Place): boolean {
    if (kind !== "object" || !shape || (isShared && mayRefer)) return false;
    const known = this.fittingNames.getOrInsertComputed(field, () => new Map());
    return !known.getOrInsertComputed(shape, () => isNamedAfter(shape.name, field.key));
  }

  private shapeOf(node: Node, key: string | undefined): Shape | undefined {
    const shape = this.plan?.shapeOf(node, key);
    if (!shape || this.declared.has(shape)) return shape;
    // Declaring a shape writes its constants, among which this node may stand under another key.
    return this.isDeclared(shape) ? this.plan?.shapeOf(node, key) : undefined;
  }

  /** Declares a shape on its first use. One can't be used within its own declaration. */
  private isDeclared(shape: Shape): boolean {
    if (this.declared.has(shape)) return true;
    if (this.pending.has(shape) || this.pending.size >= MAX_PENDING_SHAPES) return false;
    this.pending.add(shape);
    const constantText = (node: Node, key: string | undefined): string => this.inFull(node, IN_DEFINITION, key);
    const { features, separator } = this;
    this.shapeLines.push(declarationOf(shape, { features, separator, constantText }));
    this.pending.delete(shape);
    this.declared.add(shape);
    return true;
  }
}
