import { TamisError } from "../../value/errors.ts";
import { collect } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import { Decoder } from "./decoder.ts";
import { type LibraryDecodeOptions, libraryReadingOf } from "./numbers.ts";

/**
 * Reads TOON text. A number that a double can't hold comes back as an `ExactNumber`, unless `numbers` is
 * `"double"`.
 *
 * @example decode("items[1]{sku,qty}:\n  A1,2") // { items: [{ sku: "A1", qty: 2 }] }
 * @throws {ToonDecodeError} If the text isn't valid TOON.
 */
export function decode(text: string, options?: LibraryDecodeOptions): Value {
  return decodeFromLines([text], options);
}

/** Reads one or more whole lines. */
export function readLines(decoder: Decoder, text: string): void {
  if (typeof text !== "string")
    throw new TamisError("input", "TOON is decoded from strings. Decode bytes as UTF-8 first.");
  decoder.oneLine(text.slice(decoder.lines(text)));
}

/**
 * Reads TOON that is already split into lines.
 *
 * @example decodeFromLines(["a: 1", "b: 2"]) // { a: 1, b: 2 }
 */
export function decodeFromLines(lines: Iterable<string>, options?: LibraryDecodeOptions): Value {
  return collect("Decoding", (sink) => {
    const decoder = new Decoder(libraryReadingOf(options), sink);
    for (const line of lines) readLines(decoder, line);
    decoder.end();
  });
}
