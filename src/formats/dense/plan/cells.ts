import { KEY_PARTS, partValue } from "../syntax.ts";
import { matchTemplate } from "../templates/template.ts";
import type { Graph } from "./graph.ts";
import { ABSENT, type Container, isContainer, isSameLeaf, isText, NONE, type Node } from "./node.ts";
import type { Field, Shape } from "./shape.ts";

type Cells = (Node | undefined)[];

/** Notes the value of each field, and tells whether the container has just those keys and the shape's constants. */
function collect(fields: readonly Field[], { keys, children }: Container, isArray: boolean, cells: Cells): boolean {
  let next = 0;
  for (const field of fields) {
    const isThere = isArray ? next < children.length : keys[next] === field.key;
    const value = isThere ? children[next++] : ABSENT;
    if (isArray && !isThere) return false;
    if (field.inner) {
      if (!isContainer(value) || (value.kind === "array") !== field.isArray) return false;
      if (!collect(field.inner, value, value.kind === "array", cells)) return false;
    } else if (value !== field.constant) {
      if (field.index < 0) return false;
      cells[field.index] = value;
    }
  }
  return next === children.length;
}

/** Whether the shape gives this field its value. Notes the parts that its template needs for that. */
function derive(field: Field, cells: Cells, graph: Graph): boolean {
  const { copyOf, template, parts = NONE } = field;
  const value = cells[field.index] as Node;
  if (!template) {
    return isSameLeaf(value, cells[(copyOf as Field).index] as Node);
  }
  const textOf = ({ index }: Field): string | undefined =>
    isText(cells[index] as Node) ? cells[index]?.text : undefined;
  const texts = value.kind === "string" ? matchTemplate(template, parts, value.text, textOf) : undefined;
  parts.forEach((part, index) => {
    cells[part.index] = texts ? graph.leaf(partValue(texts[index])) : ABSENT;
  });
  return texts !== undefined;
}

/**
 * What an object has to give as a record of a shape: its values by position, and then those by name, with
 * `undefined` where it agrees with the shape. Gives `undefined` if the shape can't stand for it. This is the one place
 * that answers for a record being exact, whatever the plan has assumed.
 */
export function cellsOf(record: Container, shape: Shape, key: string | undefined, graph: Graph): Cells | undefined {
  const width = shape.byPosition.length + shape.byName.length;
  const cells: Cells = new Array(width);
  if (!collect(shape.fields, record, false, cells)) return undefined;
  if (shape.derived.length === 0) return cells;
  for (const part of shape.keyParts) {
    if (key === undefined) return undefined;
    cells[part.index] = graph.leaf(partValue(KEY_PARTS[part.key](key)));
  }
  for (const field of shape.derived) {
    // Only a primitive may have two places.
    if (field.copyOf && isContainer(cells[field.copyOf.index] as Node)) return undefined;
    if (derive(field, cells, graph)) cells[field.index] = undefined;
    else if (field.role === "fixed") return undefined;
  }
  cells.length = width;
  return cells;
}
