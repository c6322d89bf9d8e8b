import { TamisError } from "../../value/errors.ts";
import { type Cell, isFilled } from "./blocks.ts";

/** A cell in one of the rows that it covers. */
export interface Placed {
  cell: Cell;
  /** The first column that it covers, and the one after its last. */
  start: number;
  end: number;
  /** How many rows above it starts. */
  above: number;
}

const MAX_FILLER_CHARACTERS = 32 * 1024 * 1024;
const CHARACTERS_PER_PLACE = 8;

/** Counts what a document's merged and missing cells add to it, since a few bytes can declare billions of them. */
export class Filler {
  private characters = 0;

  add(characters: number): void {
    this.characters += characters;
    if (this.characters <= MAX_FILLER_CHARACTERS) return;
    const cause = "The merged and missing cells of this document's tables would add more than the limit of 32 MB.";
    throw new TamisError("limit", `${cause} Split those tables, or save them as CSV.`);
  }
}

export const isOwn = ({ cell, above }: Placed): boolean => above === 0 && isFilled(cell);

/** Gives each cell its columns (HTML §4.9.12.1). The work doesn't depend on how many columns a cell covers. */
export function placeCells(rows: Cell[][], filler: Filler): Placed[][] {
  let previous: Placed[] = [];
  return rows.map((cells) => {
    const reaching = previous.filter(({ cell, above }) => above + 1 < cell.rows);
    filler.add(reaching.length * CHARACTERS_PER_PLACE);
    const row: Placed[] = [];
    let column = 0;
    let next = 0;
    const takeFromAbove = (upTo: () => number): void => {
      for (; next < reaching.length && reaching[next].start <= upTo(); next++) {
        row.push({ ...reaching[next], above: reaching[next].above + 1 });
        column = Math.max(column, reaching[next].end);
      }
    };
    for (const cell of cells) {
      takeFromAbove(() => column);
      const end = Math.min(column + cell.columns, reaching[next]?.start ?? Number.POSITIVE_INFINITY);
      row.push({ cell, start: column, end, above: 0 });
      column = end;
    }
    takeFromAbove(() => Number.POSITIVE_INFINITY);
    previous = row;
    return row;
  });
}

/** The columns in which some text starts. The others only make room. */
export function usedColumns(rows: Placed[][]): number[] {
  const starts = new Set<number>();
  for (const row of rows) for (const { cell, start } of row) if (isFilled(cell)) starts.add(start);
  return [...starts].sort((one, other) => one - other);
}

/** For each of the columns, the cell with text that covers it. */
export function cellsAt(row: Placed[], columns: number[]): (Placed | undefined)[] {
  let next = 0;
  return columns.map((column) => {
    while (next < row.length && row[next].end <= column) next++;
    const placed = row[next];
    return placed && placed.start <= column && isFilled(placed.cell) ? placed : undefined;
  });
}
