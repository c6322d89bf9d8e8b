import type { KeyPart } from "../syntax.ts";
import type { Template } from "../templates/template.ts";
import { ABSENT, isContainer, type Node } from "./node.ts";

/** One key of a shape, or a value that only its templates use. */
export interface Field {
  key: string;
  /** What the shape's parentheses call it: its key, unless another field has that too. */
  name: string;
  /**
   * - `position`: each record gives it, in its place.
   * - `fixed`: the shape gives it.
   * - `name`: the shape gives it, or its absence, and a record that differs gives it by name.
   * - `nested`: it is an object or a short array, whose fields count as the record's own.
   * - `key`: it is a part of the key that the record stands under.
   */
  role: "position" | "fixed" | "name" | "nested" | "key";
  /** Its value in each record that the shape is planned from. */
  cells: Node[];
  /** Its place among a record's `cells`. */
  index: number;
  /** What the shape gives: one of these three. */
  constant?: Node;
  copyOf?: Field;
  template?: Template;
  /** The fields for what only its own template inserts. */
  parts?: Field[];
  inner?: Field[];
  /** Whether it is a nested array, and whether it is an item of one. */
  isArray?: boolean;
  isItem?: boolean;
  /** The keys of the nested objects that it is in, the nearest first. */
  outerKeys: readonly string[];
}

export interface Shape {
  name: string;
  /** What it may be called, the best first. */
  names: string[];
  /** Those of the object. A shape for a text has none, but a template. */
  fields: Field[];
  template?: Template;
  /** Whether its declaration lists the fields by position before the object, or leaves that to the object's keys. */
  hasParentheses: boolean;
  byPosition: Field[];
  byName: Field[];
  /** The fields that are copies or have templates, each after those that it uses. */
  derived: Field[];
  keyParts: (Field & { key: KeyPart })[];
  /** The field that tells its records apart, whose value is always written out. */
  id?: Field;
  /** The fields that each record labels, though it gives them by position. */
  labelled?: Set<Field>;
  uses: number;
}

export function newField(key: string, cells: Node[], role: Field["role"] = "position"): Field {
  return {
    key,
    name: key,
    role,
    cells,
    index: -1,
    constant: undefined,
    copyOf: undefined,
    template: undefined,
    parts: undefined,
    inner: undefined,
    isArray: false,
    isItem: false,
    outerKeys: [],
  };
}

export function newShape(names: string[], byPosition: Field[]): Shape {
  return {
    name: names[0],
    names,
    fields: [],
    template: undefined,
    byPosition,
    hasParentheses: true,
    byName: [],
    derived: [],
    keyParts: [],
    id: undefined,
    labelled: undefined,
    uses: 0,
  };
}

/** The fields that hold values, from within nested ones too. */
export function leavesOf(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => (field.inner ? leavesOf(field.inner) : field));
}

/** Whether the records have just primitives, each of them all, so that TOON would write them as a table. */
export function isFlat(fields: readonly Field[]): boolean {
  return leavesOf(fields).every(
    ({ cells, isItem }) => !isItem && cells.every((cell) => cell !== ABSENT && !isContainer(cell)),
  );
}

/** What records give by position, in the order in which the object first uses it. */
export function positional(fields: readonly Field[]): Field[] {
  return leavesOf(fields).flatMap((field) => field.parts ?? (field.role === "position" ? field : []));
}

/** The fields whose values a field is made from. */
export function sourcesOf({ copyOf, template = [] }: Field): Field[] {
  return copyOf ? [copyOf] : template.filter((piece) => typeof piece !== "string");
}
