import { denseCodec } from "../formats/dense/codec.ts";
import { jsonCodec, jsonLinesCodec } from "../formats/json/codec.ts";
import { IN_MEMORY } from "../formats/reader.ts";
import { replyCodec } from "../formats/reply/codec.ts";
import { MemorySpool } from "../formats/spool.ts";
import { toonCodec } from "../formats/toon/reader.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { ParseEstimate } from "../value/heap.ts";
import { type NumberOption, withNumbers } from "../value/number-option.ts";
import { collect } from "../value/sink.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";
import type { Value } from "../value/value.ts";
import { INPUT_FORMATS, READ_FIELDS, type ReadOptions } from "./options.ts";
import { withInputRecovery } from "./readers.ts";

/** The readers that need no loading. */
const CODECS = { json: jsonCodec, jsonl: jsonLinesCodec, toon: toonCodec, dense: denseCodec, reply: replyCodec };

type ParsedFormat = keyof typeof CODECS;

function checkFormat(from: ParsedFormat): ParsedFormat {
  if (INPUT_FORMATS.includes(from) && !Object.hasOwn(CODECS, from)) {
    const advice = `Call await prepare(input, { from: "${from}", to: "json" }), and parse the text that it gives.`;
    throw new TamisError("option", `parse can't read ${from}, since it can't wait for a reader to load. ${advice}`);
  }
  return oneOf("from", from, Object.keys(CODECS) as ParsedFormat[]);
}

export interface ParseOptions extends Omit<ReadOptions, "from" | "encoding">, NumberOption {
  /** Default: `"json"`. The other formats load their reader on first use, so only `prepare` and `inspect` read them. */
  from?: ParsedFormat;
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
  refuseUnknown("The options object", options, [...READ_FIELDS, "numbers"]);
  const from = checkFormat(options.from ?? "json");
  new ParseEstimate(from).add(text);
  const value = collect("Parsing", (sink) => {
    const inner = CODECS[from].open(sink, { options, sizes: IN_MEMORY, warn, makeSpool: () => new MemorySpool() });
    const reader = withInputRecovery(inner, options, warn);
    reader.push(text);
    reader.end();
  });
  return withNumbers(value, options);
}
