import { TamisError } from "../../value/errors.ts";
import { errorAt } from "../../value/excerpt.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import { collect } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import { type Layout, type LayoutOptions, layoutOf, SAMPLE_CHARACTERS } from "./layout.ts";
import { Pass } from "./pass.ts";
import { RecordReader, type SurveyedTable } from "./record-reader.ts";
import type { Row } from "./rows.ts";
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

/**
 * The first of two passes over CSV or TSV, since a column's type depends on all of its cells. It takes chunks that may
 * be cut anywhere, in flat memory, and gives every warning and every error about the text.
 */
export class CsvSurvey {
  private unseen = "";
  private pass: Pass | undefined;
  private table: TableSurvey | undefined;

  constructor(
    private readonly options: LayoutOptions,
    private readonly shared?: SharedWork,
  ) {}

  push(chunk: string): void {
    this.unseen += chunk;
    if (this.pass || this.unseen.length > SAMPLE_CHARACTERS) this.surveyUnseen(false);
  }

  end(): SurveyedTable {
    const { layout, first, comments } = this.surveyUnseen(true);
    if (!this.table) throw new TamisError("input", "The input is empty: it has no header and no rows.");
    if (comments.count > 0) {
      const lines =
        comments.count === 1 ? "A line that starts with # is" : `${comments.count} lines that start with # are`;
      this.options.warn({ message: `${lines} skipped as a comment.`, line: comments.line });
    }
    return { layout, header: layout.hasHeader ? first : undefined, columns: this.table.settle() };
  }

  private surveyUnseen(isLast: boolean): Pass {
    this.pass ??= new Pass(this.layoutOf(this.unseen.slice(0, SAMPLE_CHARACTERS), isLast));
    const { pass } = this;
    const slices = slicesOf(this.unseen);
    for (const [index, slice] of slices.entries()) {
      pass.splitter.feed(slice);
      const read = (): void => this.surveyRows(pass, pass.rows(isLast && index === slices.length - 1));
      if (this.table && !isLast) pass.readOrSkip(this.shared, this.table, read);
      else read();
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
}

/** The records of a CSV or TSV text, one object a row. */
export function readCsv(text: string, options: CsvOptions): Value {
  if (text.length > LIMITS.memory) throw tooLarge("Reading a table from one string");
  const survey = new CsvSurvey(options);
  survey.push(text);
  const table = survey.end();
  return collect("Reading a table", (sink) => {
    const reader = new RecordReader(table, sink, options);
    for (const slice of slicesOf(text)) reader.push(slice);
    reader.end();
  });
}
