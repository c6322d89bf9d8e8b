import { mapLeaves } from "../../value/leaves.ts";
import { ExactNumber, numberText } from "../../value/number.ts";
import type { Primitive, Value } from "../../value/value.ts";
import { DecimalSpellings, keptAsCodes, listOf, type Meaning, meaningOf, quotedName } from "../codes.ts";

/** The decimals under one path of keys, whatever lists lie on the way. */
interface Column {
  name: string;
  meaning: Meaning | undefined;
  /** Where the first of them that a number would change stands in the text. */
  offset?: number;
  spellings: DecimalSpellings;
  isCode: boolean;
}

/** A decimal that stays a number or becomes text, once its whole column has been seen. */
class Undecided extends ExactNumber {
  constructor(
    readonly value: number,
    readonly typed: string,
    readonly column: Column,
  ) {
    super(numberText(value));
  }
}

const isUndecided = (leaf: Primitive): leaf is Undecided => leaf instanceof ExactNumber && "column" in leaf;

/** `12345e7` and `4e81230` are short hashes, while `1e6` and `25e-3` are how people write numbers. */
const HASH = /^(?:\d{2,}[eE]\d+|\d[eE]\d{4,})$/;
const HOLDS_VERSIONS = /(?:versions?|dependencies)$/i;

type Note = (message: string, offset: number) => void;

/** Keeps as text the unquoted scalars that the core schema reads as numbers, but that a person meant as codes. */
export class CodeFinder {
  private readonly columns = new Map<string, Column>();

  constructor(private readonly note: Note) {}

  /** @param keys Those of the mappings around the scalar. */
  read(value: number | ExactNumber, typed: string, keys: readonly string[], offset: number): Primitive {
    const isChanged = numberText(value) !== typed;
    const isDecimal = /^-?\d+\.\d+$/.test(typed);
    if (!isChanged && !isDecimal && !HASH.test(typed)) return value;
    const column = this.columnAt(keys);
    if (isDecimal) {
      if (typeof value !== "number") return value;
      column.spellings.add(typed);
      if (isChanged) column.offset ??= offset;
      // Version 2.0 is not version 2.
      column.isCode ||= isChanged && column.meaning === "code" && !typed.startsWith("-");
      return new Undecided(value, typed, column);
    }
    if (column.meaning === "code" && !/^-|[eE][-+]/.test(typed)) return typed;
    if (column.meaning === "quantity" || !HASH.test(typed)) return value;
    this.note("Values such as 12345e7 are kept as text, as hashes. For a number, write 12345e+7.", offset);
    return typed;
  }

  /** The document as it is to be read. */
  settle(document: Value): Value {
    if (this.columns.size === 0) return document;
    const doubts: Record<string, Column[]> = { code: [], unsure: [], number: [] };
    for (const column of this.columns.values()) {
      if (column.isCode) continue;
      const verdict = column.spellings.verdict(column.meaning, false);
      column.isCode = verdict === "code";
      doubts[verdict].push(column);
    }
    this.report(doubts.code, keptAsCodes);
    this.report(doubts.unsure, (where) => `Values such as 1.10 are read as numbers (1.1) in ${where}. Quote any code.`);
    return mapLeaves(document, (leaf) => {
      if (!isUndecided(leaf)) return leaf;
      return leaf.column.isCode ? leaf.typed : leaf.value;
    });
  }

  private report(columns: Column[], message: (where: string) => string): void {
    if (columns.length === 0) return;
    const names = new Set(columns.flatMap(({ name }) => quotedName(name) ?? []));
    this.note(message(listOf([...names]) || "this file"), columns[0].offset ?? 0);
  }

  private columnAt(keys: readonly string[]): Column {
    return this.columns.getOrInsertComputed(keys.join("\n"), () => {
      const name = keys.at(-1) ?? "";
      const meaning = meaningOf(name) ?? (HOLDS_VERSIONS.test(keys.at(-2) ?? "") ? "code" : undefined);
      return { name, meaning, spellings: new DecimalSpellings(), isCode: false };
    });
  }
}
