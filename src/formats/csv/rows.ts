import { parse } from "#csv-parse";
import { TamisError } from "../../value/errors.ts";
import { errorAt, excerptAt, positionAt } from "../../value/excerpt.ts";
import { LIMITS } from "../../value/limits.ts";

export interface Row {
  /** The row as it was typed, without its line end. */
  text: string;
  /** The line that it starts on. */
  line: number;
  /** How many characters come before it. */
  offset: number;
  cells: string[];
  /** Each cell with its quotes and the spaces around it. */
  typed: string[];
  /** Whether there were spaces around a cell, outside its quotes. */
  isPadded: boolean;
  /** Whether a cell starts with a quote that turned out to be part of its text. */
  hasLooseQuote: boolean;
  /** Whether a row such as `,,` was left out before it. */
  followsEmptyCells: boolean;
}

/** What it takes to find a table's header, in a text or in a sheet. */
export type SampleRow = Pick<Row, "text" | "line" | "cells">;

/** A row that has been found. Where it has quotes, its cells are still in RFC 4180's form. */
interface Found {
  row: Row;
  hasQuotes: boolean;
}

const NOT_CLOSED = 'A quoted cell is never closed. The input may be cut off; else write a quote inside a cell as "".';
const STRAY_QUOTE =
  'Text follows the closing quote of a cell. Put the cell in quotes, and write each quote in it as "".';
/** Where stray quotes are allowed, one that stays open for this many characters is text, so that memory stays flat. */
const MAX_QUOTED_CHARACTERS = 1 << 24;
const LINE_END = /[\r\n]/g;

