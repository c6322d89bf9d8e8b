import { ERROR_BRAND, type Excerpt, TamisError } from "../../value/errors.ts";
import { excerptAt } from "../../value/excerpt.ts";

export const MAY_BE_CUT_OFF = "The text may be cut off.";

const prefixOf = (line: number): string => `Line ${line}: `;

/** Text that isn't valid TOON. It is a `SyntaxError`, as in `@toon-format/toon`, and also counts as a `TamisError`. */
export class ToonDecodeError extends SyntaxError {
  override readonly name: string = "ToonDecodeError";
  readonly code = "input";
  /** The line of the input, from 1. */
  readonly line?: number;
  /** That line's text. */
  readonly source?: string;
  readonly column?: number;
  readonly excerpt?: Excerpt;

  constructor(message: string, context: { line?: number; source?: string; column?: number; cause?: unknown } = {}) {
    const { line, source, cause } = context;
    super(line === undefined ? message : prefixOf(line) + message, cause === undefined ? undefined : { cause });
    this.line = line;
    this.source = source;
    if (source !== undefined) {
      this.column = context.column ?? Math.max(0, source.search(/[^ ]/)) + 1;
      this.excerpt = excerptAt(source, this.column - 1);
    }
    Object.defineProperty(this, ERROR_BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof TamisError && value.name === "ToonDecodeError";
  }
}

/** What is wrong with the line that a `ToonDecodeError` names. Any other error gives `undefined`. */
export function problemOf(error: TamisError): string | undefined {
  if (!(error instanceof ToonDecodeError) || error.line === undefined) return undefined;
  return error.message.slice(prefixOf(error.line).length);
}

/** "1 row", "3 rows". */
export function counted(count: number, noun: string): string {
  return `${count} ${count === 1 ? noun : noun.replace(/y$/, "ie").concat("s")}`;
}
