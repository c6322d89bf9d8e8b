import type { Field } from "../plan/fields.ts";
import { ABSENT, type Node } from "../plan/graph.ts";
import type { Feature } from "../legend.ts";
import { isNamedAfter } from "../plan/names.ts";
import type { Shape } from "../plan/shapes.ts";
import { keyText, MOST_REFERENCES, stringText } from "../syntax.ts";
import { templateText } from "../templates/columns.ts";

/** Where a value is written. */
interface Place {
  /** How many references lie on the way to it. */
  level: number;
  /** What goes before an item of a list here. */
  indent: string;
  /** Whether an object may take several lines. Within a list a new line is a new item. */
  mayBreak: boolean;
}

interface Declaration {
  name: string;
  /** Whether the shape holds a reference, so that it can't be used behind the last one. */
  refers: boolean;
}

/** The share of a list's objects that must have one shape for those to go without its name. */
const TABLE_SHARE = 0.7;
/** Characters from which an object takes a line for each member. */
const LONG_LINE = 240;
const LONG_PART = 1000;
const DEEPEST_INDENT = 6;
/** How many shapes may be in the middle of their declarations, which bounds the recursion. */
const MOST_PENDING = 2;

/** Writes a planned graph. A shape or a definition appears only if something uses it. */
export class Writer {
  readonly features = new Set<Feature>();
  private readonly shapeLines: string[] = [];
  private readonly declarations = new Map<Shape, Declaration>();
  private readonly pending = new Set<Shape>();
  private readonly nameCounts = new Map<string, number>();
  private readonly numbers = new Map<Node, number>();
  private references = 0;

  document(root: Node): string {
    const body = this.value(root, { level: 0, indent: "", mayBreak: true });
    const definitions: string[] = [];
    // The loop also reaches the definitions that earlier ones add.
    for (const [node, number] of this.numbers) {
      definitions.push(`$${number}=${this.inFull(node, { level: node.level + 1, indent: " ", mayBreak: false })}`);
    }
    return this.shapeLines.concat(definitions, body).join("\n");
  }

  private isReference(node: Node, { level }: Place): boolean {
    return node.isShared && level <= node.level;
  }

