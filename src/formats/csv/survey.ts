import type { TamisError, Warn } from "../../value/errors.ts";
import { errorAt } from "../../value/excerpt.ts";
import { type Column, ColumnSurvey } from "./columns.ts";
import { type Layout, separatorName } from "./layout.ts";
import { RecordWatch } from "./record-watch.ts";
import type { Row } from "./rows.ts";

const DOUBTS: readonly [(row: Row, layout: Layout) => boolean, string][] = [
  [(row) => row.isPadded, "Spaces around cells are no part of their values. Put a cell in quotes to keep them in."],
  [
    (row, { firstLine }) => row.followsEmptyCells && row.line > firstLine,
    "A row above this one has only empty cells. Such rows are dropped, so the records after them move up.",
  ],
  [
    (row, { firstLine }) => row.text.startsWith("# ") && row.line > firstLine,
    "This line starts like a comment, but it has as many cells as a record, so it is read as one.",
  ],
  [(row) => row.hasLooseQuote, "A cell starts with a quote but doesn't end with one, so its quotes are kept as text."],
  [
    (row, { separator }) => separator === "\t" && row.text.includes('"') && row.cells.some(spansRows),
    "A quoted cell holds tabs and line breaks. If its quotes are plain text, rows have been joined.",
  ],
];

function spansRows(cell: string): boolean {
  return cell.includes("\t") && /[\r\n]/.test(cell);
}

/** The first pass over a table's rows: checks each one, and warns once of each kind of guess. */
export class TableSurvey {
  private readonly columns: ColumnSurvey;
  readonly width: number;
  private readonly doubts = new Set(DOUBTS);
  private readonly watch: RecordWatch;

  constructor(
    first: Row,
    private readonly layout: Layout,
    private readonly warn: Warn,
  ) {
    this.width = first.cells.length + layout.surplus;
    const names = Array.from({ length: this.width }, (_, index) => (layout.hasHeader && first.cells[index]) || "");
    this.columns = new ColumnSurvey(names, layout.separator, layout.hasHeader);
    this.watch = new RecordWatch(first, layout);
    this.noteDoubts(first);
  }

  add(row: Row): void {
    if (row.cells.length !== this.width) throw this.wrongWidth(row);
    this.noteDoubts(row);
    this.columns.add(row);
    this.watch.add(row);
  }

  settle(): Column[] {
    this.watch.settle(this.warn);
    return this.columns.settle(this.warn);
  }

  private noteDoubts(row: Row): void {
    for (const doubt of this.doubts) {
      const [applies, message] = doubt;
      if (!applies(row, this.layout)) continue;
      this.doubts.delete(doubt);
      this.warn({ message, line: row.line });
    }
  }

  private wrongWidth({ cells, text, line }: Row): TamisError {
    const { separator, surplus, hasHeader } = this.layout;
    const name = separatorName(separator);
    const expected = `${hasHeader && surplus === 0 ? "the header has" : "the rows above have"} ${this.width}`;
    const isWide = cells.length > this.width;
    const advice = isWide
      ? `Quote cells that hold a ${name}.`
      : `The row may be cut off; else add a ${name} for each empty cell.`;
    const message = `${cells.length} ${cells.length === 1 ? "cell" : "cells"}, but ${expected}. ${advice}`;
    // With quotes in the row, counting separators doesn't find the first cell too many.
    const at = text.includes('"') ? 0 : text.split(separator, this.width).join(separator).length;
    return errorAt(message, text, at, { line, column: 1 });
  }
}
