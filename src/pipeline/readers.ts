import { FenceRemover, LineEndNormalizer } from "../formats/envelope.ts";
import { JsonReader } from "../formats/json/reader.ts";
import { Backlog, type Reader, type Sizes } from "../formats/reader.ts";
import { readingOf } from "../formats/toon/options.ts";
import { ToonReader } from "../formats/toon/reader.ts";
import type { Warn } from "../value/errors.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import type { Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import { withLikelyCause } from "./diagnose.ts";
import type { ReadOptions } from "./options.ts";

export interface ReadContext {
  sizes: Sizes;
  warn: Warn;
  live?: boolean;
  onRecords?: () => void;
}

/** A reader for a format that has to be parsed in one piece. */
export function wholeReader(name: string, read: (text: string) => Value, sink: Sink): Reader {
  const backlog = new Backlog();
  return {
    push(text) {
      backlog.add(text);
      if (backlog.length > LIMITS.memory) throw tooLarge(`Reading ${name}`);
    },
    end: () => sink.whole(read(backlog.text)),
  };
}

/** JSON Lines whose only record is an array is more likely plain JSON under the wrong name. */
function warningOfLoneArray(next: Sink, warn: Warn): Sink {
  let depth = 0;
  let records = 0;
  let isArray = false;
  const take = (values: Value[]): void => {
    if (records === 0) isArray = Array.isArray(values[0]);
    records += values.length;
  };
  const check = (): void => {
    if (records === 1 && isArray)
      warn({ message: "The only record is an array. If its items are the records, use --from json." });
  };
  return {
    whole(value) {
      take(value as Value[]);
      check();
      next.whole(value);
    },
    open(kind, key) {
      if (depth++ === 1) take([kind === "array" ? [] : {}]);
      next.open(kind, key);
    },
    batch(members, size) {
      if (depth === 1) take(members as Value[]);
      next.batch(members, size);
    },
    close() {
      if (--depth === 0) check();
      next.close();
    },
  };
}

/** A reader for JSON, JSON Lines or TOON, whose code is always loaded. */
export function streamReader(options: ReadOptions, sink: Sink, context: ReadContext): Reader {
  if (options.from === "jsonl")
    return new JsonReader(warningOfLoneArray(sink, context.warn), { ...context, lines: true });
  if (options.from !== "toon") return new JsonReader(sink, { ...context, lines: false });
  // An indent of 0 asks for minified JSON, and says nothing about the TOON.
  const reading = readingOf({ ...options, indent: options.indent || undefined });
  return new LineEndNormalizer(new ToonReader(sink, reading, context.sizes));
}

const HEAD_CHARACTERS = 2000;

/** Adds what every format needs: no byte-order mark or fence, and errors that name the likely cause. */
export function withInputRecovery(reader: Reader, { from = "json" }: ReadOptions, warn: Warn): Reader {
  let head = "";
  const explained = (read: () => void): void => {
    try {
      read();
    } catch (error) {
      throw withLikelyCause(error, head, from);
    }
  };
  return new FenceRemover({
    push(text) {
      if (head.length < HEAD_CHARACTERS) head += text.slice(0, HEAD_CHARACTERS);
      explained(() => reader.push(text));
    },
    end() {
      if (from === "toon" && head.length < HEAD_CHARACTERS && head.trim() === "") {
        warn({ message: "The input is empty, which in TOON is an empty object." });
      }
      explained(() => reader.end());
      if (from === "toon" && /^\s*\{"/.test(head))
        warn({ message: "This looks like JSON, but was read as TOON. Use --from json." });
    },
  });
}
