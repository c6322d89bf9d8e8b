import { LIMITS, tooLarge } from "../value/limits.ts";
import type { Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";

/** Takes a text in pieces that may end anywhere, and passes the document on to a sink. */
export interface Reader {
  push(text: string): void;
  end(): void;
}

/** How many characters of a container a reader holds before it passes it on in batches. */
export interface Sizes {
  /** The root. A smaller document is read in one piece. */
  root: number;
  /** Any other container. */
  member: number;
}

export const STREAMED: Sizes = { root: 1024 * 1024, member: 1024 * 1024 };
export const IN_MEMORY: Sizes = { root: Number.POSITIVE_INFINITY, member: Number.POSITIVE_INFINITY };

/** Text that has come and hasn't been read yet. */
export class Backlog {
  length = 0;
  private pieces: string[] = [];

  add(text: string): void {
    this.pieces.push(text);
    this.length += text.length;
  }

  /** Joining gives a flat string, whose characters V8 reads faster than those of a sum of strings. */
  get text(): string {
    if (this.pieces.length !== 1) this.pieces = [this.pieces.join("")];
    return this.pieces[0];
  }

  drop(count: number): void {
    this.pieces = [this.text.slice(count)];
    this.length -= count;
  }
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
