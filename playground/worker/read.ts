/**
 * Reads the input, and tells its format where nothing names it. The input is tried as JSON, and then as whatever the
 * JSON reader's error advises. Much prose is valid YAML or CSV, so those count only if they look like data, and all
 * else is plain text, which loses nothing.
 */
import { opensAsJson } from "../../src/formats/json/opening.ts";
import { readFormat } from "../../src/formats/table.ts";
import { formatOf } from "../../src/pipeline/extensions.ts";
import { documentOf } from "../../src/pipeline/inspect.ts";
import type { InputFormat } from "../../src/pipeline/options.ts";
import { TamisError, type Warning } from "../../src/value/errors.ts";
import { isContainer, type Value } from "../../src/value/value.ts";
import { formatsNamedIn } from "../wording.ts";

export interface Reading {
  from: InputFormat;
  /** It is `null` if there is an error. */
  value: Value;
  warnings: Warning[];
  error?: TamisError;
}

const HEAD_BYTES = 64 * 1024;
const RECORD_LINES = /^\s*\{.*\}[ \t\r]*\n\s*\{/;
const STARTS_AS_SCALAR = /^\s*[\w"'-]/;
/** A time of day, a comma with a space after it, the end of a sentence, or six words in a row. */
const LOG_OR_PROSE = /\d:\d\d|, |[.!?]\s*$|(?:[^\s,;]{1,40} ){5}[^\s,;]/;

async function readAs(bytes: Uint8Array, from: InputFormat): Promise<Reading> {
  const warnings: Warning[] = [];
  try {
    return { from, value: await documentOf(bytes, { from }, warnings), warnings };
  } catch (error) {
    if (!(error instanceof TamisError)) throw error;
    return { from, value: null, warnings, error };
  }
}

function looksLikeData({ from, value, warnings }: Reading, head: string): boolean {
  if (from === "csv" || from === "tsv")
    return !LOG_OR_PROSE.test(
      head
        .trimStart()
        .split("\n", 1)[0]
        .replace(/"[^"]*"/g, "x"),
    );
  if (from !== "yaml" && from !== "toon") return true;
  // Lines such as `Note: call back` give nothing but strings, and `INFO: …` repeats its key.
  const hasStructure = isContainer(value) && Object.values(value).some((member) => typeof member !== "string");
  return hasStructure && warnings.length === 0;
}

function advisedBy({ error }: Reading): InputFormat[] {
  // A reply's reader drops the prose, and TOON's would take YAML's comments for values.
  const formats = formatsNamedIn(error?.message ?? "").filter((format) => format !== "reply" && format !== "text");
  return formats.includes("yaml") ? ["yaml"] : formats;
}

export async function readInput(bytes: Uint8Array, from?: InputFormat, fileName?: string): Promise<Reading> {
  const named = formatOf(fileName);
  // JSON is often saved as `.log` or `.txt`.
  const known = from ?? (named === "text" ? undefined : named);
  if (known !== undefined) return readAs(bytes, known);
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const asJson = await readAs(bytes, RECORD_LINES.test(head) ? "jsonl" : "json");
  // JSON that is only too large or too deep must not pass the rules as text.
  if (asJson.error ? asJson.error.code !== "input" : !STARTS_AS_SCALAR.test(head)) return asJson;
  if (named === "text") return readAs(bytes, "text");
  if (opensAsJson(head, bytes.length <= HEAD_BYTES)) return asJson;
  let refusedFile: Reading | undefined;
  for (const format of advisedBy(asJson)) {
    const reading = await readAs(bytes, format);
    if (!reading.error && looksLikeData(reading, head)) return reading;
    if (readFormat(format).takes === "bytes") refusedFile ??= reading;
  }
  const asText = await readAs(bytes, "text");
  return asText.error ? (refusedFile ?? asText) : asText;
}
