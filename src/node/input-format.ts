import { statSync } from "node:fs";
import { TextStream } from "../formats/encoding.ts";
import { JsonReader } from "../formats/json/reader.ts";
import { STREAMED } from "../formats/reader.ts";
import { formatOf } from "../pipeline/extensions.ts";
import type { InputFormat } from "../pipeline/options.ts";
import { withInputRecovery } from "../pipeline/readers.ts";
import { TamisError } from "../value/errors.ts";
import type { Sink } from "../value/sink.ts";
import { Source } from "./source.ts";

const NOWHERE: Sink = { whole() {}, open() {}, batch() {}, close() {} };

/** It stops at the first fault, so a file of other text costs one read. */
async function holdsOnlyJson(path: string): Promise<boolean> {
  const warn = (): void => {};
  const bytes = new TextStream({ warn });
  const reader = withInputRecovery(new JsonReader(NOWHERE, { sizes: STREAMED, warn, lines: false }), {}, warn);
  try {
    if (!statSync(path).isFile()) return false;
    for await (const chunk of new Source(path).chunks()) reader.push(bytes.decode(chunk as Uint8Array));
    reader.push(bytes.decode());
    reader.end();
    return true;
  } catch (error) {
    // JSON that is only too large or too deep must not pass the rules as text.
    return error instanceof TamisError && error.code !== "input";
  }
}

/** The format of an input for which none was given. JSON is often saved as `.log` or `.txt`, and rules need it read. */
export async function inputFormatOf(input: unknown): Promise<InputFormat> {
  const named = formatOf(input) ?? "json";
  return named === "text" && (await holdsOnlyJson(input as string)) ? "json" : named;
}
