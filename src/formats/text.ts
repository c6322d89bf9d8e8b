/**
 * Plain text. A short text is one string, given to `whole`. A long or live one is an opened array of strings, which
 * joined are the text. Each ends in a line break, but for the last, and for the parts of a very long line.
 */
import { TamisError } from "../value/errors.ts";
import { gather, type Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import type { TextCodec, TextOutput, Writer } from "./format.ts";
import { Backlog, type Reader, type Sizes } from "./reader.ts";

const MIN_LINE_PART_CHARACTERS = 4 * 1024 * 1024;

/** Where a line that is too long to hold is cut: after a space near its end, and never inside a character. */
export function endOfPart(line: string): number {
  const space = line.lastIndexOf(" ") + 1;
  if (space > line.length / 2) return space;
  return /[\ud800-\udbff]/.test(line.slice(-1)) ? line.length - 1 : line.length;
}

export class TextReader implements Reader {
  private readonly backlog = new Backlog();
  private isOpen = false;

  /** @param live Whether each line is passed on as soon as it is complete. */
  constructor(
    private readonly sink: Sink,
    private readonly context: { sizes: Sizes; live?: boolean; onRecords?: () => void },
  ) {}

  push(text: string): void {
    const { backlog } = this;
    const { sizes, live } = this.context;
    backlog.add(text);
    if (!this.isOpen && !live && backlog.length <= sizes.root) return;
    if (!this.isOpen || text.includes("\n")) this.pass(backlog.text.lastIndexOf("\n") + 1);
    if (backlog.length > Math.max(sizes.member, MIN_LINE_PART_CHARACTERS)) this.pass(endOfPart(backlog.text));
  }

  end(): void {
    if (!this.isOpen) this.sink.whole(this.backlog.text);
    else {
      this.pass(this.backlog.length);
      this.sink.close();
    }
  }

  private pass(length: number): void {
    if (!this.isOpen) {
      this.isOpen = true;
      this.context.onRecords?.();
      this.sink.open("array", undefined);
    }
    if (length === 0) return;
    const piece = this.backlog.text.slice(0, length);
    this.backlog.drop(length);
    this.sink.batch([piece], length);
  }
}

export const plainTextCodec: TextCodec<TextOutput> = {
  open: (output) => ({ push: (text) => output.write(text), end() {} }),
};

export const plainTextWriter: Writer = { write: writeText };

function writeText(value: Value): string {
  if (typeof value === "string") return value;
  throw new TamisError(
    "option",
    "Only a string can be written as text. Read it with --from text, or give another --to.",
  );
}

/** Writes a text that comes from `TextReader`, as it is. */
export function textWriter(emit: (text: string) => void): Sink {
  return {
    whole: (value) => emit(writeText(value)),
    open() {},
    batch(pieces) {
      for (const piece of pieces as Value[]) emit(writeText(piece));
    },
    close() {},
  };
}

/** Hands `next` a text that comes from `TextReader` as one string. */
export function joinedText(work: string, next: Sink): Sink {
  return gather(work, (text) => next.whole(Array.isArray(text) ? text.join("") : text));
}
