import { encodeDense } from "../formats/dense/encode.ts";
import { writeJson } from "../formats/json/write.ts";
import { JsonLinesWriter } from "../formats/json/writer.ts";
import { writeLlm } from "../formats/llm.ts";
import { writeProperties } from "../formats/properties.ts";
import { writeText } from "../formats/text.ts";
import { writeToon } from "../formats/toon/encode.ts";
import { layoutOf } from "../formats/toon/options.ts";
import type { Counter } from "../tokens/count.ts";
import type { Value } from "../value/value.ts";
import type { OutputFormat, PrepareOptions, TextFormat } from "./options.ts";

export interface WriteOptions extends PrepareOptions {
  /** A run's own way to write CSV or TSV, which knows how its input was typed. */
  writeTable?: (value: Value) => string;
}

const writers: {
  table?: typeof import("./table-output.ts").writeTable;
  yaml?: typeof import("../formats/yaml/write.ts").writeYaml;
} = {};

/** Await it before `write`. The libraries behind CSV, TSV and YAML are loaded only by those who write them. */
export async function loadWriter(format: OutputFormat | undefined): Promise<void> {
  if (format === "csv" || format === "tsv") writers.table ??= (await import("./table-output.ts")).writeTable;
  if (format === "yaml") writers.yaml ??= (await import("../formats/yaml/write.ts")).writeYaml;
}

function loaded<Writer>(writer: Writer | undefined): Writer {
  if (writer === undefined) throw new Error("This format is written only after loadWriter().");
  return writer;
}

/** A whole document in one format, with no line break added at its end. */
export function write(value: Value, format: TextFormat, options: WriteOptions, count: Counter): string {
  switch (format) {
    case "toon":
      return writeToon(value, layoutOf(options));
    case "dense":
      return encodeDense(value, { count, legend: options.legend });
    case "json":
      return writeJson(value, options.indent ?? 2);
    case "json-compact":
      return writeJson(value);
    case "text":
      return writeText(value);
    case "csv":
    case "tsv":
      return options.writeTable?.(value) ?? loaded(writers.table)(value, format, options);
    case "yaml":
      return loaded(writers.yaml)(value);
    case "llm":
      return writeLlm(value, true);
    case "properties":
      return writeProperties(value);
    case "jsonl": {
      let text = "";
      new JsonLinesWriter((lines) => {
        text += lines;
      }).whole(value);
      return text.slice(0, -1);
    }
  }
}

/** What follows a written document in a file. Plain text keeps its own end, and a list of no records is empty. */
export function lineEndOf(text: string, format: TextFormat): string {
  return format === "text" || (text === "" && ["jsonl", "csv", "tsv"].includes(format)) ? "" : "\n";
}
