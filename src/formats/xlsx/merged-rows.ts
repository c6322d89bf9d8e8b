import type { Allowance } from "./allowance.ts";
import type { Cell } from "./cells.ts";
import type { Grid, GridRow } from "./grid.ts";
import type { Range } from "./references.ts";

/** Gives each row the value of a merged cell that reaches down into it, since a record has to stand alone. */
export class MergedRows {
  /** How many cells have been given a value. */
  filled = 0;
  private next = 0;
  private readonly ranges: Range[];
  /** By slot. */
  private readonly reaching = new Map<number, { cell: Cell; bottom: number }>();

  /** @param firstLine Ranges that start above it are left alone, so that no title or header gets into a record. */
  constructor(
    private readonly grid: Grid,
    merged: Range[],
    firstLine: number,
    private readonly allowance?: Allowance,
  ) {
    this.ranges = merged.filter(({ top, bottom }) => bottom > top && top >= firstLine).sort((a, b) => a.top - b.top);
  }

  /** Takes the rows in order. */
  fill({ line, cells }: GridRow): void {
    const { ranges, reaching } = this;
    if (ranges.length === 0) return;
    for (const [slot, { cell, bottom }] of reaching) {
      if (line > bottom) reaching.delete(slot);
      else if (cells[slot] == null) {
        cells[slot] = cell;
        this.filled++;
        this.allowance?.spend(String(cell).length);
      }
    }
    for (; this.next < ranges.length && ranges[this.next].top <= line; this.next++) {
      const { left, top, bottom } = ranges[this.next];
      const slot = this.grid.columnAt(left)?.slot ?? -1;
      const cell = cells[slot];
      if (top === line && cell != null) reaching.set(slot, { cell, bottom });
    }
  }
}
