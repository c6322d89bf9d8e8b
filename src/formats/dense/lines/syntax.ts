/** What the writer and the reader of dense lines (docs/dense.md) agree on. */

/** Opens and closes a text that is written as lines. No value of an earlier version starts with it. */
export const FENCE = "`";
/** A value that is as in the last row of the same template. */
export const AS_ABOVE = "^";
export const DATE_LINE = "@date=";

export const SLOT = "{}";
export const DATE = "{date}";
export const TIME = "{time}";
/** `{2}` is the row's second value again. */
export const PLACEHOLDER = /\{(?:date|time|\d*)\}/;

export const NAME = String.raw`\p{L}[\p{L}\p{N}]*`;
/** A time of day, with any fraction of a second. */
export const CLOCK = String.raw`\d\d?:\d\d?:\d\d?(?:[.,:]\d{1,9})?`;

/** What may follow a pseudonym, as in `EMAIL_1[corp.test]`. */
export const HINT = String.raw`\[[\p{L}\p{M}\p{N}.+-]{1,64}\]`;

/** What a block's lines end in, and whether they are written as they are. */
export interface BlockLayout {
  isPlain: boolean;
  isCrlf: boolean;
  /** Whether no line break follows its last line. */
  isUnended: boolean;
}

export const BLOCK_HEADER = String.raw`(\d+) (plain )?lines?(, CRLF)?(, no final break)?:`;

export function blockHeader(count: number, { isPlain, isCrlf, isUnended }: BlockLayout): string {
  const notes = `${isCrlf ? ", CRLF" : ""}${isUnended ? ", no final break" : ""}`;
  return `${count} ${isPlain ? "plain " : ""}line${count === 1 ? "" : "s"}${notes}:`;
}

/** What may be shown as a line break, or can't be saved as UTF-8. */
export const needsQuotes = (text: string): boolean => /[\r\u0085\u2028\u2029\p{Cs}]/u.test(text);
