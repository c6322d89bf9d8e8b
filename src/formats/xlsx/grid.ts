import { numberFrom } from "../../value/number.ts";
import { type Extent, type Spool, textOf } from "../spool.ts";
import type { Allowance } from "./allowance.ts";
import type { Cell } from "./cells.ts";

/** A column that has a value somewhere. */
export interface GridColumn {
  /** Its place in the sheet, from 0. */
  index: number;
  /** Its place in a row's cells. Columns get theirs as they turn up, so that a far one makes no row long. */
  slot: number;
  /** How many of its cells have a value, and how many of those are text. */
  values: number;
  texts: number;
}

export interface GridRow {
  /** Its number in the sheet. */
  line: number;
  /** By slot. An empty cell is null or absent. */
  cells: (Cell | null | undefined)[];
}

/** Rows, and the characters that they stand for. */
export interface Block {
  rows: GridRow[];
  size: number;
}

const BLOCK_CHARS = 64 * 1024;
/** About what a number, or an empty cell's key and value, take in the output. */
const CELL_CHARS = 8;

/** A number that JSON wouldn't give back is its text, in brackets. */
type StoredCell = Cell | [string];

/**
 * The rows of a sheet that have values. They wait on a spool, in blocks of JSON, since a record's members depend on the
 * sheet's last row and on the merged cells that are listed after it.
 */
export class Grid {
  readonly columns: GridColumn[] = [];
  rowCount = 0;
  private readonly byIndex: (GridColumn | undefined)[] = [];
  private readonly extents: Extent[] = [];
  private cells: StoredCell[] = [];
  private pending: { line: number; cells: StoredCell[] }[] = [];
  private pendingChars = 0;
  private hasNumberText = false;

  constructor(
    private readonly spool: Spool,
    private readonly allowance: Allowance,
  ) {}

  columnAt(index: number): GridColumn | undefined {
    return this.byIndex[index];
  }

  /** Sets a cell of the row that is being read. Gives false if it has another value already. */
  set(index: number, cell: Cell): boolean {
    const column = this.byIndex[index] ?? this.addColumn(index);
    const before = this.cells[column.slot];
    if (before !== undefined) return before === cell;
    column.values++;
    if (typeof cell === "string") {
      column.texts++;
      this.pendingChars += cell.length;
      this.allowance.spend(cell.length);
    }
    this.hasNumberText ||= typeof cell === "object";
    this.cells[column.slot] = typeof cell === "object" ? [cell.text] : cell;
    return true;
  }

  /** Gives whether the row has values. */
  endRow(line: number): boolean {
    const { cells } = this;
    if (cells.length === 0) return false;
    this.cells = [];
    this.rowCount++;
    this.pending.push({ line, cells });
    this.pendingChars += this.columns.length * CELL_CHARS;
    this.allowance.spend(this.columns.length * CELL_CHARS);
    if (this.pendingChars >= BLOCK_CHARS) this.end();
    return true;
  }

  end(): void {
    if (this.pending.length === 0) return;
    const start = this.spool.size;
    this.spool.append(JSON.stringify(this.pending));
    this.extents.push({ start, end: this.spool.size });
    this.pending = [];
    this.pendingChars = 0;
  }

  *blocks(): Generator<Block> {
    for (const { start, end } of this.extents) {
      const rows: GridRow[] = JSON.parse(textOf(this.spool.read(start, end)));
      if (this.hasNumberText) for (const row of rows) row.cells = row.cells.map(revived);
      yield { rows, size: end - start };
    }
  }

  private addColumn(index: number): GridColumn {
    const column = { index, slot: this.columns.length, values: 0, texts: 0 };
    this.columns.push(column);
    this.byIndex[index] = column;
    // The rows above get this member too.
    this.allowance.spend(this.rowCount * CELL_CHARS);
    return column;
  }
}

function revived(cell: StoredCell | null | undefined): Cell | null | undefined {
  return Array.isArray(cell) ? numberFrom(cell[0]) : cell;
}
