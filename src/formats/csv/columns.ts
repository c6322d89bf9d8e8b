import type { Warn } from "../../value/errors.ts";
import type { BatchSharer } from "../../value/shared-work.ts";
import { keptAsCodes, listOf, meaningOf, numberAndName } from "../codes.ts";
import { type ColumnType, NUMERIC, Shape } from "./cells.ts";
import type { Row } from "./rows.ts";
import { addCell, addTally, newTally, type Tally } from "./tally.ts";

export interface Column {
  name: string;
  type: ColumnType;
  /** The shapes of all its cells. */
  shapes: number;
}

const DOUBTS = {
  mixed: (columns: string) => `Numbers are kept as text in ${columns}, since not every cell there is a number.`,
  marks: (columns: string) =>
    `Numbers are kept as text in ${columns}: their points, commas or spaces can be read in two ways.`,
  lists: (columns: string) =>
    `Cells such as 101,102 are kept as text in ${columns}: each may be a list or one number. ` +
    'If they are numbers, end the header in "count".',
  codes: keptAsCodes,
  zeros: (columns: string) =>
    `Values such as 1.10 are read as numbers (1.1) in ${columns}. If they are codes, end the header in "code".`,
  commas: (columns: string) => `The commas within ${columns} are read as decimal commas.`,
};

interface Reading {
  type: ColumnType;
  doubt?: keyof typeof DOUBTS;
}

const VERSION = /version|release/i;

/** Gives a blank header its position and a repeated one a count, without taking a name that the file uses. */
export function uniqueNames(header: string[]): string[] {
  const typed = new Set(header);
  const used = new Set<string>();
  const counts = new Map<string, number>();
  return header.map((cell, index) => {
    const base = cell || `column${index + 1}`;
    let name = base;
    let count = counts.get(base) ?? 1;
    while (used.has(name) || (name !== cell && typed.has(name))) name = `${base}_${++count}`;
    counts.set(base, count);
    used.add(name);
    return name;
  });
}

function listed(header: string[], indexes: number[]): string {
  const labels = indexes.map((index) => numberAndName(index, header[index]));
  return `${indexes.length > 1 ? "columns" : "column"} ${listOf(labels)}`;
}

/** @param indexes Those of the columns that the records have. */
export function warnOfRenamed(header: string[], names: string[], indexes: number[], warn: Warn): void {
  const renamed = indexes.filter((index) => names[index] !== header[index]);
  if (renamed.length === 0) return;
  warn({ message: `The header is blank or repeated in ${listed(header, renamed)}, so a numbered name is used.` });
}

/** The decimal mark that these shapes prove, if they prove exactly one. */
function markOf(shapes: number): "point" | "comma" | undefined {
  const marks = shapes & (Shape.point | Shape.comma);
  if (marks === Shape.point) return "point";
  return marks === Shape.comma ? "comma" : undefined;
}

/** Whether the column's cells are ids or lists of them, whose marks say nothing about the numbers of the file. */
function isIdColumn(name: string, { shapes, comma, hasOnlyTriples }: Tally): boolean {
  const meaning = meaningOf(name);
  if (meaning === "code") return comma !== undefined || (shapes & (Shape.groups | Shape.power)) !== 0;
  return meaning === undefined && hasOnlyTriples && (shapes & Shape.point) !== 0;
}

/** Sees every row, and then decides the name and the type of each column. */
export class ColumnSurvey {
  private tallies: Tally[];

  /** @param header Blank where the table has none. */
  constructor(
    private readonly header: string[],
    private readonly separator: string,
    private readonly hasHeader: boolean,
  ) {
    this.tallies = header.map(() => newTally());
  }

  add({ cells, line }: Row): void {
    for (let index = 0; index < cells.length; index++) addCell(this.tallies[index], cells[index], line);
  }

