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
import type { PrepareOptions, TextFormat } from "./options.ts";

/** A whole document in one format, with no line break added at its end. */
export function write(value: Value, format: TextFormat, options: PrepareOptions, count: Counter): string {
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

/** What follows a written document in a file. Plain text keeps its own end, and JSON Lines of no record is empty. */
export function lineEndOf(text: string, format: TextFormat): string {
  return format === "text" || (text === "" && format === "jsonl") ? "" : "\n";
}
