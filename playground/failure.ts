import { type Excerpt, TamisError } from "../src/value/errors.ts";

/** An error as plain data, which can cross from a worker. */
export interface Failure {
  message: string;
  line?: number;
  excerpt?: Excerpt;
}

export const RELOAD = 'Check that "tamis ui" is still running, and reload the page.';

export function failureOf(error: unknown): Failure {
  if (error instanceof TamisError) return { message: error.message, line: error.line, excerpt: error.excerpt };
  return { message: `The work stopped unexpectedly (${error}). ${RELOAD}` };
}
