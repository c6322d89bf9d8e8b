import { TamisError } from "../value/errors.ts";

/**
 * An error that is safe to show with protection on. Text that failed to parse can't be searched reliably, so its
 * excerpt keeps only the punctuation, which is what a syntax error is about.
 */
export function redactError(error: unknown, scrub: (message: string) => string): unknown {
  if (!(error instanceof TamisError)) return error;
  const { code, line, column, excerpt } = error;
  const blank = (text: string): string => text.replace(/[^\s"',:[\]{}\\|…→-]/g, "•");
  const safe = new TamisError(code, scrub(error.message), {
    line,
    column,
    excerpt: excerpt && { text: blank(excerpt.text), caret: excerpt.caret },
  });
  const marks = Object.getOwnPropertySymbols(error).filter((mark) => !(mark in safe));
  return Object.assign(safe, { name: error.name }, Object.fromEntries(marks.map((mark) => [mark, true])));
}
