/**
 * Turns a page's drawn text into lines. A PDF holds only pieces of text and their positions, in any order.
 * Pieces that touch become phrases. Columns of prose are set apart, so that each is read to its end.
 * Within a column, phrases on one baseline are a row, and a cell's further lines are put back into it.
 * A row's cells are joined by tabs, with empty cells kept, so that a value stays under its header.
 *
 * "Ann" at (50, 700), "Rome" at (300, 700), and "Name", "Age", "City" above them give "Name\tAge\tCity\nAnn\t\tRome".
 */
import { areNeighbours, type DrawnText, extend, gapBetween, type Phrase, phrasesOf, shareBaseline } from "./phrases.ts";

/** A row's cells, from left to right. */
type Row = Phrase[];

/** The widest distance between two lines of one cell, in font sizes. */
const LINE_SPACING = 1.4;
const PARAGRAPH_SPACING = 1.75;
/** A phrase at least this many font sizes wide may be a line of prose. */
const PROSE_WIDTH = 11;
/** The widest space in a justified line. */
const STRETCHED_SPACE = 2.5;
const MIN_COLUMN_LINES = 6;
const MIN_PROSE_SHARE = 0.6;

const isWide = ({ left, right, size }: Phrase): boolean => right - left >= PROSE_WIDTH * size;
const overlap = (a: Phrase, b: Phrase): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

/** Cuts a list into runs, between each two neighbours for which `isCut` holds. */
function cutWhere<Item>(items: Item[], isCut: (previous: Item, item: Item, index: number) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (index === 0 || isCut(items[index - 1], item, index)) runs.push([]);
    runs[runs.length - 1].push(item);
  }
  return runs;
}

const isAbove = (a: Phrase, b: Phrase): boolean => a.y < b.y && !shareBaseline(a, b);

/** Whether `next` starts beside a column of prose that `previous` has just drawn, and is prose too. */
function startsColumn(previous: Phrase[], next: Phrase[]): boolean {
  const [top] = next;
  const bottom = previous[previous.length - 1];
  const beside = previous.filter((phrase) => phrase.y >= top.y - top.size);
  const own = next.filter((phrase) => phrase.y <= bottom.y + top.size);
  const wideCount = (phrases: Phrase[]): number => phrases.filter(isWide).length;
  const isProse = (phrases: Phrase[]): boolean => wideCount(phrases) >= MIN_PROSE_SHARE * phrases.length;
  // A column with a table or a list of short lines in it is still one, if it has enough full lines.
  if (Math.min(wideCount(beside), wideCount(own)) >= 2 * MIN_COLUMN_LINES) return true;
  return wideCount(beside) >= MIN_COLUMN_LINES && isProse(beside) && isProse(own);
}

function columnsOf(phrases: Phrase[]): Phrase[][] {
  const descents = cutWhere(phrases, (previous, phrase) => isAbove(phrase, previous));
  return cutWhere(descents, startsColumn).map((column) => column.flat());
}

