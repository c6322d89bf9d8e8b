import { originOf } from "../../value/origin.ts";
import { equal, type JsonObject, type Value } from "../../value/value.ts";
import { cellValue } from "./cells.ts";
import type { Column } from "./columns.ts";
import type { Layout } from "./layout.ts";
import type { Row } from "./rows.ts";

/** A cell of the input. */
export interface TypedCell {
  content: string;
  /** With its quotes and the spaces around it. */
  typed: string;
}

const cellAt = (row: Row, index: number): TypedCell => ({ content: row.cells[index], typed: row.typed[index] });

/**
 * How a table was typed. The reader fills it in and leaves each row on its record, so that the writer can give back
 * `4.50`, `1.200,75` or `"TRUE"` wherever a record still has the value that was read from that cell.
 * Titles and empty rows are in no record, so they are not given back.
 */
export class TypedTable {
  /** Whether the input had a byte-order mark or wasn't UTF-8. Excel takes UTF-8 without a mark for another encoding. */
  needsByteOrderMark = false;
  layout: Layout | undefined;
  columns: Column[] = [];
  private hasText = false;
  private header: Row | undefined;
  private indexes = new Map<string, number>();

  /** Takes each piece of the input's text. */
  noteEncoding(text: string, isUtf8: boolean): void {
    this.needsByteOrderMark ||= !isUtf8 || (!this.hasText && text.startsWith("\ufeff"));
    this.hasText ||= text !== "";
  }

  describe(layout: Layout, header: Row | undefined, columns: Column[]): void {
    this.layout = layout;
    this.header = header;
    this.columns = columns;
    this.indexes = new Map(columns.map(({ name }, index) => [name, index]));
  }

  indexOf(key: string): number | undefined {
    return this.indexes.get(key);
  }

  headerCell(key: string): TypedCell | undefined {
    const index = this.indexOf(key);
    return this.header && index !== undefined && index < this.header.cells.length
      ? cellAt(this.header, index)
      : undefined;
  }

  /** The cell that a member was read from, unless its value has changed since. */
  cell(record: JsonObject, key: string): TypedCell | undefined {
    const row = originOf(record) as Row | undefined;
    if (!row) return undefined;
    const value = record[key];
    const own = this.indexOf(key);
    if (own !== undefined && this.gives(row, own, value)) return cellAt(row, own);
    // A renamed member comes from a column whose name the record no longer has, or has for another value.
    const isSource = ({ name }: Column, at: number): boolean =>
      this.gives(row, at, value) && !(Object.hasOwn(record, name) && equal(record[name], value));
    const index = this.columns.findIndex(isSource);
    return index >= 0 ? cellAt(row, index) : undefined;
  }

  hadQuotes(record: JsonObject, key: string): boolean {
    const index = this.indexOf(key);
    return index !== undefined && (originOf(record) as Row | undefined)?.typed[index].startsWith('"') === true;
  }

  hasDecimalComma(key: string): boolean {
    const index = this.indexOf(key);
    return index !== undefined && this.columns[index].type === "comma";
  }

  private gives(row: Row, index: number, value: Value): boolean {
    const { type } = this.columns[index];
    // Only a column of text gives strings.
    if (typeof value === "string") return type === "text" && row.cells[index] === value;
    return equal(cellValue(row.cells[index], type), value);
  }
}
