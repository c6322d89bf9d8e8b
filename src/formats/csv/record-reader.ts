import { setOrigin } from "../../value/origin.ts";
import type { Sink } from "../../value/sink.ts";
import { type JsonObject, setMember, startsWithDigit } from "../../value/value.ts";
import type { ReadContext } from "../format.ts";
import type { Reader } from "../reader.ts";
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

/** V8 makes a hash table of an object with more keys, and copies that ten times more slowly. */
const MAX_COPIED_KEYS = 128;

/** Adding the keys one by one would make a hash table of 20 already. Keys such as "1" need `setMember`. */
function blankRecordOf(columns: Column[]): JsonObject | undefined {
  if (columns.length > MAX_COPIED_KEYS || columns.some(({ name }) => startsWithDigit(name))) return undefined;
  return Object.fromEntries(columns.map(({ name }) => [name, null]));
}

/** The second pass over a table's text, which passes its records on. */
export class RecordReader implements Reader {
  private readonly pass: Pass;
  /** Copying a record that has all keys is several times faster than adding them one by one. */
  private readonly blank: JsonObject | undefined;

  constructor(
    private readonly table: SurveyedTable,
    private readonly sink: Sink,
    private readonly context: Pick<ReadContext, "typedTable" | "shared">,
  ) {
    this.pass = new Pass(table.layout);
    this.blank = blankRecordOf(table.columns);
    context.typedTable?.describe(table.layout, table.header, table.columns);
    sink.open("array", undefined);
  }

  push(text: string): void {
    this.pass.splitter.feed(text);
    this.pass.readOrSkip(this.context.shared, this.sink, () => this.passRecords(false, text.length));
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
    const record = { ...this.blank };
    for (let index = 0; index < columns.length; index++) {
      const { name, type } = columns[index];
      const value = cellValue(row.cells[index], type);
      if (this.blank) record[name] = value;
      else setMember(record, name, value);
    }
    if (this.context.typedTable) setOrigin(record, row);
    return record;
  }
}
