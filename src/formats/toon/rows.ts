import { getMember, isContainer, isObject, isOwnKey, type JsonObject, sizeOf, type Value } from "../../value/value.ts";
import type { Output } from "./output.ts";
import { CELL_WEIGHT, MAX_ROW_WEIGHT, type Shape } from "./shape.ts";

/** Writes the columns and cells of tables, and finds out on the way whether each row fits. */
export class RowWriter {
  /** Set when a row's keys may be in another order than its table's. */
  reordered = false;
  private weight = 0;

  constructor(
    private readonly out: Output,
    private readonly delimiter: number,
  ) {}

  columns({ keys, groups }: Shape): void {
    for (let i = 0; i < keys.length; i++) {
      this.out.byte(i === 0 ? 123 : this.delimiter);
      this.out.key(keys[i]);
      const group = groups[i];
      if (group) this.columns(group);
    }
    this.out.byte(125);
  }

  /** After `false`, the caller takes back what was written. */
  row(row: Value, shape: Shape): boolean {
    this.weight = 0;
    if (!this.cells(row, shape)) return false;
    this.out.length--;
    return this.weight <= MAX_ROW_WEIGHT;
  }

  private cells(row: Value, shape: Shape): boolean {
    if (!isObject(row)) return false;
    if (shape.hasDigitKey) return this.byName(row, shape, 0);
    const { keys, groups } = shape;
    let column = 0;
    // for-in reads values by their position, which is much faster than by name.
    for (const key in row) {
      if (!isOwnKey(row, key)) continue;
      if (key !== keys[column]) return this.byName(row, shape, column);
      if (!this.cell(row[key], groups[column++])) return false;
    }
    return column === keys.length;
  }

  private byName(row: JsonObject, { keys, groups }: Shape, from: number): boolean {
    if (sizeOf(row) !== keys.length) return false;
    this.reordered = true;
    for (let column = from; column < keys.length; column++) {
      const cell = getMember(row, keys[column]);
      if (cell === undefined || !this.cell(cell, groups[column])) return false;
    }
    return true;
  }

  private cell(cell: Value, group: Shape | undefined): boolean {
    if (group) return this.cells(cell, group);
    if (isContainer(cell)) return false;
    this.weight += typeof cell === "string" ? CELL_WEIGHT + cell.length : CELL_WEIGHT;
    this.out.primitive(cell);
    this.out.byte(this.delimiter);
    return true;
  }
}
