import type { SharedWork } from "../../value/shared-work.ts";
import { readOrSkip, type Sharing } from "../shared-items.ts";
import { isCommentAmongRows } from "./comments.ts";
import type { Layout } from "./layout.ts";
import { isFilled, type Row, RowSplitter } from "./rows.ts";

/** One pass over the input: its header, and the rows of its records. */
export class Pass {
  /** The header or, without one, the first record. */
  first: Row | undefined;
  /** How many comments it has skipped, and the line of the first. */
  readonly comments: { count: number; line: number | undefined };
  readonly splitter: RowSplitter;

  constructor(readonly layout: Layout) {
    const above = layout.comments.lines.filter((line) => line < layout.firstLine);
    this.comments = { count: above.length, line: above[0] };
    this.splitter = new RowSplitter(layout.separator);
  }

  /** Has `read` take the rows that are complete, unless another thread does that for the same `taker`. */
  readOrSkip(work: SharedWork | undefined, taker: Sharing, read: () => void): void {
    const { splitter, comments } = this;
    const { position } = splitter;
    const { count } = comments;
    readOrSkip<number>(this.first && work, taker, {
      place: splitter.place,
      read() {
        read();
        const leavesNoTrace = comments.count === count && !splitter.hasLeftOut;
        return leavesNoTrace ? splitter.position - position || undefined : undefined;
      },
      measure: () => splitter.measure() || undefined,
      skip: (length) => splitter.skip(length),
    });
  }

  /** Of what the splitter has been fed. */
  rows(isLast: boolean): Row[] {
    const { firstLine, hasHeader, isFenced } = this.layout;
    const rows = this.splitter
      .take(isLast)
      .filter((row) => row.line >= firstLine && !(isFenced && row.text.trim() === "```"));
    if (!this.first) {
      const start = rows.findIndex(isFilled);
      if (start < 0) return [];
      this.first = rows[start];
      rows.splice(0, hasHeader ? start + 1 : start);
    }
    const width = this.first.cells.length;
    return rows.filter((row) => (width === 1 || isFilled(row)) && !this.skipsAsComment(row, width));
  }

  private skipsAsComment(row: Row, headerWidth: number): boolean {
    if (!isCommentAmongRows(row, headerWidth + this.layout.surplus, this.layout.comments)) return false;
    this.comments.count++;
    this.comments.line ??= row.line;
    return true;
  }
}
