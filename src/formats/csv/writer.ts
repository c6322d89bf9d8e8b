import type { Writer } from "../format.ts";
import type { CsvFormat } from "./layout.ts";
import { writeCsv } from "./write.ts";

/** Writes a table by itself. A run, which knows how its input was typed, uses `pipeline/table-output.ts`. */
export function tableWriter(format: CsvFormat): Writer {
  return {
    write: (value, { delimiter, escapeFormulas = true }) =>
      writeCsv(value, { format, separator: delimiter, escapeFormulas, dropsWrappers: false }).text,
  };
}