function indexOfPattern(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

/** RFC 4180 §2.7: the first quote after `open` that isn't doubled, or the text's length. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}

/** csv-parse goes through UTF-8, which has no form for a lone surrogate, so those travel as `%d800`. */
function parseQuoted(text: string, delimiter: string): string[][] {
  const options = { delimiter, record_delimiter: "\n", relax_quotes: true, relax_column_count: true };
  if (text.isWellFormed()) return parse(text, options);
  const escaped = text.replace(/[\p{Cs}%]/gu, (char) => `%${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const restore = (cell: string): string =>
    cell.replace(/%(.{4})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  return parse(escaped, options).map((cells) => cells.map(restore));
}

/**
 * Cuts text that comes in chunks into rows, and leaves out the empty ones but `""`. csv-parse's synchronous interface takes
 * complete rows only, so their ends are found here.
 */
export class RowSplitter {
  private pending = "";
  /** An unfinished row is scanned again only when it has doubled, which keeps a very long one linear. */
  private retryAt = 0;
  private line = 1;
  private offset = 0;
  private hasLeftOut = false;
  private readonly cellEnd: RegExp;
  private readonly notPadding: RegExp;

  /** @param allowsStrayQuotes Whether any quote that doesn't enclose a cell is text. Most TSV has no quoting at all. */
  constructor(
    readonly separator: string,
    private readonly allowsStrayQuotes = separator === "\t",
  ) {
    const escaped = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
    this.cellEnd = new RegExp(`[${escaped}\\r\\n]`, "g");
    this.notPadding = new RegExp(`[\\S${escaped}\\r\\n]`, "g");
  }

  get hasText(): boolean {
    return this.pending !== "";
  }

  feed(chunk: string): void {
    this.pending += chunk;
  }

  /**
   * The rows that are complete.
   * @param isLast Whether all of the input has been fed.
   */
  take(isLast: boolean, most = Number.POSITIVE_INFINITY): Row[] {
    if (!isLast && this.pending.length < this.retryAt) return [];
    const text = this.pending;
    const rows: Row[] = [];
    const quoted: Row[] = [];
    let start = 0;
    while (start < text.length && rows.length < most) {
      const found = this.rowAt(text, start, isLast);
      if (!found) break;
      const { row, hasQuotes } = found;
      const end = start + row.text.length;
      // A final CR may be half of a CRLF.
      if (!isLast && end >= text.length - (text.endsWith("\r") ? 1 : 0)) break;
      this.checkLength(row.text);
      if (hasQuotes) quoted.push(row);
      if (hasQuotes || row.cells.length > 1 || isFilled(row)) rows.push(row);
      this.line += hasQuotes ? positionAt(row.text, row.text.length).line : 1;
      start = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    this.pending = text.slice(start);
    this.offset += start;
    this.retryAt = Math.min(this.pending.length * 2, LIMITS.string);
    if (rows.length < most) this.checkLength(this.pending);
    if (quoted.length > 0) {
      const cells = parseQuoted(quoted.map((row) => row.cells.join(this.separator)).join("\n"), this.separator);
      for (const [index, row] of quoted.entries()) row.cells = cells[index];
    }
    return rows.filter((row) => this.keeps(row));
  }

  private keeps(row: Row): boolean {
    // In a table of one column, `""` is how an empty cell is written.
    const isKept = row.cells.length === 1 || isFilled(row);
    row.followsEmptyCells = this.hasLeftOut;
    this.hasLeftOut = !isKept;
    return isKept;
  }

  /** Gives `undefined` where what a quote means depends on text that is yet to come. */
  private rowAt(text: string, start: number, isLast: boolean): Found | undefined {
    const firstLine = text.slice(start, indexOfPattern(LINE_END, text, start));
    const row: Row = {
      text: firstLine,
      line: this.line,
      offset: this.offset + start,
      cells: [],
      typed: [],
      isPadded: false,
      hasLooseQuote: false,
      followsEmptyCells: false,
    };
    if (!firstLine.includes('"')) {
      row.typed = firstLine.split(this.separator);
      row.cells = row.typed.map((typed) => trimmed(row, typed));
      return { row, hasQuotes: false };
    }
    let end = start - 1;
    do {
      const at = end + 1;
      const first = indexOfPattern(this.notPadding, text, at);
      if (text[first] !== '"') {
        end = indexOfPattern(this.cellEnd, text, first);
        addCell(row, text.slice(at, end));
        continue;
      }
      const close = closingQuote(text, first);
      end = indexOfPattern(this.notPadding, text, close + 1);
      const isInReach = !this.allowsStrayQuotes || close - first < MAX_QUOTED_CHARACTERS;
      if (isInReach && end === text.length && !isLast) return undefined;
      if (isInReach && close < text.length && `${this.separator}\r\n`.includes(text.charAt(end))) {
        addCell(row, text.slice(at, end));
        continue;
      }
      // `"Big" Joe` is one cell whatever its quotes mean.
      end = indexOfPattern(this.cellEnd, text, first);
      if (close >= end && !this.allowsStrayQuotes) {
        throw close < text.length
          ? this.fail(STRAY_QUOTE, text, start, close)
          : this.fail(NOT_CLOSED, text, start, first);
      }
      row.cells.push(`"${text.slice(first, end).trim().replaceAll('"', '""')}"`);
      row.typed.push(text.slice(at, end));
      row.hasLooseQuote = true;
    } while (text[end] === this.separator);
    row.text = text.slice(start, end);
    return { row, hasQuotes: true };
  }

  private fail(message: string, text: string, start: number, at: number): TamisError {
    return errorAt(message, text.slice(start), at - start, { line: this.line, column: 1 });
  }

  private checkLength(row: string): void {
    if (row.length <= LIMITS.string) return;
    const message = "A row is longer than the limit of 256 MB. A quote may have been left open.";
    throw new TamisError("limit", message, { line: this.line, column: 1, excerpt: excerptAt(row, 0) });
  }
}

export function isFilled(row: SampleRow): boolean {
  return row.cells.some((cell) => cell !== "");
}

/** csv-parse's own trimming fails on white space outside ASCII. */
function trimmed(row: Row, typed: string): string {
  const cell = typed.trim();
  if (cell.length < typed.length) row.isPadded = true;
  return cell;
}

function addCell(row: Row, typed: string): void {
  row.cells.push(trimmed(row, typed));
  row.typed.push(typed);
}
