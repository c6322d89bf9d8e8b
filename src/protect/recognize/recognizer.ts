import { TamisError } from "../../value/errors.ts";

/**
 * A model of your own, which finds what is sensitive in texts. It sees them in clear.
 *
 * @param options `signal` is aborted once the answer is no longer wanted.
 * @returns A list of findings for each text, with `start` and `end` in UTF-16 units, as `slice` takes them.
 */
export type Recognizer = (
  texts: string[],
  options: { signal: AbortSignal },
) => Promise<{ kind: string; start: number; end: number }[][]>;

const QUOTES_NO_TEXT = Symbol.for("tamis.recognizerFault");

/**
 * What went wrong with a recognizer, in words of ours. Any other error's message may quote a text, and is never shown.
 * @param predicate What follows "The recognizer".
 */
export function fault(predicate: string): TamisError {
  return Object.assign(new TamisError("protect", predicate), { [QUOTES_NO_TEXT]: true });
}

export const isFault = (error: unknown): error is TamisError => error instanceof TamisError && QUOTES_NO_TEXT in error;
