import type { Warn } from "../../value/errors.ts";
import { roleOfFirstRow } from "./first-row.ts";
import type { SampleRow } from "./rows.ts";

export interface TableOptions {
  /** `false` says that the first row is a record. */
  header?: boolean;
  warn: Warn;
}

interface StartOptions extends TableOptions {
  /** What a message counts in. */
  unit: "line" | "row";
  /** Whether the file itself says that the first row is a header. */
  isDeclared?: boolean;
}

export interface TableStart {
  hasHeader: boolean;
  /** Whether a warning has said that the header may be a record. */
  isInDoubt: boolean;
}

export const HEADER_IN_DOUBT =
  "The first row is the header, but it looks like data. If it is, add a header or use --no-header.";
const NO_HEADER =
  "The first row looks like the others, so it is a record, and the columns are named column1, column2 and so on. " +
  "Add a header: rules and protection go by its names.";

/**
 * Decides whether a table's first row is its header, and warns of what is skipped or guessed.
 * @param index Which of the rows is the first. Those above it are its title.
 */
export function tableStart(
  rows: SampleRow[],
  index: number,
  { header = true, isDeclared, unit, warn }: StartOptions,
): TableStart {
  const { line } = rows[index];
  const likelyRole = isDeclared ? "header" : roleOfFirstRow(rows[index], rows.slice(index + 1));
  const role = header ? likelyRole : "record";
  const hasHeader = role !== "record";
  if (index > 0) {
    const start = `${hasHeader ? "The header is" : "The table starts"} on ${unit} ${line}`;
    const skipped = index === 1 ? "The row above it is" : `The ${index} rows above it are`;
    warn({ message: `${start}. ${skipped} skipped as a title.`, line: rows[0].line });
  }
  if (header && role !== "header") warn({ message: hasHeader ? HEADER_IN_DOUBT : NO_HEADER, line });
  return { hasHeader, isInDoubt: role === "unsure" };
}
