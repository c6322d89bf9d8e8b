import { denseWriter } from "../formats/dense/writer.ts";
import type { Writer } from "../formats/format.ts";
import { compactJsonWriter, jsonWriter } from "../formats/json/codec.ts";
import { writingOf } from "../formats/table.ts";
import { plainTextWriter } from "../formats/text.ts";
import { toonWriter } from "../formats/toon/codec.ts";
import type { Counter } from "../tokens/count.ts";
import type { Value } from "../value/value.ts";
import type { OutputFormat, PrepareOptions, TextFormat } from "./options.ts";

export interface WriteOptions extends PrepareOptions {
  /** A run's own way to write CSV or TSV, which knows how its input was typed. */
  writeTable?: (value: Value) => string;
}

/** The writers that are loaded. It starts with those that `auto` and a conversation may turn to unasked. */
const writers: Partial<Record<TextFormat, Writer>> = {
  json: jsonWriter,
  "json-compact": compactJsonWriter,
  toon: toonWriter,
  dense: denseWriter,
  text: plainTextWriter,
};

/** Await it before `write`. */
export async function loadWriter(format: OutputFormat | undefined): Promise<void> {
  if (format !== undefined && format !== "auto") writers[format] ??= await writingOf(format).load();
}

/** A whole document in one format, with no line break added at its end. */
export function write(value: Value, format: TextFormat, options: WriteOptions, count: Counter): string {
  if (options.writeTable) return options.writeTable(value);
  const writer = writers[format];
  if (writer === undefined) throw new Error("This format is written only after loadWriter().");
  return writer.write(value, options, count);
}

/** What follows a written document in a file. Plain text keeps its own end, and a list of no records is empty. */
export function lineEndOf(text: string, format: TextFormat): string {
  return format === "text" || (text === "" && writingOf(format).lines) ? "" : "\n";
}