  private value(node: Node, place: Place): string {
    if (!this.isReference(node, place)) return this.inFull(node, place);
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size + 1);
    this.references++;
    this.features.add("reference");
    return `$${this.numbers.get(node)}`;
  }

  private inFull(node: Node, place: Place): string {
    if (node.kind === "string") return stringText(node.text);
    if (node.kind === "array") return node.isList ? this.list(node.children, place) : this.array(node.children, place);
    if (node === ABSENT) this.features.add("absent");
    if (node.kind !== "object") return node.text;
    const name = this.shapeName(node.shape, place);
    return name === undefined ? this.object(node, place) : `${name}(${this.cells(node, place)})`;
  }

  private object({ keys, children, isMap }: Node, place: Place): string {
    const inner = isMap ? onOneLine(place) : place;
    const members: string[] = [];
    let length = 0;
    for (let i = 0; i < keys.length; i++) {
      members.push(`${keyText(keys[i])}:${this.value(children[i], inner)}`);
      length += members[i].length;
    }
    return `{${joined(members, place.mayBreak && (isMap || length > LONG_LINE) ? "\n" : ",")}}`;
  }

  private array(items: readonly Node[], place: Place): string {
    const texts: string[] = [];
    for (const item of items) texts.push(this.value(item, place));
    return `[${joined(texts, ",")}]`;
  }

  private list(items: readonly Node[], place: Place): string {
    const lines: string[] = [];
    const inner = { level: place.level, indent: ` ${place.indent}`.slice(0, DEEPEST_INDENT), mayBreak: false };
    const shape = this.rowShape(items, place);
    const name = this.shapeName(shape, place);
    this.features.add(name === undefined ? "list" : "table");
    for (const item of items) {
      if (name === undefined) lines.push(this.value(item, inner));
      else if (item.shape === shape && !this.isReference(item, place)) lines.push(this.cells(item, inner));
      else {
        this.features.add("stray");
        lines.push(`=${this.value(item, inner)}`);
      }
    }
    const header = name === undefined ? items.length : `${items.length} ${name}`;
    const margin = `\n${place.indent}`;
    return `[${header}:${margin}${joined(lines, margin)}\n${place.indent.slice(1)}]`;
  }

  /** The shape that enough of the items have to make the list a table of it. */
  private rowShape(items: readonly Node[], place: Place): Shape | undefined {
    const counts = new Map<Shape, number>();
    let records = 0;
    for (const item of items) {
      if (item.kind === "object") records++;
      const { shape } = item;
      if (shape?.width && !this.isReference(item, place)) counts.set(shape, (counts.get(shape) ?? 0) + 1);
    }
    for (const [shape, count] of counts) if (count >= TABLE_SHARE * records && count > 1) return shape;
    return undefined;
  }

  private cells({ shape, row }: Node, place: Place): string {
    const { slots, width } = shape as Shape;
    const inner = onOneLine(place);
    const cells: string[] = [];
    let followsList = false;
    for (let i = 0; i < slots.length; i++) {
      const { key, isNamed } = slots[i];
      const cell = slots[i].cells[row];
      if (!cell) continue;
      const text = this.value(cell, inner);
      const isRecord = cell.shape && !this.isReference(cell, inner);
      // A record that is named after something else would mislead, and after a list a reader has lost count.
      const needsName = isNamed || followsList || (isRecord && !isNamedAfter((cell.shape as Shape).name, key));
      if (needsName && i < width) this.features.add("label");
      cells.push(needsName ? `${keyText(key)}=${text}` : text);
      followsList = cell.holdsList && !this.isReference(cell, inner);
    }
    return joined(cells, ",");
  }

  /** Declares a shape on its first use. Gives no name where it can't be used. */
  private shapeName(shape: Shape | undefined, { level }: Place): string | undefined {
    if (!shape || this.pending.has(shape)) return undefined;
    const known = this.declarations.get(shape);
    const isLast = level >= MOST_REFERENCES;
    if (!known && this.pending.size >= MOST_PENDING) return undefined;
    const { name, refers } = known ?? this.declare(shape, isLast ? MOST_REFERENCES : MOST_REFERENCES - 1);
    if (refers && isLast) return undefined;
    if (refers) this.references++;
    return name;
  }

  private declare(shape: Shape, level: number): Declaration {
    const count = (this.nameCounts.get(shape.name) ?? 0) + 1;
    this.nameCounts.set(shape.name, count);
    const name = count === 1 ? shape.name : shape.name + count;
    const before = this.references;
    const header = `@${name}(${shape.slots.slice(0, shape.width).map(({ key }) => keyText(key))})`;
    this.pending.add(shape);
    const pattern = shape.hasPattern ? `=${this.pattern(shape.fields, { level, indent: " ", mayBreak: false })}` : "";
    this.pending.delete(shape);
    this.shapeLines.push(header + pattern);
    this.features.add(shape.hasPattern ? "pattern" : "shape");
    const declaration = { name, refers: this.references > before };
    this.declarations.set(shape, declaration);
    return declaration;
  }

  private pattern(fields: readonly Field[], place: Place): string {
    const members = fields.map(({ key, role, given, inner, isInArray }) => {
      if (inner) return `${keyText(key)}:${isInArray ? `[${this.pattern(inner, place)}]` : this.pattern(inner, place)}`;
      if (!given) return keyText(key);
      if (role === "name") this.features.add(given === ABSENT ? "optional" : "usual");
      if (given === ABSENT) return `${keyText(key)}?`;
      if (Array.isArray(given)) this.features.add("template");
      const value = Array.isArray(given) ? templateText(given) : this.value(given, place);
      return `${keyText(key)}${role === "name" ? "?" : ""}:${value}`;
    });
    return `{${members.join(",")}}`;
  }
}

function onOneLine(place: Place): Place {
  return place.mayBreak ? { level: place.level, indent: " ", mayBreak: false } : place;
}

/** `join` is faster, but copies the parts. That must not happen to a long one at each level of nesting. */
function joined(parts: readonly string[], separator: string): string {
  if (parts.every((part) => part.length < LONG_PART)) return parts.join(separator);
  return parts.reduce((text, part) => text + separator + part);
}
