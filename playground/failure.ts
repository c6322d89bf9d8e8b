import { type Excerpt, TamisError } from "../src/value/errors.ts";

/** An error as plain data, which can cross from a worker. */
export interface Failure {
  message: string;
  line?: number;
  excerpt?: Excerpt;
}

/** Browsers give a failed `import()` no type of its own. These are the words of Chromium, Firefox and Safari. */
export const isLoadError = (error: unknown): boolean =>
  error instanceof TypeError && /dynamically imported module|module script failed/.test(error.message);

export function loadFailure(what: string): Failure {
  const advice = `If the server has stopped, start it with "tamis ui" on port ${location.port}. Your work is still here.`;
  return { message: `${what} could not be loaded. ${advice}` };
}

export function failureOf(error: unknown): Failure {
  if (error instanceof TamisError) return { message: error.message, line: error.line, excerpt: error.excerpt };
  if (isLoadError(error)) return loadFailure("The code for this step");
  return { message: `The work stopped unexpectedly (${error}).` };
}
