import { writeJson } from "../../formats/json/write.ts";
import { encode } from "../../formats/toon/encode.ts";
import type { LayoutOptions } from "../../formats/toon/options.ts";
import { normalize } from "../../value/normalize.ts";
import { oneOf } from "../../value/suggest.ts";
import type { JsonPatchOperation } from "./types.ts";

export type EncodeOptions = Pick<
  LayoutOptions,
  "delimiter" | "indent" | "lengthMarker" | "keyFolding" | "flattenDepth"
>;

/** The forms that `runTransformer` can give its `output`. */
export const OutputEncoding = { JsonPretty: "json-pretty", JsonCompact: "json-compact", Toon: "toon" } as const;
export type OutputEncoding = (typeof OutputEncoding)[keyof typeof OutputEncoding];

const descriptions: Record<OutputEncoding, string> = {
  "json-pretty": "Human-friendly JSON with indentation.",
  "json-compact": "Minified JSON without whitespace.",
  toon: "TOON text format using @byjohann/toon.",
};

/**
 * A label for each encoding, as json-remap-engine words it. It lists the encodings' values, and also answers to their
 * names: `OutputEncodingDescription.Toon`.
 */
export const OutputEncodingDescription = Object.defineProperties(descriptions, {
  JsonPretty: { value: descriptions["json-pretty"] },
  JsonCompact: { value: descriptions["json-compact"] },
  Toon: { value: descriptions.toon },
}) as Record<OutputEncoding | keyof typeof OutputEncoding, string>;

/** Tabs between cells, and lengths written `[#3]`. */
export const defaultToonOptions: EncodeOptions = { delimiter: "\t", indent: 2, lengthMarker: "#" };

export interface RunTransformerOptions {
  /** Default: `"json-pretty"`. */
  encoding?: OutputEncoding;
  /** Default: 2. */
  jsonIndent?: number;
  toonOptions?: EncodeOptions;
}

export interface EncodedOutput {
  output: string;
  encoding: OutputEncoding;
  contentType: "application/json" | "text/plain";
}

/**
 * Writes a value as TOON 3.0. Options take the place of all of `defaultToonOptions`, not only of those that they name.
 *
 * @example encodeToToon({ tags: ["a", "b"] }); // "tags[#2\t]: a\tb"
 */
export function encodeToToon(value: unknown, options: EncodeOptions = defaultToonOptions): string {
  return encode(value, { ...options, spec: 3 });
}

/** What isn't JSON is left to `JSON.stringify`, which drops an undefined member where `normalize` makes it null. */
function jsonText(value: unknown, indent: number): string {
  const normal = normalize(value);
  return normal === value ? writeJson(normal, indent) : JSON.stringify(value, null, indent);
}

/**
 * A patch as JSON text.
 *
 * @example formatPatch([{ op: "remove", path: "/a" }], false); // '[{"op":"remove","path":"/a"}]'
 */
export function formatPatch(operations: readonly JsonPatchOperation[], pretty = true): string {
  return jsonText(operations, pretty ? 2 : 0);
}

export function encodeOutput(document: unknown, options: RunTransformerOptions): EncodedOutput {
  const encoding = oneOf("encoding", options.encoding ?? "json-pretty", Object.values(OutputEncoding));
  if (encoding === "toon") {
    return { output: encodeToToon(document, options.toonOptions), encoding, contentType: "text/plain" };
  }
  const indent = encoding === "json-pretty" ? Math.max(options.jsonIndent ?? 2, 0) : 0;
  return { output: jsonText(document, indent), encoding, contentType: "application/json" };
}
