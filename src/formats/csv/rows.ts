import { TamisError } from "../../value/errors.ts";
import { errorAt, excerptAt, positionAt } from "../../value/excerpt.ts";
import { LIMITS } from "../../value/limits.ts";
import { Occurrences } from "../../value/occurrences.ts";
import { Backlog } from "../reader.ts";

export interface Row {
  /** The row as it was typed, without its line end. */
  text: string;
  /** The line that it starts on. */
  line: number;
  /** How many characters come before it. */
  offset: number;
  cells: string[];
  /** Each cell with its quotes and the spaces around it. Where no cell has any, it is the same array as `cells`. */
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

const NOT_CLOSED = 'A quoted cell is never closed. The input may be cut off; else write a quote inside a cell as "".';
const STRAY_QUOTE =
  'Text follows the closing quote of a cell. Put the cell in quotes, and write each quote in it as "".';
/** Where stray quotes are allowed, one that stays open for this many characters is text, so that memory stays flat. */
const MAX_QUOTED_CHARACTERS = 1 << 24;
const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;
const SPACE = /\s/;

/** Spares most characters the pattern: printable ASCII has no white space. */
const isSpace = (code: number): boolean => (code <= 0x20 || code > 0x7e) && SPACE.test(String.fromCharCode(code));
const endsCell = (code: number, separator: number): boolean => code === separator || code === LF || code === CR;

/** Gives the next separator or line break, or the text's length. */
type CellEnd = (from: number) => number;

function cellEndsIn(text: string, separator: string): CellEnd {
  const [separators, lineFeeds, returns] = [separator, "\n", "\r"].map((each) => new Occurrences(text, each));
  return (from) => Math.min(separators.from(from), lineFeeds.from(from), returns.from(from));
}

/** Skips white space, but not the end of the cell. */
function paddingEnd(text: string, from: number, separator: number): number {
  let at = from;
  while (at < text.length && !endsCell(text.charCodeAt(at), separator) && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** RFC 4180 §2.7: the first quote after `open` that isn't doubled, or the text's length. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}

/** Cuts text that comes in chunks into rows and cells, and leaves out the empty rows but `""`. */
export class RowSplitter {
  /** Whether the last row that was taken had only empty cells. */
  hasLeftOut = false;
  private readonly pending = new Backlog();
  /** An unfinished row is scanned again only when it has doubled, which keeps a very long one linear. */
  private retryAt = 0;
  private line = 1;
  private offset = 0;

  /** @param allowsStrayQuotes Whether any quote that doesn't enclose a cell is text. Most TSV has no quoting at all. */
  constructor(
    readonly separator: string,
    private readonly allowsStrayQuotes = separator === "\t",
  ) {}

  get hasText(): boolean {
    return this.pending.length > 0;
  }

  feed(chunk: string): void {
    this.pending.add(chunk);
  }

  /**
   * The rows that are complete.
   * @param isLast Whether all of the input has been fed.
   */
  take(isLast: boolean, most = Number.POSITIVE_INFINITY): Row[] {
    if (!isLast && this.pending.length < this.retryAt) return [];
    const { text } = this.pending;
    const cellEnd = cellEndsIn(text, this.separator);
    const rows: Row[] = [];
    let found = 0;
    let start = 0;
    while (start < text.length && found < most) {
      const row = this.rowAt(text, start, cellEnd, isLast);
      if (!row) break;
      const end = start + row.text.length;
      // A final CR may be half of a CRLF.
      if (!isLast && end >= text.length - (text.endsWith("\r") ? 1 : 0)) break;
      this.checkLength(row.text);
      const hasQuotes = row.typed !== row.cells && row.text.includes('"');
      if (hasQuotes || row.cells.length > 1 || isFilled(row)) {
        found++;
        if (this.keeps(row)) rows.push(row);
      }
      this.line += hasQuotes ? positionAt(row.text, row.text.length).line : 1;
      start = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    this.drop(start);
    if (found < most) this.checkLength(this.pending.text);
    return rows;
  }

  /** How many characters have been taken. */
  get position(): number {
    return this.offset;
  }

  /** Tells apart all states in which `take` may give other rows. */
  get place(): string {
    return `${this.offset} ${this.pending.length} ${this.line} ${this.hasLeftOut}`;
  }

  /** A guess at the length of the complete rows, which may miss where spaces stand before a quoted cell. */
  measure(): number {
    const { text } = this.pending;
    let end = 0;
    let quote = text.indexOf('"');
    let isQuoted = false;
    const beforeQuoted = `${this.separator}\n"`;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      for (; quote >= 0 && quote < at; quote = text.indexOf('"', quote + 1)) {
        isQuoted = !isQuoted && (quote === 0 || beforeQuoted.includes(text[quote - 1]));
      }
      if (!isQuoted) end = at + 1;
    }
    return end;
  }

  /** Passes over complete rows. */
  skip(length: number): void {
    this.line += positionAt(this.pending.text, length).line - 1;
    this.hasLeftOut = false;
    this.drop(length);
  }

  private drop(length: number): void {
    this.pending.drop(Math.min(length, this.pending.length));
    this.offset += length;
    this.retryAt = Math.min(this.pending.length * 2, LIMITS.string);
  }

  private keeps(row: Row): boolean {
    // In a table of one column, `""` is how an empty cell is written.
    const isKept = row.cells.length === 1 || isFilled(row);
    row.followsEmptyCells = this.hasLeftOut;
    this.hasLeftOut = !isKept;
    return isKept;
  }

  /** Gives `undefined` where what a quote means depends on text that is yet to come. */
  private rowAt(text: string, start: number, cellEnd: CellEnd, isLast: boolean): Row | undefined {
    const separator = this.separator.charCodeAt(0);
    const cells: string[] = [];
    const row: Row = {
      text: "",
      line: this.line,
      offset: this.offset + start,
      cells,
      typed: cells,
      isPadded: false,
      hasLooseQuote: false,
      followsEmptyCells: false,
    };
    let end = start - 1;
    do {
      const at = end + 1;
      const first = paddingEnd(text, at, separator);
      if (first === text.length || text.charCodeAt(first) !== QUOTE) {
        end = cellEnd(first);
        const typed = text.slice(at, end);
        const isPadded = end > at && (first > at || isSpace(text.charCodeAt(end - 1)));
        row.isPadded ||= isPadded;
        addCell(row, isPadded ? typed.trim() : typed, typed);
        continue;
      }
      const close = closingQuote(text, first);
      end = close < text.length ? paddingEnd(text, close + 1, separator) : close;
      const isInReach = !this.allowsStrayQuotes || close - first < MAX_QUOTED_CHARACTERS;
      if (isInReach && end === text.length && !isLast) return undefined;
      if (isInReach && close < text.length && end === cellEnd(end)) {
        row.isPadded ||= first > at || end > close + 1;
        addCell(row, undoubled(text.slice(first + 1, close)), text.slice(at, end));
        continue;
      }
      // `"Big" Joe` is one cell whatever its quotes mean.
      end = cellEnd(first);
      if (close >= end && !this.allowsStrayQuotes) {
        throw close < text.length
          ? this.fail(STRAY_QUOTE, text, start, close)
          : this.fail(NOT_CLOSED, text, start, first);
      }
      addCell(row, text.slice(first, end).trim(), text.slice(at, end));
      row.hasLooseQuote = true;
    } while (end < text.length && text.charCodeAt(end) === separator);
    row.text = text.slice(start, end);
    return row;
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

function undoubled(content: string): string {
  return content.includes('"') ? content.replaceAll('""', '"') : content;
}

function addCell(row: Row, cell: string, typed: string): void {
  if (row.typed === row.cells && cell.length < typed.length) row.typed = [...row.cells];
  if (row.typed !== row.cells) row.typed.push(typed);
  row.cells.push(cell);
}
