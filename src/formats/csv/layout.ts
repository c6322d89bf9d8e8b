import { TamisError, type Warn } from "../../value/errors.ts";
import { NUMERIC, shapeOf } from "./cells.ts";
import { type Comments, findComments } from "./comments.ts";
import { headerIndex, tableWidth } from "./header.ts";
import { isFilled, type Row, RowSplitter } from "./rows.ts";
import { type TableOptions, type TableStart, tableStart } from "./table-start.ts";

export type CsvFormat = "csv" | "tsv";

export interface LayoutOptions extends TableOptions {
  format: CsvFormat;
}

/** What the start of the input tells about all of it. */
export interface Layout extends TableStart {
  separator: string;
  /** Whether a first line such as `sep=;` names the separator. */
  declaresSeparator: boolean;
  lineEnd: string;
  comments: Comments;
  /** The table starts with the first row from this line on. */
  firstLine: number;
  /** How many more cells the rows have than the header, through a separator at the end of the line. */
  surplus: -1 | 0 | 1;
  /** Whether the table stands in a Markdown code fence, as a model's reply does. */
  isFenced: boolean;
}

/** The layout is decided on this many characters, so that it doesn't depend on how the input was cut. */
export const SAMPLE_CHARACTERS = 1 << 20;
export const SAMPLE_ROWS = 100;
/** With the rows that may be comments, of which an instrument's export can have hundreds. */
const MAX_SAMPLE_ROWS = 2000;

/** Of two that fit alike the earlier is taken, as it is the rarer inside a cell. */
const SEPARATORS = new Map([
  ["\t", "tab"],
  [";", "semicolon"],
  [",", "comma"],
  ["|", "vertical bar"],
]);

