import { type ErrorDetails, TamisError } from "./errors.ts";

const MB = 1024 * 1024;

export const LIMITS = {
  /** Containers within containers. */
  depth: 1000,
  /** Characters in one string. */
  string: 256 * MB,
  /** Characters of input, for work that needs all of it in memory. */
  memory: 256 * MB,
  /** Characters of input that protection searches as one scope. */
  scope: 16 * MB,
  /** Mail that is attached to mail. */
  attachmentDepth: 32,
  /** Elements within elements. Each may become three containers. */
  xmlDepth: 300,
  /** Different chains of names from the root to an element. */
  xmlPaths: 1_000_000,
  /** Characters that a document's entities add. */
  entityText: 32 * MB,
  /** Bytes that one stream of a PDF inflates to. */
  pdfStream: 128 * MB,
  pdfPages: 100_000,
} as const;

export function tooDeep(details?: ErrorDetails): TamisError {
  return new TamisError("limit", "The nesting is deeper than the limit of 1,000 levels.", details);
}

export function tooLong(details?: ErrorDetails): TamisError {
  return new TamisError("limit", "A string is longer than the limit of 256 MB.", details);
}

/** @param work What needs the memory, as the subject of a sentence: "Rule 2 (move)", "A budget". */
export function tooLarge(work: string): TamisError {
  return new TamisError("limit", `${work} needs its input in memory, and this input is over the limit of 256 MB.`);
}
