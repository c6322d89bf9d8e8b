import { normalize } from "../../value/normalize.ts";
import type { Value } from "../../value/value.ts";
import { textOf } from "../spool.ts";
import { Encoder } from "./encoder.ts";
import { type Layout, type LayoutOptions, layoutOf } from "./options.ts";
import { type EncodeReplacer, replace } from "./replacer.ts";

export interface EncodeOptions extends LayoutOptions {
  replacer?: EncodeReplacer;
}

/** As in the reference library, a BigInt that a double can't hold becomes a string, which every decoder keeps. */
const toValue = (input: unknown): Value =>
  normalize(input, (big) => (Number.isSafeInteger(Number(big)) ? Number(big) : String(big)));

function replaced(input: unknown, { replacer }: EncodeOptions): Value {
  return replacer ? replace(toValue(input), replacer, toValue) : toValue(input);
}

function encoded(value: Value, layout: Layout): Uint8Array {
  const encoder = new Encoder(layout);
  encoder.document(value);
  return encoder.out.take();
}

export function writeToon(value: Value, layout: Layout): string {
  return textOf(encoded(value, layout).subarray(1));
}

/**
 * Writes a value as TOON, with no final line break.
 *
 * @example encode({ items: [{ sku: "A1", qty: 2 }] }) // "items[1]{sku,qty}:\n  A1,2"
 */
export function encode(input: unknown, options: EncodeOptions = {}): string {
  return writeToon(replaced(input, options), layoutOf(options));
}

/**
 * The lines of `encode`, one at a time. The text is held as bytes, so it may be longer than a string can be.
 *
 * @example for (const line of encodeLines(data)) console.log(line);
 */
export function encodeLines(input: unknown, options: EncodeOptions = {}): Iterable<string> {
  return linesOf(encoded(replaced(input, options), layoutOf(options)));
}

function* linesOf(bytes: Uint8Array): Generator<string> {
  for (let start = 0; start < bytes.length;) {
    const next = bytes.indexOf(10, start + 65_536);
    const end = next < 0 ? bytes.length : next;
    yield* textOf(bytes.subarray(start + 1, end)).split("\n");
    start = end;
  }
}
