/** What went wrong, for programs that handle some failures and not others. */
export type ErrorCode =
  "input" | "limit" | "option" | "path" | "rule" | "protect" | "budget" | "output" | "unavailable";

/** A short stretch of the input, safe to print, and the column within it (from 0) that the caret goes under. */
export interface Excerpt {
  text: string;
  caret: number;
}

export interface ErrorDetails {
  line?: number;
  column?: number;
  excerpt?: Excerpt;
  cause?: unknown;
}

/** Shared through the registry, so that the ESM and CommonJS builds recognize each other's errors. */
export const ERROR_BRAND: unique symbol = Symbol.for("tamis.error");

/**
 * An expected failure: bad input, a bad option, a failed rule or a limit. Anything else that is thrown is a defect.
 * The message never quotes a value of the document; `excerpt` may.
 */
export class TamisError extends Error {
  override readonly name: string = "TamisError";
  readonly code: ErrorCode;
  /** The line of the input, from 1. */
  line?: number;
  /** The column of the input or of a path, from 1. */
  column?: number;
  excerpt?: Excerpt;

  constructor(code: ErrorCode, message: string, { cause, ...place }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, place);
    Object.defineProperty(this, ERROR_BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && ERROR_BRAND in value;
  }
}

const NAMES_ITS_SUBJECT = Symbol("names its subject");

/** Marks an error whose message names the file or the path that it is about, so that no other is put before it. */
export function namingItsSubject(error: TamisError): TamisError {
  return Object.assign(error, { [NAMES_ITS_SUBJECT]: true });
}

export const namesItsSubject = (error: TamisError): boolean => NAMES_ITS_SUBJECT in error;

/** Something that was read by a guess, or mended. */
export interface Warning {
  message: string;
  line?: number;
}

export type Warn = (warning: Warning) => void;
