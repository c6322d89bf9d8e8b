import type { Value } from "../../../value/value.ts";
import { ABSENT_MARK } from "../syntax.ts";
import type { Family } from "./families.ts";
import type { Shape } from "./shape.ts";

export type Kind = "string" | "number" | "word" | "array" | "object";

/** Where a container first stands. */
export interface Site {
  /** Its key or, for one of many in an array or a map, the key of that. */
  key: string;
  isItem: boolean;
  /** Whether it is one of several there. */
  isListed: boolean;
  /** How many arrays of several items, and maps, lie around it. */
  lists: number;
  outer: Site | undefined;
}

export const NONE: readonly never[] = [];

/** One distinct value, and what the encoder has decided about it. Equal values are the same node. */
export class Node {
  /** How often it stands where a reference could, and how often where it must be written out. */
  uses = 0;
  fixedUses = 0;
  /** Whether it is defined once and referred to. */
  isShared = false;
  /** Its tokens written out, once that has been asked for. */
  tokens = 0;
  /** The shape that it is a record of, and its value for each of that shape's fields. */
  shape: Shape | undefined = undefined;
  cells: readonly (Node | undefined)[] = NONE;

  /** @param text A string itself, or the JSON text of another primitive. */
  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly text: string,
  ) {}
}

/** An object or an array. */
export class Container extends Node {
  /** Whether it is an object that lists records under their names or ids. */
  isMap = false;
  /** The key that it first stands right under, and the key of another of its sites. */
  ownKey: string | undefined = undefined;
  otherKey: string | undefined = undefined;
  /** All the items of an array so long that `children` is only a sample of them. */
  whole: { items: readonly Value[]; depth: number } | undefined = undefined;
  /** The objects that are like it. */
  family: Family | undefined = undefined;
  /** Its tokens if whatever is repeated within it is a reference. */
  tokensWithReferences = 0;

  /** @param keys Objects with the same keys in the same order have the same array. */
  constructor(
    id: number,
    kind: Kind,
    readonly children: readonly Node[],
    readonly keys: readonly string[],
    readonly site: Site,
  ) {
    super(id, kind, "");
  }
}

export const ABSENT = new Node(-1, "word", ABSENT_MARK);

export const isContainer = (node: Node): node is Container => node.kind === "object" || node.kind === "array";
export const hasKeys = (node: Node): node is Container => node.kind === "object" && (node as Container).keys.length > 0;
export const isText = (node: Node): boolean => node.kind === "string" || node.kind === "number";

/** Outside a long array's sample, equal values need not be one node. */
export const isSameLeaf = (a: Node, b: Node): boolean => !isContainer(a) && a.kind === b.kind && a.text === b.text;

/** How often a node's contents are written. */
export function timesWritten({ uses, fixedUses, isShared }: Node): number {
  return Math.max(isShared ? Math.min(uses, 1) + fixedUses : uses + fixedUses, 0);
}

/** Below this many characters a string stays whole and in its place, however often it repeats. */
const MIN_MOVED_LENGTH = 20;
const TIME_OR_NUMBER = /^(?:\d{4}-\d\d-\d\d|\w{3},? \w{2,3} [\w ]{1,9} \d\d:\d\d|[-+]?[\d.]+$)/;

export const isTimeOrNumber = (text: string): boolean => text.length <= 40 && TIME_OR_NUMBER.test(text);

/** Whether a value is a long string, and neither a time nor a number, so that it may be stated elsewhere. */
export function mayMove({ kind, text }: Node): boolean {
  return kind === "string" && text.length >= MIN_MOVED_LENGTH && !isTimeOrNumber(text);
}
