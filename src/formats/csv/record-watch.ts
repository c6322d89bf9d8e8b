import type { Warn } from "../../value/errors.ts";
import type { BatchSharer } from "../../value/shared-work.ts";
import { isFigure } from "./header.ts";
import { HEADER_IN_DOUBT, type TableStart } from "./table-start.ts";

interface AnyRow {
  line: number;
  cells: readonly unknown[];
}

const TOTAL = /^(?:grand total|totals?|totale|totaal|sum|summe|gesamt):?$/i;

/** Sees all of a table's records, and warns of a header that recurs among them, and of a total at their end. */
export class RecordWatch {
  /** The columns whose head is a word, where the header is not yet in doubt. */
  private readonly named: number[];
  private recurs = false;
  private last: AnyRow | undefined;

  constructor(
    private readonly first: { line: number; cells: string[] },
    { hasHeader, isInDoubt }: TableStart,
  ) {
    const { cells } = first;
    this.named = hasHeader && !isInDoubt ? [...cells.keys()].filter((at) => cells[at] && !isFigure(cells[at])) : [];
  }

  add(row: AnyRow): void {
    this.last = row;
    let same = 0;
    for (const index of this.named) if (row.cells[index] === this.first.cells[index]) same++;
    // Files that were joined repeat their whole header.
    const isRepeatedHeader = same > 1 && same === this.named.length;
    this.recurs ||= same > 0 && !isRepeatedHeader;
  }

  sharer(): BatchSharer<{ recurs: boolean; last: AnyRow | undefined }> {
    return {
      state: "",
      capture: () => {
        this.recurs = false;
        this.last = undefined;
        return () => ({ recurs: this.recurs, last: this.last });
      },
      add: ({ recurs, last }) => {
        this.recurs ||= recurs;
        this.last = last ?? this.last;
      },
    };
  }

  settle(warn: Warn): void {
    const { first, last } = this;
    if (this.recurs) warn({ message: HEADER_IN_DOUBT, line: first.line });
    if (last && TOTAL.test(String(last.cells.find(Boolean)))) {
      warn({ message: "The last row looks like a total. It is kept, as a record like the others.", line: last.line });
    }
  }
}
