import { decodeDense } from "../formats/dense/decode.ts";
import { IN_MEMORY } from "../formats/reader.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { ParseEstimate } from "../value/heap.ts";
import { collect } from "../value/sink.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";
import type { Value } from "../value/value.ts";
import { READ_FIELDS, type ReadOptions } from "./options.ts";
import { streamReader, wholeReader, withInputRecovery } from "./readers.ts";

const FORMATS = ["json", "jsonl", "toon", "dense"] as const;

export interface ParseOptions extends Omit<ReadOptions, "from" | "encoding"> {
  /** Default: `"json"`. CSV and YAML load a parser on first use, so only `prepare` and `inspect` read them. */
  from?: (typeof FORMATS)[number];
  /** Hears of what was mended, such as a `NaN` or a repeated key. */
  onWarning?: Warn;
}

/**
 * Reads text exactly: a number that a double can't hold becomes an `ExactNumber`, and objects remember the order of
 * their keys. JSON may have comments and trailing commas, and several values give an array.
 *
 * @example await prepare(parse('{"id":12345678901234567890}')) // text: "id: 12345678901234567890"
 */
export function parse(text: string, { onWarning: warn = () => {}, ...options }: ParseOptions = {}): Value {
  if (typeof text !== "string") throw new TamisError("option", "parse takes a string.");
  refuseUnknown("The options object", options, READ_FIELDS);
  const from = oneOf("from", options.from ?? "json", FORMATS);
  new ParseEstimate(from).add(text);
  return collect("Parsing", (sink) => {
    const inner =
      from === "dense" ? wholeReader(from, decodeDense, sink) : streamReader(options, sink, { sizes: IN_MEMORY, warn });
    const reader = withInputRecovery(inner, options, warn);
    reader.push(text);
    reader.end();
  });
}
