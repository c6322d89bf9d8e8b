import { parseJson } from "../../formats/json/parser.ts";
import { parseNatively, scan } from "../../formats/json/scan.ts";
import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";
import { isObject, type JsonObject, type Value } from "../../value/value.ts";

/** Of a request's body, also once it is decompressed. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;

export const tooLarge = (): TamisError => new TamisError("limit", `Its body is over ${MAX_BODY_BYTES >> 20} MB.`);

type ByteTransform = ReadableWritablePair<Uint8Array, Uint8Array>;

/** Gives nothing where the runtime lacks the format. */
export type Decompressor = () => ByteTransform | undefined;

/** The names that `DecompressionStream` has for the content encodings. */
const FORMATS = new Map([
  ["gzip", "gzip"],
  ["x-gzip", "gzip"],
  ["deflate", "deflate"],
  ["br", "brotli"],
  ["zstd", "zstd"],
]);

function decompressorOf(encoding: string, zstd: Decompressor): ByteTransform {
  const format = FORMATS.get(encoding);
  if (!format) {
    throw new TamisError("input", "Its content encoding is not zstd, br, gzip or deflate. Send it uncompressed.");
  }
  try {
    const own = format === "zstd" ? zstd() : undefined;
    return own ?? (new DecompressionStream(format as CompressionFormat) as ByteTransform);
  } catch {
    throw new TamisError("input", `This runtime can't read the content encoding ${encoding}. Send it uncompressed.`);
  }
}

/** The text of a request's body. Its bytes are counted as they inflate, since a stated size can lie. */
export async function readText(body: BodyInit, headers: Headers, zstd: Decompressor): Promise<string> {
  const encoding = headers.get("content-encoding")?.toLowerCase() || "identity";
  const isPlain = encoding === "identity";
  if (typeof body === "string" && isPlain) return body;
  const bytes = new Response(body).body as ReadableStream<Uint8Array>;
  const reader = (isPlain ? bytes : bytes.pipeThrough(decompressorOf(encoding, zstd))).getReader();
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
    if (error instanceof TamisError) throw error;
    throw new TamisError("input", `Its body can't be read as UTF-8 text${isPlain ? "" : ` in ${encoding}`}.`);
  }
}

/** Some clients send `{}` where a request takes no body, as with DELETE. */
export function isEmptyObject(body: BodyInit): boolean {
  if (typeof body === "string") return body === "{}";
  return body instanceof Uint8Array && body.length === 2 && new TextDecoder().decode(body) === "{}";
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
