import type { Warn, Warning } from "../../value/errors.ts";
import type { BatchSharer } from "../../value/shared-work.ts";
import type { Layout } from "./layout.ts";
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

/** Warns once of each kind of guess in the reading of a row. */
export class RowDoubts {
  private open = DOUBTS;
  /** What is being found for another thread. */
  private captured: Warning[] | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly warn: Warn,
  ) {}

  add(row: Row): void {
    for (const doubt of this.open) if (doubt[0](row, this.layout)) this.raise({ message: doubt[1], line: row.line });
  }

  /** A worker hands in the doubts of each batch, and the main thread warns of the new ones. */
  sharer(): BatchSharer<Warning[]> {
    return {
      state: "",
      capture: () => {
        const warnings: Warning[] = [];
        this.open = DOUBTS;
        this.captured = warnings;
        return () => warnings;
      },
      add: (warnings) => warnings.forEach((warning) => void this.raise(warning)),
    };
  }

  private raise(warning: Warning): void {
    const others = this.open.filter(([, message]) => message !== warning.message);
    if (others.length === this.open.length) return;
    this.open = others;
    if (this.captured) this.captured.push(warning);
    else this.warn(warning);
  }
}