/** Excel's way to declare the separator. Saving the file again pads the line with separators. */
const SEP_LINE = /^"?sep=([^\p{L}\p{N}\p{Cs}\r\n"%\u{10000}-\u{10ffff}])"?[,;\t ]*(?:[\r\n]|$)/iu;
const FENCE = /^\s*```/;
const SEP_ADVICE = "To choose the separator, start the file with a line such as sep=;";

export const separatorName = (separator: string): string => SEPARATORS.get(separator) ?? "separator";

/** The start of the input, read with one separator. */
interface Reading {
  separator: string;
  /** Without the comments. */
  rows: Row[];
  comments: Comments;
  header: number;
  width: number;
  /** The share of the rows that are as wide as the header. */
  fit: number;
}

/** The first rows, up to one that can't be read: the first pass reports that one. */
function firstRows(sample: string, separator: string, isWhole: boolean): { rows: Row[]; unreadable: number } {
  const splitter = new RowSplitter(separator);
  const rows: Row[] = [];
  splitter.feed(sample);
  let counted = 0;
  try {
    while (counted < SAMPLE_ROWS && rows.length < MAX_SAMPLE_ROWS && splitter.hasText) {
      const [row] = splitter.take(true, 1).filter(isFilled);
      if (!row) continue;
      rows.push(row);
      if (!row.text.startsWith("#")) counted++;
    }
  } catch (error) {
    if (error instanceof TamisError) return { rows, unreadable: 1 };
    throw error;
  }
  if (!isWhole && rows.length > 1) rows.pop();
  return { rows, unreadable: 0 };
}

/** Where the first row is said to be a record, only a row that is too narrow to be one is a title. */
function firstRecordIndex(rows: Row[]): number {
  const width = tableWidth(rows);
  const index = rows.findIndex(({ cells }) => cells.length !== 1);
  return index > 0 && rows[index].cells.length === width ? index : 0;
}

function readWith(sample: string, separator: string, isWhole: boolean, mayHaveHeader: boolean): Reading {
  const { rows: all, unreadable } = firstRows(sample, separator, isWhole);
  const isFenced = FENCE.test(sample);
  if (isFenced || SEP_LINE.test(sample)) all.shift();
  if (isFenced && FENCE.test(all.at(-1)?.text ?? "")) all.pop();
  const { rows, comments } = findComments(all, mayHaveHeader);
  if (rows.length === 0) return { separator, rows, comments, header: 0, width: 0, fit: 0 };
  const header = mayHaveHeader ? headerIndex(rows) : firstRecordIndex(rows);
  const width = rows[header].cells.length;
  const fitting = rows.slice(header).filter((row) => row.cells.length === width);
  return { separator, rows, comments, header, width, fit: fitting.length / (all.length + unreadable) };
}

function chooseReading(sample: string, isWhole: boolean, { format, header = true, warn }: LayoutOptions): Reading {
  const declared = SEP_LINE.exec(sample)?.[1];
  if (declared) return readWith(sample, declared, isWhole, header);
  const usual = format === "tsv" ? "\t" : ",";
  const readings = new Map([...SEPARATORS.keys()].map((mark) => [mark, readWith(sample, mark, isWhole, header)]));
  const fallback = readings.get(usual) as Reading;
  if (format === "tsv" && fallback.width > 1) return fallback;
  // Below a title, most rows have to agree: one column of text holds a semicolon here and there.
  const [best, second] = [...readings.values()]
    .filter(({ separator, width, header, fit }) => width > 1 && (header === 0 || separator === usual || fit >= 0.5))
    .sort((a, b) => b.fit - a.fit || Number(b.separator === "\t") - Number(a.separator === "\t") || b.width - a.width);
  if (best) {
    const name = separatorName(best.separator);
    if (format === "tsv" && best.fit < 1 && best.header === 0) return fallback;
    if (format === "tsv") warn({ message: `The header has no tab, so cells are split at each ${name}. ${SEP_ADVICE}` });
    else if (second?.fit === best.fit) {
      warn({
        message: `Cells are split at each ${name}, but a ${separatorName(second.separator)} fits too. ${SEP_ADVICE}`,
      });
    }
    return best;
  }
  const values = fallback.rows.slice(1);
  if (values.some((row) => row.cells.length > 1) && values.every((row) => shapeOf(row.text) & NUMERIC)) {
    warn({ message: `The header has one cell, so the commas below it are read as part of numbers. ${SEP_ADVICE}` });
    return readings.get(";") as Reading;
  }
  return fallback;
}

/** Some programs end every line with a separator except the header, or the header alone. */
function surplusOf({ cells }: Row, rows: Row[], warn: Warn): Layout["surplus"] {
  if (rows.length === 0) return 0;
  if (cells.at(-1) === "" && rows.every((row) => row.cells.length === cells.length - 1)) return -1;
  if (!rows.every((row) => row.cells.length === cells.length + 1 && row.cells.at(-1) === "")) return 0;
  warn({ message: "Each row ends in a separator that the header lacks, which is ignored.", line: rows[0].line });
  return 1;
}

/** A line break inside a quoted cell may differ from the rows'. */
function lineEndAfter(row: Row | undefined, sample: string): string {
  const end = row ? sample.indexOf(row.text) + row.text.length : 0;
  return sample.startsWith("\r\n", end) ? "\r\n" : "\n";
}

/**
 * Finds the separator and the header.
 * @param isWhole Whether the sample is all of the input.
 */
export function layoutOf(sample: string, isWhole: boolean, options: LayoutOptions): Layout {
  const { separator, rows, comments, header: index } = chooseReading(sample, isWhole, options);
  const header = rows.at(index);
  const marks = {
    separator,
    comments,
    declaresSeparator: SEP_LINE.test(sample),
    lineEnd: lineEndAfter(header, sample),
    isFenced: FENCE.test(sample),
  };
  if (!header) return { ...marks, hasHeader: true, isInDoubt: false, firstLine: 1, surplus: 0 };
  const start = tableStart(rows, index, { ...options, unit: "line" });
  const surplus = start.hasHeader ? surplusOf(header, rows.slice(index + 1), options.warn) : 0;
  return { ...marks, ...start, firstLine: header.line, surplus };
}
