/**
 * Turns a page's drawn text into lines. A PDF holds only pieces of text and their positions, in any order.
 * Pieces that touch become phrases. Columns of prose are set apart, so that each is read to its end.
 * Within a column, phrases on one baseline are a row, and a cell's further lines are put back into it.
 * A row's cells are joined by tabs, with empty cells kept, so that a value stays under its header.
 *
 * "Ann" at (50, 700), "Rome" at (300, 700), and "Name", "Age", "City" above them give "Name\tAge\tCity\nAnn\t\tRome".
 */
import { areNeighbours, type DrawnText, extend, type Phrase, phrasesOf, shareBaseline } from "./phrases.ts";

/** A row's cells, from left to right. */
type Row = Phrase[];

/** The widest distance between two lines of one cell, in font sizes. */
const LINE_SPACING = 1.4;
const PARAGRAPH_SPACING = 1.75;
/** A phrase at least this many font sizes wide may be a line of prose. */
const PROSE_WIDTH = 11;
const MIN_COLUMN_LINES = 6;
const MIN_PROSE_SHARE = 0.6;

const isWide = ({ left, right, size }: Phrase): boolean => right - left >= PROSE_WIDTH * size;
const overlap = (a: Phrase, b: Phrase): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

/** Cuts the phrases wherever the drawing goes back up the page. */
function descents(phrases: Phrase[]): Phrase[][] {
  const runs: Phrase[][] = [];
  for (const [index, phrase] of phrases.entries()) {
    const previous = phrases[index - 1];
    if (!previous || (phrase.y < previous.y && !shareBaseline(phrase, previous))) runs.push([]);
    runs[runs.length - 1].push(phrase);
  }
  return runs;
}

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
  const columns: Phrase[][][] = [];
  const runs = descents(phrases);
  for (const [index, run] of runs.entries()) {
    if (index === 0 || startsColumn(runs[index - 1], run)) columns.push([]);
    columns[columns.length - 1].push(run);
  }
  return columns.map((column) => column.flat());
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
  const stacks: Phrase[][] = [];
  for (const [index, phrase] of phrases.entries()) {
    const above = phrases[index - 1];
    const isBelow = above && phrase.y > above.y && !shareBaseline(above, phrase) && overlap(above, phrase) > 0;
    if (!isBelow || phrase.y - above.y > LINE_SPACING * above.size) stacks.push([]);
    stacks[stacks.length - 1].push(phrase);
  }
  return stacks;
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
    if (last && areNeighbours(last, phrase)) extend(last, phrase, overlap(last, phrase) > last.size);
    else cells.push(phrase);
  }
  return cells;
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

/** Cuts the rows into tables and paragraphs. */
function blocksOf(rows: Row[]): Row[][] {
  const blocks: Row[][] = [];
  for (const [index, row] of rows.entries()) {
    const above = rows[index - 1];
    const isInTable = above?.length > 1 && row.length > 1;
    const isClose = above && row[0].y - above[0].y <= PARAGRAPH_SPACING * Math.min(row[0].size, above[0].size);
    // A row may have a single filled cell.
    const isSparseRow =
      above?.length > 1 !== row.length > 1 && rows[index - 2]?.length > 1 && rows[index + 1]?.length > 1;
    if (!isInTable && !isClose && !(isSparseRow && !isWide(row.length > 1 ? above[0] : row[0]))) blocks.push([]);
    blocks[blocks.length - 1].push(row);
  }
  return blocks;
}

function blockText(rows: Row[]): string {
  const widest = rows.reduce((most, row) => (row.length > most.length ? row : most));
  const cellsOf = (row: Row): string[] =>
    row.length === 1 && isWide(row[0]) ? [row[0].text] : alignedCells(row, widest);
  return rows.map((row) => cellsOf(row).join("\t")).join("\n");
}

/** A page's text, with no final line break. */
export function pageText(page: readonly DrawnText[]): string {
  const columns = phrasesOf(page).flatMap(columnsOf);
  const blocks = columns.flatMap((column) => blocksOf(rowsOf(withWholeCells(column)).map(withNeighboursJoined)));
  return blocks.map(blockText).join("\n\n");
}