  /** A worker settles nothing, so it tallies each batch by itself. */
  sharer(): BatchSharer<Tally[]> {
    return {
      state: "",
      capture: () => {
        this.tallies = this.header.map(() => newTally([]));
        return () => this.tallies;
      },
      add: (later) => later.forEach((tally, index) => void addTally(this.tallies[index], tally)),
    };
  }

  settle(warn: Warn): Column[] {
    const { header, tallies } = this;
    // A separator at the end of every line makes no column.
    const width = header.findLastIndex((name, index) => name !== "" || tallies[index].shapes !== 0) + 1;
    const names = uniqueNames(header.slice(0, width));
    const inFile = names
      .map((name, index) => (isIdColumn(name, tallies[index]) ? 0 : tallies[index].shapes))
      .reduce((all, shapes) => (shapes & ~NUMERIC ? all : all | shapes), 0);
    const readings = names.map((name, index) => this.readingOf(name, tallies[index], inFile));
    if (this.hasHeader) warnOfRenamed(header, names, [...names.keys()], warn);
    for (const [doubt, message] of Object.entries(DOUBTS)) {
      const indexes = [...names.keys()].filter((index) => readings[index].doubt === doubt);
      if (indexes.length === 0) continue;
      const place = doubt === "mixed" ? { line: tallies[indexes[0]].firstTextLine } : {};
      warn({ message: message(listed(header, indexes)), ...place });
    }
    return names.map((name, index) => ({ name, type: readings[index].type, shapes: tallies[index].shapes }));
  }

  private readingOf(name: string, tally: Tally, inFile: number): Reading {
    const { shapes, numbers, texts } = tally;
    if (shapes === Shape.boolean) return { type: "boolean" };
    if (texts > 0 && numbers > texts) return { type: "text", doubt: "mixed" };
    if (shapes === 0 || shapes === Shape.power || shapes & ~NUMERIC) return { type: "text" };
    const meaning = meaningOf(name);
    if (isIdColumn(name, tally)) return { type: "text", doubt: meaning === "code" ? undefined : "lists" };
    if ((shapes & ~Shape.power) === Shape.integer) return { type: "point" };
    if (VERSION.test(name)) return { type: "text" };
    const type = this.markFor(tally, inFile);
    if (type === undefined) return { type: "text", doubt: "marks" };
    if (type === "text" || (type === "comma" && meaning === "code")) return { type: "text" };
    const mayBeLists = tally.hasOnlyTriples || tally.mayBeLists;
    if (type === "point" && mayBeLists && meaning === undefined) return { type: "text", doubt: "lists" };
    const verdict = tally[type]?.verdict(meaning, true);
    if (verdict === "code") return { type: "text", doubt: meaning === "code" ? undefined : "codes" };
    if (verdict === "unsure") return { type, doubt: "zeros" };
    const hasDoubtfulCommas =
      this.separator === "," || (mayBeLists && meaning === undefined && !(shapes & Shape.comma));
    return { type, doubt: type === "comma" && hasDoubtfulCommas ? "commas" : undefined };
  }

  /** The decimal mark of a column of numbers, or `undefined` if they can be read in two ways. */
  private markFor({ shapes, length }: Tally, inFile: number): "point" | "comma" | "text" | undefined {
    const own = markOf(shapes);
    if (shapes & Shape.groups && own !== "comma") {
      // Phone and tax numbers are grouped too, but all have one length.
      if (length >= 0) return "text";
      return markOf(inFile) === "comma" ? "comma" : undefined;
    }
    // Beside decimal points, a quoted "1,2" is as likely a list.
    if (own === "comma" && this.separator === "," && inFile & Shape.point) return undefined;
    if (shapes & (Shape.point | Shape.comma)) return own;
    if (shapes & Shape.commaOrGroup) return markOf(inFile);
    // Spreadsheets save with semicolons exactly where the comma is the decimal mark.
    if (this.separator === ";") return markOf(inFile);
    return this.separator !== "," && inFile & Shape.comma ? undefined : "point";
  }
}
