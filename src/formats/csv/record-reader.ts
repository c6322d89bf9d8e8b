import { setOrigin } from "../../value/origin.ts";
import type { Sink } from "../../value/sink.ts";
import { clone, isPlain, type JsonObject, setMember } from "../../value/value.ts";
import type { ReadContext } from "../format.ts";
import type { Reader } from "../reader.ts";
import { readOrSkip } from "../shared-items.ts";
import { cellValue } from "./cells.ts";
import type { Column } from "./columns.ts";
import type { Layout } from "./layout.ts";
import { Pass } from "./pass.ts";
import type { Row } from "./rows.ts";

/** What the first pass over a table has found. */
export interface SurveyedTable {
  layout: Layout;
  header: Row | undefined;
  columns: Column[];
}

/** The second pass over a table's text, which passes its records on. */
export class RecordReader implements Reader {
  private readonly pass: Pass;
  /** Copying a record that has all keys is several times faster than adding them one by one. */
  private readonly blank: JsonObject = {};
  private readonly hasPlainKeys: boolean;

  constructor(
    private readonly table: SurveyedTable,
    private readonly sink: Sink,
    private readonly context: Pick<ReadContext, "typedTable" | "shared">,
  ) {
    this.pass = new Pass(table.layout);
    for (const { name } of table.columns) setMember(this.blank, name, null);
    this.hasPlainKeys = isPlain(this.blank);
    context.typedTable?.describe(table.layout, table.header, table.columns);
    sink.open("array", undefined);
  }

  push(text: string): void {
    const { splitter, first } = this.pass;
    const { position } = splitter;
    splitter.feed(text);
    readOrSkip<number>(first && this.context.shared, this.sink, {
      place: String(position),
      read: () => {
        this.passRecords(false, text.length);
        return splitter.position - position || undefined;
      },
      measure: () => splitter.measure() || undefined,
      skip: (length) => splitter.skip(length),
    });
  }

  end(): void {
    this.passRecords(true, 0);
    this.sink.close();
  }

  private passRecords(isLast: boolean, size: number): void {
    const records = this.pass.rows(isLast).map((row) => this.recordOf(row));
    this.sink.batch(records, size);
  }

  private recordOf(row: Row): JsonObject {
    const { columns } = this.table;
    const record = this.hasPlainKeys ? { ...this.blank } : (clone(this.blank) as JsonObject);
    for (let index = 0; index < columns.length; index++) {
      const { name, type } = columns[index];
      // A worker that has guessed a row's start wrongly may find too few cells.
      record[name] = cellValue(row.cells[index] ?? "", type);
    }
    if (this.context.typedTable) setOrigin(record, row);
    return record;
  }
}
