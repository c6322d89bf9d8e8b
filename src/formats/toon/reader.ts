import { LIMITS, tooLong } from "../../value/limits.ts";
import type { Sink } from "../../value/sink.ts";
import { LineEndNormalizer } from "../envelope.ts";
import type { TextCodec } from "../format.ts";
import { Backlog, type Reader, type Sizes } from "../reader.ts";
import { readLines } from "./decode.ts";
import { Decoder } from "./decoder.ts";
import { type Reading, readingOf } from "./options.ts";

/** Reads TOON that comes in pieces, and passes large containers on in batches. */
export class ToonReader implements Reader {
  private readonly decoder: Decoder;
  /** The line that hasn't ended yet. */
  private readonly backlog = new Backlog();
  private retryAt: number;

  constructor(
    sink: Sink,
    reading: Reading,
    private readonly sizes: Sizes,
  ) {
    this.decoder = new Decoder(reading, sink);
    this.retryAt = sizes.member;
  }

  push(text: string): void {
    const { backlog, decoder, sizes } = this;
    backlog.add(text);
    if (text.includes("\n")) {
      backlog.drop(decoder.lines(backlog.text));
      this.retryAt = sizes.member;
    }
    if (backlog.length >= this.retryAt) {
      backlog.drop(decoder.partOfLine(backlog.text));
      this.retryAt = backlog.length * 2;
    }
    if (backlog.length > LIMITS.string * 1.5) throw tooLong({ line: decoder.line.number + 1 });
    decoder.scopes.drain(sizes.root, sizes.member);
  }

  end(): void {
    readLines(this.decoder, this.backlog.text);
    this.decoder.end();
  }
}

export const toonCodec: TextCodec<Sink> = {
  mayRepeatKeys: true,
  open(sink, { options, sizes, warn }) {
    // An indent of 0 asks for minified JSON, and says nothing about the TOON.
    const reading = readingOf({ ...options, indent: options.indent || undefined });
    return new LineEndNormalizer(new ToonReader(sink, { ...reading, warn }, sizes));
  },
};
