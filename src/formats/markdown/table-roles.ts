/** Tells what a table's rows are for. Protection goes by a column's heading, so the heading has to end up on top. */
import { type Cell, isFilled, isVisible, type Paragraph } from "./blocks.ts";
import { isOwn, type Placed } from "./grid.ts";
import { plainText } from "./inline.ts";

const MAX_LABEL_CHARACTERS = 100;
const MAX_LABEL_PARAGRAPHS = 3;
const MAX_VALUE_PARAGRAPHS = 8;
const MAX_HEADER_ROWS = 3;

const ownCells = (row: Placed[]): Cell[] => row.filter(isOwn).map(({ cell }) => cell);

/** The text of a cell that is short enough to be a label. */
function labelIn({ blocks }: Cell): string | undefined {
  if (blocks.length > MAX_LABEL_PARAGRAPHS || blocks.some(({ kind }) => kind === "table")) return undefined;
  const text = (blocks as Paragraph[]).map(({ runs }) => plainText(runs)).join(" ");
  return text.length <= MAX_LABEL_CHARACTERS ? text.trim() : undefined;
}

const isShort = (cell: Cell): boolean => labelIn(cell) !== undefined;
const isWords = (cell: Cell): boolean => /^\p{L}[^@\d]*$/u.test(labelIn(cell) ?? "");

/** Whether it is declared a heading, or is bold throughout. */
function standsOut({ blocks, isHeading }: Cell): boolean {
  const isBold = ({ runs }: Paragraph): boolean => runs.every((run) => run.isBold || !isVisible(run));
  return isHeading || (blocks.length > 0 && blocks.every((block) => block.kind === "paragraph" && isBold(block)));
}

/** Whether it holds a part of a page, and not one value. */
export function holdsSection({ blocks }: Cell): boolean {
  return blocks.length > MAX_VALUE_PARAGRAPHS || blocks.some((block) => block.kind === "table" || block.heading);
}

/** Whether the table only arranges a page, as those of mail do. */
export function isLayout(rows: Placed[][], width: number): boolean {
  const first = ownCells(rows[0]);
  const hasSections = rows.some((row) => ownCells(row).some(holdsSection));
  if (rows.length === 1) return width === 1 || !first.every(isShort) || hasSections;
  if (first.every((cell) => cell.isHeading && isShort(cell))) return false;
  if (width > 1) return hasSections && (first.length === 1 || !first.every(isShort));
  const isHeading = /^[\p{L}\p{M}-]+(?: [\p{L}\p{M}-]+){0,2}$/u.test(labelIn(first[0]) ?? "");
  return hasSections || !isHeading || !rows.every((row) => ownCells(row).every(isShort));
}

/** Whether a row's only text is in its first cell, which is merged with others or stands over a row of words. */
export function isTitle(rows: Placed[][], at: number, columns: number[]): boolean {
  const filled = rows[at].filter(({ cell }) => isFilled(cell));
  if (filled.length !== 1 || filled[0].start !== columns[0]) return false;
  const below = ownCells(rows[at + 1] ?? []);
  return filled[0].end > columns[1] || (at + 2 < rows.length && below.length > 1 && below.every(isWords));
}

function isHeaderBy(isMarked: (cell: Cell) => boolean, row: Placed[]): boolean {
  const cells = ownCells(row);
  return cells.length > 1 && cells.every((cell) => isMarked(cell) && isWords(cell));
}

const isDeclared = (cell: Cell): boolean => cell.isHeading;

/** Parts a table where a new header follows its records, with any title above that header. */
export function splitAtHeaders(rows: Placed[][], columns: number[]): Placed[][][] {
  const parts: Placed[][][] = [];
  let start = 0;
  for (let at = 1; at < rows.length - 1; at++) {
    const end = isTitle(rows, at - 1, columns) ? at - 1 : at;
    // A record may be bold too, so that counts only under a title or a first row that is merged.
    const followsTitle = end < at || (at === 1 && rows[0].length < rows[1].length);
    if (!isHeaderBy(followsTitle ? standsOut : isDeclared, rows[at]) || ownCells(rows[at + 1]).every(standsOut))
      continue;
    if (end === start || ownCells(rows[end - 1]).every(standsOut)) continue;
    parts.push(rows.slice(start, end));
    start = end;
  }
  return [...parts, rows.slice(start)];
}

/** Whether each cell of a row stands under a heading over several columns, or under none. */
function subdivides(row: Placed[], above: Placed[]): boolean {
  const own = row.filter(isOwn);
  const headings = above.filter(({ cell }) => isFilled(cell));
  let next = 0;
  const headingOver = ({ start }: Placed): Placed | undefined => {
    while (next < headings.length && headings[next].end <= start) next++;
    return headings[next]?.start <= start ? headings[next] : undefined;
  };
  const groups = Map.groupBy(own, headingOver);
  groups.delete(undefined);
  return groups.size > 0 && groups.values().every((cells) => cells.length > 1);
}

/** How many rows the header takes. */
export function headerHeight(rows: Placed[][]): number {
  const isMarked = (row: Placed[]): boolean => ownCells(row).every(standsOut);
  const hasPlainRecords = !rows.every(isMarked);
  const continuesHeader = (at: number): boolean => {
    const [above, row] = [rows[at - 1], rows[at]];
    const areBothMarked = hasPlainRecords && isMarked(above) && isMarked(row);
    if (!subdivides(row, above)) return areBothMarked && isHeaderBy(isDeclared, row);
    return areBothMarked
      ? ownCells(row).every(isShort)
      : isMarked(above) === isMarked(row) && ownCells(row).every(isWords);
  };
  let height = 1;
  while (height < Math.min(MAX_HEADER_ROWS, rows.length - 1) && continuesHeader(height)) height++;
  return height;
}

export const isLabel = (cell: Cell): boolean =>
  isShort(cell) && (standsOut(cell) || /[:：]$/.test(labelIn(cell) ?? ""));

/** Of a table with two columns, whether its first row is a header, or a label with its value, or may be either. */
export function roleOfFirstRow(rows: Placed[][]): "header" | "pair" | undefined {
  const [first, second] = ownCells(rows[0]);
  if (!second) return undefined;
  if (standsOut(first) && standsOut(second)) return "header";
  const differInCase = /^\p{Lu}/u.test(labelIn(first) ?? "") && /^\p{Ll}+$/u.test(labelIn(second) ?? "");
  const isPair = (row: Placed[]): boolean => row.length <= 2 && (!isFilled(row[0].cell) || isShort(row[0].cell));
  return (isLabel(first) || (rows.length === 1 && differInCase)) && rows.every(isPair) ? "pair" : undefined;
}

/** For a form that has labels and values side by side, one row for each pair. */
export function pairsOfForm(rows: Placed[][]): Cell[][] | undefined {
  const cells = rows.map((row) => row.filter(({ above }) => above === 0).map(({ cell }) => cell));
  const fits = (cell: Cell, index: number): boolean => !isFilled(cell) || isLabel(cell) === (index % 2 === 0);
  const hasTwoPairs = (row: Cell[]): boolean => row.length > 3 && isFilled(row[2]);
  if (!cells.some(hasTwoPairs) || !cells.every((row) => row.every(fits))) return undefined;
  const single = (cell: Cell): Cell => ({ ...cell, columns: 1, rows: 1 });
  return cells.flatMap((row) => row.flatMap((_, at) => (at % 2 === 0 ? [row.slice(at, at + 2).map(single)] : [])));
}
