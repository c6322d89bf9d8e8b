import type { TamisError, Warn } from "../../value/errors.ts";
import { errorAt } from "../../value/excerpt.ts";
import type { BatchSharer } from "../../value/shared-work.ts";
import { type Column, ColumnSurvey } from "./columns.ts";
import { type Layout, separatorName } from "./layout.ts";
import { RecordWatch } from "./record-watch.ts";
import { RowDoubts } from "./row-doubts.ts";
import type { Row } from "./rows.ts";

/** A batch of a wider table has so few rows that its tallies take longer to copy than to make. */
const MAX_SHARED_COLUMNS = 500;

/** The first pass over a table's rows: checks each one, and warns once of each kind of guess. */
export class TableSurvey {
  private readonly columns: ColumnSurvey;
  readonly width: number;
  private readonly doubts: RowDoubts;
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
    this.doubts = new RowDoubts(layout, warn);
    this.doubts.add(first);
  }

  add(row: Row): void {
    if (row.cells.length !== this.width) throw this.wrongWidth(row);
    this.doubts.add(row);
    this.columns.add(row);
    this.watch.add(row);
  }

  sharers(): BatchSharer[] | undefined {
    return this.width > MAX_SHARED_COLUMNS
      ? undefined
      : [this.columns.sharer(), this.watch.sharer(), this.doubts.sharer()];
  }

  settle(): Column[] {
    this.watch.settle(this.warn);
    return this.columns.settle(this.warn);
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