function rowsOf(phrases: Phrase[]): Row[] {
  const rows: Row[] = [];
  for (const phrase of phrases.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    if (row && shareBaseline(row[0], phrase)) row.push(phrase);
    else rows.push([phrase]);
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

/** Cuts the phrases into stacks: each is drawn right after the one above it. */
function stacksOf(phrases: Phrase[]): Phrase[][] {
  const isNextLine = (above: Phrase, phrase: Phrase): boolean =>
    isAbove(above, phrase) && overlap(above, phrase) > 0 && phrase.y - above.y <= LINE_SPACING * above.size;
  return cutWhere(phrases, (above, phrase) => !isNextLine(above, phrase));
}

/** A narrow cell breaks an address or a long code wherever it ends. */
const BROKEN_WORD = /^\S*@\S*$|\S-$|^(?=\S*\d)[^\s,;]{16,}$/;

/** Puts each cell of several lines on its first line, and gives the phrases that are left. */
function withWholeCells(phrases: Phrase[]): Phrase[] {
  const rowOf = new Map(rowsOf(phrases).flatMap((row) => row.map((phrase) => [phrase, row] as const)));
  return stacksOf(phrases).flatMap(([first, ...rest]) => {
    const row = rowOf.get(first) as Row;
    const place = row.indexOf(first);
    const neighbours = [row[place - 1], row[place + 1]].filter(Boolean);
    // In a table that is drawn column by column, the lines below are rows as full as this one.
    const isInCell = (line: Phrase): boolean =>
      (rowOf.get(line) as Row).length < row.length && neighbours.every((other) => overlap(other, line) <= 0);
    if (!rest.every(isInCell)) return [first, ...rest];
    let { text } = first;
    let above = first;
    for (const line of rest) {
      text += (BROKEN_WORD.test(above.text) && !line.text.includes("@") ? "" : " ") + line.text;
      above = line;
    }
    return [{ ...first, text }];
  });
}

/** Joins what is one phrase, though its parts were not drawn one after another. */
function withNeighboursJoined(row: Row): Row {
  const cells: Row = [];
  for (const phrase of row) {
    const last = cells.at(-1);
    if (last && areNeighbours(last, phrase)) extend(last, phrase);
    else cells.push(phrase);
  }
  return cells;
}

const isFullLine = (row: Row | undefined): boolean => row?.length === 1 && isWide(row[0]);

/** Justified prose has spaces as wide as the gaps between cells, but it ends where a full line next to it does. */
function withJustifiedLinesJoined(rows: Row[]): Row[] {
  for (const [index, row] of rows.entries()) {
    const [first, ...rest] = row;
    const { right, y, size } = row[row.length - 1];
    const endsAlike = ([line]: Row): boolean =>
      Math.abs(line.right - right) < 0.1 * size && Math.abs(line.y - y) <= LINE_SPACING * size;
    if (![rows[index - 1], rows[index + 1]].filter(isFullLine).some(endsAlike)) continue;
    if (rest.some((phrase, place) => gapBetween(row[place], phrase) > STRETCHED_SPACE)) continue;
    for (const phrase of rest) extend(first, phrase, true);
    rows[index] = [first];
  }
  return rows;
}

/** A row's texts, with an empty one for each column of `widest` that it skips. */
function alignedCells(row: Row, widest: Row): string[] {
  const texts: string[] = [];
  for (const [index, cell] of row.entries()) {
    const lastPossible = widest.length - (row.length - index);
    while (
      texts.length < lastPossible &&
      overlap(cell, widest[texts.length + 1]) > overlap(cell, widest[texts.length])
    ) {
      texts.push("");
    }
    texts.push(cell.text);
  }
  return texts;
}

function continuesBlock(rows: Row[], index: number): boolean {
  const [above, row] = [rows[index - 1], rows[index]];
  const hasCells = (offset: number): boolean => rows[index + offset]?.length > 1;
  if (hasCells(-1) && hasCells(0)) return true;
  // A row of a table may have a single filled cell.
  if (hasCells(-1) && hasCells(1) && !isFullLine(row)) return true;
  if (hasCells(-2) && hasCells(0) && !isFullLine(above)) return true;
  return row[0].y - above[0].y <= PARAGRAPH_SPACING * Math.min(row[0].size, above[0].size);
}

/** Cuts the rows into tables and paragraphs. */
function blocksOf(rows: Row[]): Row[][] {
  return cutWhere(rows, (_above, _row, index) => !continuesBlock(rows, index));
}

function blockText(rows: Row[]): string {
  const widest = rows.reduce((most, row) => (row.length > most.length ? row : most));
  const cellsOf = (row: Row): string[] => (isFullLine(row) ? [row[0].text] : alignedCells(row, widest));
  return rows.map((row) => cellsOf(row).join("\t")).join("\n");
}

/** A page's text, with no final line break. */
export function pageText(page: readonly DrawnText[]): string {
  const columns = phrasesOf(page).flatMap(columnsOf);
  const lines = columns.map((column) => rowsOf(withWholeCells(column)).map(withNeighboursJoined));
  return lines.map(withJustifiedLinesJoined).flatMap(blocksOf).map(blockText).join("\n\n");
}
