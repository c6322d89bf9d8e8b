import { countsOf } from "../../value/counts.ts";
import { NUMERIC, shapeOf } from "./cells.ts";
import type { SampleRow } from "./rows.ts";

/** The most rows that a title and its notes may take. */
export const MAX_TITLE_ROWS = 30;

export const filled = (row: SampleRow): number => row.cells.filter((cell) => cell !== "").length;

/** A number, a date or a time. */
export const isFigure = (cell: string): boolean => (shapeOf(cell) & NUMERIC) !== 0 || /^\d[-\d/.:TZ ]*$/.test(cell);

/** Years head the columns of many a table. */
export function looksLikeNames({ cells }: SampleRow): boolean {
  return cells.every((cell) => !isFigure(cell) || /^(?:19|20)\d\d$/.test(cell));
}

/** Whether some column has a word in this row and only figures below it. */
export function standsOut(row: SampleRow, below: SampleRow[]): boolean {
  return row.cells.some((name, index) => {
    const cells = below.map((other) => other.cells[index]).filter(Boolean);
    return name !== "" && !isFigure(name) && cells.length > 0 && cells.every(isFigure);
  });
}

/** The most frequent width in the later half of the rows, where no title is. */
export function tableWidth(rows: SampleRow[]): number {
  const counts = countsOf(rows.slice(rows.length >> 1).map(({ cells }) => cells.length));
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** Whether a row could be a title, or a note such as `Exported by,Ann`, above a table this wide. */
function mayBeNote(row: SampleRow, width: number): boolean {
  if (row.cells.length !== width) return true;
  // `,total` is how pandas and R head an index and one column.
  return width === 2 ? row.cells[1] === "" : filled(row) <= 2;
}

/** The more the rows above look like a table of their own, the more it takes to skip them. */
function isHeaderBelowNotes(rows: SampleRow[], index: number): boolean {
  const row = rows[index];
  const above = rows.slice(0, index);
  const below = rows.slice(index + 1);
  const followsGap = row.line > rows[index - 1].line + 1;
  const hasContrast = standsOut(row, below);
  if (above.every((note) => note.cells.length === 1)) {
    // `Lee, Ann` below `name` is one column that lacks its quotes.
    return followsGap || hasContrast || (below.length > 0 && !row.text.includes(", "));
  }
  const fullest = Math.max(...above.map(filled));
  if (filled(row) <= fullest) return false;
  if (fullest === 1) return followsGap || hasContrast || (filled(row) > 2 && below.length > 0);
  if (above.every((note) => note.cells.length < row.cells.length))
    return hasContrast || (followsGap && below.length > 0);
  return [followsGap, hasContrast, filled(row) >= 2 * fullest].filter(Boolean).length >= 2;
}

/** Which of the first rows is the header. It is the very first, unless that is plainly a title. */
export function headerIndex(rows: SampleRow[]): number {
  const width = tableWidth(rows);
  for (let index = 1; index < Math.min(rows.length, MAX_TITLE_ROWS + 1); index++) {
    if (width === 1 || !mayBeNote(rows[index - 1], width)) break;
    const row = rows[index];
    const mayBeHeader = row.cells.length === width && filled(row) > 1 && looksLikeNames(row);
    if (mayBeHeader && isHeaderBelowNotes(rows, index)) return index;
  }
  return 0;
}
