import type { Sink } from "../../value/sink.ts";
import { LineEndNormalizer } from "../envelope.ts";
import type { TextCodec, Writer } from "../format.ts";
import { writeToon } from "./encode.ts";
import { layoutOf, readingOf } from "./options.ts";
import { ToonReader } from "./reader.ts";
import { ToonWriter } from "./writer.ts";

export const toonCodec: TextCodec<Sink> = {
  mayRepeatKeys: true,
  open(sink, { options, sizes, warn }) {
    // An indent of 0 asks for minified JSON, and says nothing about the TOON.
    const reading = readingOf({ ...options, indent: options.indent || undefined });
    return new LineEndNormalizer(new ToonReader(sink, { ...reading, warn }, sizes));
  },
};

export const toonWriter: Writer = {
  write: (value, options) => writeToon(value, layoutOf(options)),
  open(options, { makeSpool }) {
    const sink = new ToonWriter(layoutOf(options), makeSpool());
    return { sink, rest: () => sink.pieces() };
  },
};
