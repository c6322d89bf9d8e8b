import { parseJson } from "../../formats/json/parser.ts";
import { parseNatively, scan } from "../../formats/json/scan.ts";
import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";
import { isObject, type JsonObject, type Value } from "../../value/value.ts";

/** Of a request's body, also once it is decompressed. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;

export const tooLarge = (): TamisError => new TamisError("limit", `Its body is over ${MAX_BODY_BYTES >> 20} MB.`);

function decompressed(body: ReadableStream<Uint8Array>, encoding: string): ReadableStream<Uint8Array> {
  if (encoding === "identity") return body;
  if (encoding === "gzip" || encoding === "deflate") {
    return body.pipeThrough(new DecompressionStream(encoding) as ReadableWritablePair<Uint8Array, Uint8Array>);
  }
  throw new TamisError("input", "Its content encoding is neither gzip nor deflate. Send it uncompressed.");
}

/** The text of a request's body. */
export async function readText(body: BodyInit, headers: Headers): Promise<string> {
  const encoding = headers.get("content-encoding")?.toLowerCase() ?? "identity";
  if (typeof body === "string" && encoding === "identity") return body;
  const reader = decompressed(new Response(body).body as ReadableStream<Uint8Array>, encoding).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  try {
    for (let size = 0; ;) {
      const { done, value } = await reader.read();
      if (done) return text + decoder.decode();
      size += value.length;
      if (size > MAX_BODY_BYTES) throw tooLarge();
      text += decoder.decode(value, { stream: true });
    }
  } catch (error) {
    await reader.cancel().catch(() => {});
    throw error instanceof TamisError ? error : new TamisError("input", "Its body can't be read as UTF-8 text.");
  }
}

function parse(text: string): Value {
  // A history is mostly strings full of escapes, which the native parser reads several times faster.
  const { ends, keys, isPlain } = scan(text, true, LIMITS.depth);
  const isNative = isPlain && ends.length === 1 && text.length <= LIMITS.string;
  return (isNative ? parseNatively([text], keys)?.[0] : undefined) ?? parseJson(text);
}

const isSyntaxError = (error: unknown): error is TamisError => error instanceof TamisError && error.code === "input";

/** The JSON object that a text is, if it is one. JSON that is over a limit throws. */
export function objectIn(text: string): JsonObject | undefined {
  try {
    const value = parse(text);
    return isObject(value) ? value : undefined;
  } catch (error) {
    if (isSyntaxError(error)) return undefined;
    throw error;
  }
}

export function parseRequest(text: string): JsonObject {
  try {
    const value = parse(text);
    if (isObject(value)) return value;
  } catch (error) {
    if (!isSyntaxError(error)) throw error;
    throw new TamisError("input", `Its body is not JSON at line ${error.line}, column ${error.column}.`);
  }
  throw new TamisError("input", "Its body is not a JSON object.");
}
