import type { CsvFormat } from "../../formats/csv/layout.ts";
import { readCsv } from "../../formats/csv/read.ts";
import type { Row } from "../../formats/csv/rows.ts";
import { TypedTable } from "../../formats/csv/typed.ts";
import { originOf } from "../../value/origin.ts";
import type { JsonObject } from "../../value/value.ts";
import type { ReadOptions } from "../options.ts";
import type { Outline } from "./outline.ts";

export function tableOutline(text: string, format: CsvFormat, options: ReadOptions): Outline {
  const typedTable = new TypedTable();
  const records = readCsv(text, { ...options, format, typedTable, warn() {} }) as JsonObject[];
  const rows = records.map((record) => originOf(record) as Row);
  return ([index, key], isKey) => {
    const row = rows[index as number];
    if (!row) return undefined;
    if (isKey) return { start: 0, end: rows[0].offset };
    const column = typedTable.indexOf(key as string);
    if (column === undefined) return { start: row.offset, end: row.offset + row.text.length };
    const start = row.typed.slice(0, column).reduce((offset, cell) => offset + cell.length + 1, row.offset);
    return { start, end: start + (row.typed[column]?.length ?? 0) };
  };
}
