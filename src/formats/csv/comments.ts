/**
 * Tells comments from rows that start with `#`. A line is a comment only where it can't be data: it has another width
 * than the table, or it stands above the header and is no header itself.
 *
 *   # source: meter 7, hourly    a comment, though it has two cells
 *   #,title                      the header
 *   #101,Login fails             a record
 *   # checked in May             a comment, since it has one cell
 */
import { roleOfFirstRow, USUAL_NAME } from "./first-row.ts";
import { looksLikeNames, standsOut, tableWidth } from "./header.ts";
import type { SampleRow } from "./rows.ts";

/** What the start of the input tells about its comments. */
export interface Comments {
  lines: number[];
  /** Whether records start with `#`, so that `#fff,white,x` is one of them with a cell too many. */
  hasHashCells: boolean;
}

/** A `#` that is set apart, or that words follow. `# of items` is a column's name. */
export const OPENS_COMMENT = /^#(?:#| +(?!of\b)[^\s,;|]|\p{L}+[: ])/u;
/** `#101`, `#N/A`, and `#` as a whole cell. */
const OPENS_VALUE = /^#(?:\d|N\/A|[A-Z/0]+[!?]| *[,;|\t])/;
/** `# source: meter 7` */
const LABEL = /^#+ *[\p{L}\p{N} _-]+: /u;
const ACCOUNT_NAME = /^(?:user|login|password|pin|secret|token)$/i;
const COMPARED_ROWS = 20;

const isOneLine = ({ text }: SampleRow): boolean => !/[\r\n]/.test(text);

/** Whether a row that is not the table's first is a comment. */
export function isCommentAmongRows(row: SampleRow, width: number, { hasHashCells }: Comments): boolean {
  const { text, cells } = row;
  if (cells.length === width || !text.startsWith("#") || !isOneLine(row)) return false;
  return text.startsWith("# ") || (!hasHashCells && !OPENS_VALUE.test(text));
}

/** A separator may end the header's line alone, or every line but that. */
function headerWidthTest(rows: SampleRow[], width: number): (row: SampleRow) => boolean {
  const endInSeparator = width > 2 && rows.every(({ cells }) => cells.length !== width || cells.at(-1) === "");
  return ({ cells }) => {
    if (cells.length === width + 1) return cells.at(-1) === "";
    return cells.length === width || (cells.length === width - 1 && endInSeparator);
  };
}

function hasUsualName({ cells }: SampleRow): boolean {
  return cells
    .map((cell) => cell.replace(/^#+ */, ""))
    .some((name) => USUAL_NAME.test(name) || ACCOUNT_NAME.test(name));
}

/** Whether a row that could be the header by its width is a comment on the table below it. */
function isCommentAbove(row: SampleRow, [next, ...below]: SampleRow[], mayHaveHeader: boolean): boolean {
  if (!next) return false;
  if (LABEL.test(row.text) && !next.text.startsWith("# ")) return true;
  if (!mayHaveHeader || !looksLikeNames(next) || roleOfFirstRow(next, below) === "record") return false;
  if (hasUsualName(next) !== hasUsualName(row)) return hasUsualName(next);
  const hasSentence = row.cells.some((cell) => /\p{L} \S+ \S/u.test(cell));
  const hasProseComma = row.text.includes(", ") && !next.text.includes(", ");
  return hasSentence || hasProseComma || standsOut(next, below);
}

/** Takes the comments out of the first rows. */
export function findComments<Row extends SampleRow>(
  all: Row[],
  mayHaveHeader: boolean,
): { rows: Row[]; comments: Comments } {
  const comments: Comments = { lines: [], hasHashCells: false };
  if (!all.some(({ text }) => text.startsWith("#"))) return { rows: all, comments };
  const unmarked = all.filter(({ text }) => !text.startsWith("#") || OPENS_VALUE.test(text));
  const width = tableWidth(unmarked.length > 0 ? unmarked : all);
  const fits = headerWidthTest(unmarked, width);
  const isPlainRow = (row: Row): boolean => fits(row) && !(OPENS_COMMENT.test(row.text) && isOneLine(row));
  const start = all.findIndex(isPlainRow);
  if (start < 0) return { rows: all, comments };

  const below = all.slice(start + 1);
  comments.hasHashCells = below.some((row) => row.text.startsWith("#") && isPlainRow(row));
  const kept = new Set([all[start], ...below.filter((row) => !isCommentAmongRows(row, width, comments))]);
  const table = [...kept].slice(0, COMPARED_ROWS);
  // From the bottom up, so that each is compared with the table that would be left.
  for (const row of all.slice(0, start).reverse()) {
    const isComment = fits(row) ? isCommentAbove(row, table, mayHaveHeader) : isCommentAmongRows(row, width, comments);
    if (isComment) continue;
    kept.add(row);
    if (fits(row)) table.unshift(row);
    table.splice(COMPARED_ROWS);
  }
  comments.lines = all.filter((row) => !kept.has(row)).map(({ line }) => line);
  return { rows: all.filter((row) => kept.has(row)), comments };
}
