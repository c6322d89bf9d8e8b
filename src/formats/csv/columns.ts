import type { Warn } from "../../value/errors.ts";
import { type ColumnType, NUMERIC, Shape, shapeOf } from "./cells.ts";
import type { Row } from "./rows.ts";

export interface Column {
  name: string;
  type: ColumnType;
  /** The shapes of all its cells. */
  shapes: number;
}

/** What the cells of one column have shown so far. */
interface Tally {
  shapes: number;
  numbers: number;
  texts: number;
  firstTextLine: number;
  /** The length of every number, or -1 once two differ. */
  length: number;
}

const VERSION = /version|release/i;

/** Gives a blank header its position and a repeated one a count, without taking a name that the file uses. */
function uniqueNames(header: string[]): string[] {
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

/** The decimal mark that these shapes prove, if they prove exactly one. */
function markOf(shapes: number): "point" | "comma" | undefined {
  const marks = shapes & (Shape.point | Shape.comma);
  return marks === Shape.point ? "point" : marks === Shape.comma ? "comma" : undefined;
}

/** Columns go by number in a message, since a header may be data. */
function listed(indexes: number[]): string {
  const shown = indexes.slice(0, 5).map((index) => index + 1);
  const more = indexes.length > shown.length ? ` and ${indexes.length - shown.length} more` : "";
  return `${indexes.length > 1 ? "columns" : "column"} ${shown.join(", ")}${more}`;
}

/** Sees every row, and then decides the name and the type of each column. */
export class ColumnSurvey {
  private readonly tallies: Tally[];

  constructor(
    private readonly header: string[],
    private readonly separator: string,
  ) {
    this.tallies = header.map(() => ({ shapes: 0, numbers: 0, texts: 0, firstTextLine: 0, length: 0 }));
  }

  add({ cells, line }: Row): void {
    for (let index = 0; index < cells.length; index++) {
      const tally = this.tallies[index];
      const shape = shapeOf(cells[index]);
      tally.shapes |= shape;
      if (shape & NUMERIC) {
        const { length } = cells[index];
        tally.length = tally.numbers++ === 0 || tally.length === length ? length : -1;
      } else if (shape === Shape.text && tally.texts++ === 0) tally.firstTextLine = line;
    }
  }

  settle(warn: Warn): Column[] {
    const { header, tallies } = this;
    // A separator at the end of every line makes no column.
    const width = header.findLastIndex((name, index) => name !== "" || tallies[index].shapes !== 0) + 1;
    const names = uniqueNames(header.slice(0, width));
    const inFile = tallies.reduce((all, { shapes }) => (shapes & ~NUMERIC ? all : all | shapes), 0);
    const types = names.map((name, index) => this.typeOf(name, tallies[index], inFile));
    const report = (test: (index: number) => boolean, message: (columns: string) => string, hasLine = false): void => {
      const indexes = [...names.keys()].filter(test);
      if (indexes.length === 0) return;
      warn({ message: message(listed(indexes)), ...(hasLine && { line: tallies[indexes[0]].firstTextLine }) });
    };
    report(
      (index) => names[index] !== header[index],
      (columns) => `The header is blank or repeated in ${columns}, so a numbered name is used.`,
    );
    report(
      (index) => tallies[index].texts > 0 && tallies[index].numbers > tallies[index].texts,
      (columns) => `Numbers are kept as text in ${columns}, since not every cell there is a number.`,
      true,
    );
    report(
      (index) => types[index] === undefined,
      (columns) => `Numbers are kept as text in ${columns}: their points, commas or spaces can be read in two ways.`,
    );
    report(
      (index) => types[index] === "comma" && this.separator === ",",
      (columns) => `The commas within ${columns} are read as decimal commas.`,
    );
    return names.map((name, index) => ({ name, type: types[index] ?? "text", shapes: tallies[index].shapes }));
  }

  /** Gives `undefined` for numbers that can be read in two ways. */
  private typeOf(name: string, { shapes, length }: Tally, inFile: number): ColumnType | undefined {
    if (shapes === Shape.boolean) return "boolean";
    if (shapes === 0 || shapes === Shape.power || shapes & ~NUMERIC) return "text";
    if ((shapes & ~Shape.power) === Shape.integer) return "point";
    // Version 3.10 is not version 3.1.
    if (VERSION.test(name)) return "text";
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
