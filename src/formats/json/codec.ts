import type { Warn } from "../../value/errors.ts";
import type { Sink } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import type { TextCodec, Writer } from "../format.ts";
import { JsonReader } from "./reader.ts";
import { writeJson } from "./write.ts";
import { JsonLinesWriter, JsonWriter } from "./writer.ts";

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
    sharers: () => (records > 1 ? next.sharers?.() : undefined),
  };
}

export const jsonCodec: TextCodec<Sink> = {
  mayRepeatKeys: true,
  open: (sink, context) => new JsonReader(sink, { ...context, lines: false }),
};

export const jsonLinesCodec: TextCodec<Sink> = {
  mayRepeatKeys: true,
  open: (sink, context) => new JsonReader(warningOfLoneArray(sink, context.warn), { ...context, lines: true }),
};

export const jsonWriter: Writer = {
  write: (value, { indent = 2 }) => writeJson(value, indent),
  open: ({ indent = 2 }, { emit, emitBytes }) => ({ sink: new JsonWriter(emit, indent, emitBytes) }),
};

export const compactJsonWriter: Writer = {
  write: (value) => writeJson(value),
  open: (_options, { emit, emitBytes }) => ({ sink: new JsonWriter(emit, 0, emitBytes) }),
};

export const jsonLinesWriter: Writer = {
  write(value) {
    let text = "";
    new JsonLinesWriter((lines) => {
      text += lines;
    }).whole(value);
    return text.slice(0, -1);
  },
  open: (_options, { emit, emitBytes }) => ({ sink: new JsonLinesWriter(emit, emitBytes) }),
};
