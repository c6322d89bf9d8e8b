import type { Warn } from "../../value/errors.ts";
import { type JsonObject, setMember } from "../../value/value.ts";
import { uniqueNames, warnOfRenamed } from "../csv/columns.ts";
import { RecordWatch } from "../csv/record-watch.ts";
import type { TableOptions } from "../csv/table-start.ts";
import type { Allowance } from "./allowance.ts";
import type { Grid, GridColumn, GridRow } from "./grid.ts";
import { MergedRows } from "./merged-rows.ts";
import { findHeader, type SheetHeader, type SheetRanges } from "./sheet-header.ts";

interface Member {
  name: string;
  /** The column's place in the sheet, and in a row's cells. */
  index: number;
  slot: number;
  /** As in a CSV: `""` in a column that has text, and else null. */
  empty: "" | null;
}

export interface RecordBatch {
  records: JsonObject[];
  /** Each record's row in the sheet. */
  lines: number[];
  size: number;
}

const BATCH_CELLS = 16_384;

/** The records of a sheet that has rows. */
export class SheetTable {
  readonly members: Member[];
  private readonly header: SheetHeader;
  private readonly warn: Warn;

  constructor(
    private readonly grid: Grid,
    private readonly ranges: SheetRanges,
    private readonly allowance: Allowance,
    options: TableOptions,
  ) {
    this.warn = options.warn;
    this.header = findHeader(grid, ranges, options);
    this.members = this.findMembers();
    allowance.spend(grid.rowCount * this.members.reduce((chars, { name }) => chars + name.length, 0));
  }

  *batches(): Generator<RecordBatch> {
    const { grid, header, members } = this;
    const watch = new RecordWatch(
      { line: header.line, cells: grid.columns.map((column) => this.nameOf(column)) },
      header,
    );
    const step = Math.ceil(BATCH_CELLS / members.length);
    let mergedRows: MergedRows | undefined;
    let toSkip = header.rowsAbove;
    for (const block of grid.blocks()) {
      const rows = block.rows.slice(toSkip);
      toSkip -= block.rows.length - rows.length;
      for (const row of rows) {
        mergedRows ??= new MergedRows(grid, this.ranges.merged, row.line, this.allowance);
        mergedRows.fill(row);
        watch.add(row);
      }
      for (let at = 0; at < rows.length; at += step) {
        const some = rows.slice(at, at + step);
        const size = Math.max(Math.ceil((block.size * some.length) / rows.length), some.length * members.length);
        yield { records: some.map((row) => this.recordOf(row)), lines: some.map(({ line }) => line), size };
      }
    }
    watch.settle(this.warn);
    if (mergedRows?.filled)
      this.warn({ message: "A cell that is merged across rows gives its value to each of them." });
  }

  private recordOf({ cells }: GridRow): JsonObject {
    const record: JsonObject = {};
    for (const { name, slot, empty } of this.members) setMember(record, name, cells[slot] ?? empty);
    return record;
  }

  private nameOf(column: GridColumn): string {
    return this.header.names.get(column) ?? "";
  }

  /** The columns, with counts that leave out the title and the header. */
  private countsInRecords(): GridColumn[] {
    const counts = this.grid.columns.map((column) => ({ ...column }));
    let toSkip = this.header.rowsAbove;
    for (const { rows } of this.grid.blocks()) {
      for (const { cells } of rows.slice(0, toSkip)) {
        for (const [slot, cell] of cells.entries()) {
          if (cell !== null) counts[slot].values--;
          if (typeof cell === "string") counts[slot].texts--;
        }
      }
      toSkip -= rows.length;
      if (toSkip <= 0) break;
    }
    return counts;
  }

  /** A column with no name and no value, such as a margin, makes no member. */
  private findMembers(): Member[] {
    const typed = (slot: number): string => this.nameOf(this.grid.columns[slot]);
    const columns = this.countsInRecords()
      .filter(({ slot, values }) => values > 0 || typed(slot) !== "")
      .sort((a, b) => a.index - b.index);
    const header = new Array<string>((columns.at(-1)?.index ?? -1) + 1).fill("");
    for (const { index, slot } of columns) header[index] = typed(slot);
    const names = uniqueNames(header);
    const indexes = columns.map(({ index }) => index);
    if (this.header.hasHeader) warnOfRenamed(header, names, indexes, this.warn);
    return columns.map(({ index, slot, values, texts }) => {
      return { name: names[index], index, slot, empty: texts > 0 || values === 0 ? "" : null };
    });
  }
}
