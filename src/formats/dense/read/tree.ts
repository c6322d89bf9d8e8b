import type { Primitive } from "../../../value/value.ts";
import type { KeyPart } from "../syntax.ts";

/** A value as it is written, before shapes and references are expanded. */
export type Term = Primitive | Compound;

export type Compound =
  | { type: "array"; items: Term[] }
  | { type: "object"; keys: string[]; members: Term[] }
  | RecordTerm
  | { type: "reference"; target: Definition }
  | { type: "absent" }
  /** In a shape: the record's cell of this name, or else `usual`. */
  | { type: "slot"; key: string; usual: Term }
  /** In a shape: `${a}` as a whole value. */
  | Insertion
  /** In a shape: text, and what goes between it. */
  | { type: "template"; parts: (string | Insertion)[] };

export interface Insertion {
  type: "insertion";
  /** The position of one of the record's cells, or a part of its key. */
  source: number | KeyPart;
}

export interface RecordTerm {
  type: "record";
  shape: ShapeDefinition;
  cells: Term[];
  named: Map<string, Term> | undefined;
  at: number;
}

export const ABSENT_TERM: Compound = { type: "absent" };

/** A shape, a shared value, a repeated cell or the document's own value. */
export interface Definition {
  /** Undefined while a shared value has only been referred to. */
  term: Term | undefined;
  /** Where it is defined or, until then, first referred to. */
  at: number;
  /** The characters that it stands for, apart from the definitions in `uses`. */
  size: number;
  uses: Definition[];
  /** Whether each use of it is a reference. */
  isShared: boolean;
}

export interface ShapeDefinition extends Definition {
  /** Without them, its fields by position are the bare keys of its pattern, in their order. */
  hasParentheses: boolean;
  positions: Map<string, number>;
  byPosition: string[];
  byName: Set<string>;
  /** The fields that its pattern has placed, and the positions that it inserts. */
  placed: Set<string>;
  inserted: Set<number>;
  /** How many places each position has in the pattern as a whole value. */
  places: number[];
}

export interface Tree {
  root: Definition;
  shared: Definition[];
}

export const isCompound = (term: Term): term is Compound => typeof term === "object" && term !== null && "type" in term;
