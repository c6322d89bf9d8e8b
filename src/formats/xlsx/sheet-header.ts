/**
 * Finds a sheet's title and header as a CSV's are found. Merged cells can also give it a header of several rows:
 *
 *   | Id | Contact       |
 *   |    | email | phone |      names the columns "Id", "Contact email" and "Contact phone"
 */
import { filled, headerIndex, looksLikeNames, MAX_TITLE_ROWS, standsOut } from "../csv/header.ts";
import { SAMPLE_ROWS } from "../csv/layout.ts";
import type { SampleRow } from "../csv/rows.ts";
import { type TableOptions, type TableStart, tableStart } from "../csv/table-start.ts";
import type { Grid, GridColumn, GridRow } from "./grid.ts";
import { MergedRows } from "./merged-rows.ts";
import type { Range } from "./references.ts";

export interface SheetHeader extends TableStart {
  line: number;
  /** How many rows with values come before the first record. */
  rowsAbove: number;
  /** Each is blank where the sheet has no header. */
  names: Map<GridColumn, string>;
}

export interface SheetRanges {
  merged: Range[];
  /** Each starts with a header, by the file's own word. */
  tables: Range[];
}

const MAX_HEADER_ROWS = 4;
/** The first rows are held as text, and a column's name is short. */
const MAX_SAMPLE_CHARS = 4 * 1024 * 1024;

/** The first rows as a CSV would have them, with only the columns that they use. */
function sampleOf(grid: Grid, merged: Range[]): { rows: SampleRow[]; columns: GridColumn[] } {
  const first: GridRow[] = [];
  let chars = 0;
  for (const { rows, size } of grid.blocks()) {
    first.push(...rows.slice(0, SAMPLE_ROWS - first.length));
    chars += size;
    if (first.length === SAMPLE_ROWS || chars > MAX_SAMPLE_CHARS) break;
  }
  const mergedRows = new MergedRows(grid, merged, 0);
  for (const row of first) mergedRows.fill(row);
  const isUsed = ({ slot }: GridColumn): boolean => first.some(({ cells }) => cells[slot] != null);
  const columns = grid.columns.filter(isUsed).sort((a, b) => a.index - b.index);
  const rows = first.map(({ line, cells }) => {
    const texts = columns.map(({ slot }) => String(cells[slot] ?? "").trim());
    return { line, cells: texts, text: texts.join("\t") };
  });
  return { rows, columns };
}

/** Whether a row of the header heads groups of columns, whose names are in the next. */
function continuesBelow([row, next, ...below]: SampleRow[], merged: Range[]): boolean {
  if (next?.line !== row.line + 1 || !looksLikeNames(next)) return false;
  const ranges = merged.filter(({ top, bottom }) => top <= row.line && bottom >= row.line);
  const hasGroup = ranges.some(({ left, right, bottom }) => right > left && bottom === row.line);
  const reachesDown = ranges.some(({ bottom }) => bottom > row.line);
  return hasGroup && (reachesDown || standsOut(next, below));
}

/** A row's cells, with that of a merged one in each of its columns. */
function spread({ line, cells }: SampleRow, columns: GridColumn[], merged: Range[]): string[] {
  const rights = new Map(merged.filter(({ top }) => top === line).map(({ left, right }) => [left, right]));
  let group = { name: "", right: -1 };
  return columns.map(({ index }, at) => {
    if (index > group.right) group = { name: cells[at], right: rights.get(index) ?? index };
    return cells[at] || group.name;
  });
}

function joinedHeader(rows: SampleRow[], columns: GridColumn[], merged: Range[]): SampleRow {
  if (rows.length === 1) return rows[0];
  const levels = rows.map((row) => spread(row, columns, merged));
  const cells = columns.map((_, at) => [...new Set(levels.map((level) => level[at]))].filter(Boolean).join(" "));
  return { line: rows[0].line, cells, text: cells.join("\t") };
}

/** The first header that the file declares, unless what is above it may be a table too. */
function declaredIndex(rows: SampleRow[], tables: Range[]): number | undefined {
  const index = rows.findIndex(({ line }) => tables.some(({ top }) => top === line));
  if (index < 0 || index > MAX_TITLE_ROWS) return undefined;
  return rows.slice(0, index).every((row) => filled(row) < filled(rows[index])) ? index : undefined;
}

/** Takes a sheet that has rows. */
export function findHeader(grid: Grid, { merged, tables }: SheetRanges, options: TableOptions): SheetHeader {
  const { rows, columns } = sampleOf(grid, merged);
  const { header: mayHaveHeader = true } = options;
  const declared = declaredIndex(rows, tables);
  const index = mayHaveHeader ? (declared ?? headerIndex(rows)) : 0;
  let height = 1;
  while (mayHaveHeader && height < MAX_HEADER_ROWS && continuesBelow(rows.slice(index + height - 1), merged)) height++;
  const header = joinedHeader(rows.slice(index, index + height), columns, merged);
  const isDeclared = declared !== undefined;
  const start = tableStart(rows.toSpliced(index, height, header), index, { ...options, isDeclared, unit: "row" });
  return {
    ...start,
    line: header.line,
    rowsAbove: index + (start.hasHeader ? height : 0),
    names: new Map(columns.map((column, at) => [column, start.hasHeader ? header.cells[at] : ""])),
  };
}
