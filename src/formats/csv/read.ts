import { TamisError } from "../../value/errors.ts";
import { errorAt } from "../../value/excerpt.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import { setOrigin } from "../../value/origin.ts";
import { type JsonObject, setMember, type Value } from "../../value/value.ts";
import { cellValue, shapeOf } from "./cells.ts";
import type { Column } from "./columns.ts";
import { isCommentAmongRows } from "./comments.ts";
import { type Layout, type LayoutOptions, layoutOf, SAMPLE_CHARACTERS } from "./layout.ts";
import { isFilled, type Row, RowSplitter } from "./rows.ts";
import { TableSurvey } from "./survey.ts";
import type { TypedTable } from "./typed.ts";

export interface CsvOptions extends LayoutOptions {
  /** Is told how the table was typed. */
  typedTable?: TypedTable;
}

/** The rows of so little text are dropped before the garbage collector has to move them. */
export const SLICE_CHARACTERS = 1 << 16;

/** An empty text is one slice. */
function slicesOf(text: string): string[] {
  const length = Math.max(Math.ceil(text.length / SLICE_CHARACTERS), 1);
  return Array.from({ length }, (_, index) => text.slice(index * SLICE_CHARACTERS, (index + 1) * SLICE_CHARACTERS));
}

/** What a failed download or a wrong extension puts in a `.csv` file. Either would pass for a table. */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^\s*<(?:!doctype html|html[\s>])/i, "This is an HTML page, not a table. A download may have given an error page."],
  [/^\s*(?:\[\s*)?\{\s*"[^"\r\n]*"\s*:/, "This looks like JSON, not a table. Read it with --from json."],
];

/** One pass over the input: its header, and the rows of its records. */
class Pass {
  /** The header or, without one, the first record. */
  first: Row | undefined;
  /** How many comments it has skipped, and the line of the first. */
  readonly comments: { count: number; line: number | undefined };
  private readonly splitter: RowSplitter;

  constructor(readonly layout: Layout) {
    const above = layout.comments.lines.filter((line) => line < layout.firstLine);
    this.comments = { count: above.length, line: above[0] };
    this.splitter = new RowSplitter(layout.separator);
  }

  rows(chunk: string, isLast: boolean): Row[] {
    const { firstLine, hasHeader, isFenced } = this.layout;
    this.splitter.feed(chunk);
    const rows = this.splitter
      .take(isLast)
      .filter((row) => row.line >= firstLine && !(isFenced && row.text.trim() === "```"));
    if (!this.first) {
      const start = rows.findIndex(isFilled);
      if (start < 0) return [];
      this.first = rows[start];
      rows.splice(0, hasHeader ? start + 1 : start);
    }
    const width = this.first.cells.length;
    return rows.filter((row) => (width === 1 || isFilled(row)) && !this.skipsAsComment(row, width));
  }

  private skipsAsComment(row: Row, headerWidth: number): boolean {
    if (!isCommentAmongRows(row, headerWidth + this.layout.surplus, this.layout.comments)) return false;
    this.comments.count++;
    this.comments.line ??= row.line;
    return true;
  }
}

/**
 * Reads CSV or TSV in flat memory. A column's type depends on all of its cells, so the text is taken twice, in chunks
 * that may be cut anywhere: `survey`… `endSurvey`, then `read`… `end`. The survey gives every warning, and every
 * error about the text.
 */
export class CsvReader {
  private unseen = "";
  private pass: Pass | undefined;
  private table: TableSurvey | undefined;
  private columns: Column[] | undefined;

  constructor(private readonly options: CsvOptions) {}

  survey(chunk: string): void {
    this.unseen += chunk;
    if (this.pass || this.unseen.length > SAMPLE_CHARACTERS) this.surveyUnseen(false);
  }

  endSurvey(): void {
    const { layout, first, comments } = this.surveyUnseen(true);
    if (!this.table) throw new TamisError("input", "The input is empty: it has no header and no rows.");
    if (comments.count > 0) {
      const lines =
        comments.count === 1 ? "A line that starts with # is" : `${comments.count} lines that start with # are`;
      this.options.warn({ message: `${lines} skipped as a comment.`, line: comments.line });
    }
    this.columns = this.table.settle();
    this.options.typedTable?.describe(layout, layout.hasHeader ? first : undefined, this.columns);
    this.pass = new Pass(layout);
  }

  /** The records that this chunk completes; possibly none. */
  read(chunk: string): JsonObject[] {
    return this.records(chunk, false);
  }

  /** The last records. */
  end(): JsonObject[] {
    return this.records("", true);
  }

  private surveyUnseen(isLast: boolean): Pass {
    this.pass ??= new Pass(this.layoutOf(this.unseen.slice(0, SAMPLE_CHARACTERS), isLast));
    const { pass } = this;
    const slices = slicesOf(this.unseen);
    for (const [index, slice] of slices.entries()) {
      this.surveyRows(pass, pass.rows(slice, isLast && index === slices.length - 1));
    }
    this.unseen = "";
    return pass;
  }

  private surveyRows({ first, layout }: Pass, rows: Row[]): void {
    if (!first) return;
    this.table ??= new TableSurvey(first, layout, this.options.warn);
    for (const row of rows) this.table.add(row);
  }

  private layoutOf(sample: string, isWhole: boolean): Layout {
    for (const [pattern, message] of OTHER_FORMATS) {
      if (pattern.test(sample)) throw errorAt(message, sample, sample.search(/\S/));
    }
    return layoutOf(sample, isWhole, this.options);
  }

  private records(chunk: string, isLast: boolean): JsonObject[] {
    const { pass, columns } = this;
    if (!pass || !columns) throw new Error("A CsvReader reads only after endSurvey().");
    return pass.rows(chunk, isLast).map((row) => {
      const { cells, line } = row;
      if (cells.length !== this.table?.width) throw changed(line);
      const record: JsonObject = {};
      for (let index = 0; index < columns.length; index++) {
        const { name, type, shapes } = columns[index];
        if (type !== "text" && shapeOf(cells[index]) & ~shapes) throw changed(line);
        setMember(record, name, cellValue(cells[index], type));
      }
      if (this.options.typedTable) setOrigin(record, row);
      return record;
    });
  }
}

function changed(line: number): TamisError {
  return new TamisError("input", "The input changed while it was being read. Try again once it is complete.", { line });
}

/** The records of a CSV or TSV text, one object a row. */
export function readCsv(text: string, options: CsvOptions): Value {
  if (text.length > LIMITS.memory) throw tooLarge("Reading a table from one string");
  const reader = new CsvReader(options);
  reader.survey(text);
  reader.endSurvey();
  const records = slicesOf(text).flatMap((slice) => reader.read(slice));
  return records.concat(reader.end());
}
