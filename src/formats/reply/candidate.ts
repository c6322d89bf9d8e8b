import { TamisError, type Warn } from "../../value/errors.ts";
import type { Value } from "../../value/value.ts";
import type { ReaderOptions } from "../format.ts";

/** A part of a reply that looks like data. */
export interface Candidate {
  /** The index of its first line. */
  row: number;
  /** A sentence may hold it in passing, as one holds `[2, 3]`. It counts only in a reply that has no other data. */
  isMention: boolean;
  /** Throws where the data is faulty. Errors and warnings have the reply's line numbers. */
  read(options: ReaderOptions, warn: Warn): Value;
}

/** A candidate of whole lines, with the index of the line after them. */
export interface Block extends Candidate {
  end: number;
}

export function cutOff(problem: string, row: number): TamisError {
  const advice = "Ask again, and allow a longer reply.";
  return new TamisError("input", `The reply is cut off: ${problem}. ${advice}`, { line: row + 1 });
}

/** Moves an error's column past the margin that was taken off its line. */
export function pastMargin(error: unknown, margin: number): unknown {
  if (error instanceof TamisError && error.column !== undefined) error.column += margin;
  return error;
}
