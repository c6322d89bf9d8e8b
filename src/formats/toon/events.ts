import type { ContainerKind } from "../../value/sink.ts";
import { type Container, isContainer, keysOf, type Primitive, type Value } from "../../value/value.ts";
import { readLines } from "./decode.ts";
import { Decoder } from "./decoder.ts";
import { type LibraryDecodeOptions, libraryReadingOf } from "./numbers.ts";
import type { Reading } from "./options.ts";
import type { ToonSink } from "./scopes.ts";

export type JsonStreamEvent =
  | { type: "startObject" }
  | { type: "endObject" }
  | { type: "startArray"; length: number }
  | { type: "endArray" }
  | { type: "key"; key: string }
  | { type: "primitive"; value: Primitive };

/** Drains the decoder after every line, and turns what comes out into events. */
class Events implements ToonSink {
  private readonly decoder: Decoder;
  private events: JsonStreamEvent[] = [];
  /** For each open container: the keys so far of an object, or `undefined` for an array. */
  private readonly stack: (Set<string> | undefined)[] = [];

  constructor(private readonly reading: Reading) {
    this.decoder = new Decoder(reading, this);
  }

  /** The events that a line completes, or the end of the text. */
  after(line: string | undefined): JsonStreamEvent[] {
    this.events = [];
    if (line === undefined) this.decoder.end();
    else readLines(this.decoder, line);
    this.decoder.scopes.drain(0, 0);
    return this.events;
  }

  whole(value: Value, key?: string): void {
    if (isContainer(value)) {
      this.open(Array.isArray(value) ? "array" : "object", key, Array.isArray(value) ? value.length : 0);
      this.batch(value);
      this.close();
    } else {
      this.key(key);
      this.events.push({ type: "primitive", value });
    }
  }

  open(kind: ContainerKind, key: string | undefined, length = 0): void {
    this.key(key);
    this.events.push(kind === "array" ? { type: "startArray", length } : { type: "startObject" });
    this.stack.push(kind === "array" ? undefined : new Set());
  }

  batch(members: Container): void {
    if (Array.isArray(members)) for (const item of members) this.whole(item);
    else for (const key of keysOf(members)) this.whole(members[key], key);
  }

  close(): void {
    this.events.push({ type: this.stack.pop() ? "endObject" : "endArray" });
  }

  private key(key: string | undefined): void {
    if (key === undefined) return;
    const seen = this.stack.at(-1) as Set<string>;
    if (seen.has(key)) throw this.decoder.line.fail("This key is repeated.");
    if (this.reading.strict) seen.add(key);
    this.events.push({ type: "key", key });
  }
}

/**
 * Reads lines of TOON as events, without building the document.
 *
 * @example [...decodeStreamSync(["a: 1"])] // startObject, key, primitive, endObject
 */
export function* decodeStreamSync(lines: Iterable<string>, options?: LibraryDecodeOptions): Iterable<JsonStreamEvent> {
  const events = new Events(libraryReadingOf(options));
  for (const line of lines) yield* events.after(line);
  yield* events.after(undefined);
}

/**
 * `decodeStreamSync` for lines that arrive over time.
 *
 * @example for await (const event of decodeStream(createInterface({ input }))) console.log(event.type);
 */
export async function* decodeStream(
  lines: AsyncIterable<string> | Iterable<string>,
  options?: LibraryDecodeOptions,
): AsyncIterable<JsonStreamEvent> {
  const events = new Events(libraryReadingOf(options));
  for await (const line of lines) yield* events.after(line);
  yield* events.after(undefined);
}
