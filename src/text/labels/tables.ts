import { isRule } from "../margins.ts";
import { eachMatch } from "../patterns.ts";
import type { Span } from "../spans.ts";
import type { Label } from "./label.ts";
import type { Line } from "./lines.ts";
import { isBlank, lineAfter, lineFrom } from "./lines.ts";
import type { LabelSearch } from "./search.ts";
import { labelWith } from "./search.ts";
import { labelNamedBy } from "./siblings.ts";

interface Layout {
  /** Shows that a header has this layout. */
  mark: RegExp;
  /** The next cell, and what ends it. */
  cell: RegExp;
  hasQuotes?: boolean;
  /** Prose and programs have lines like these too, so a cell has to look the part. */
  isDoubtful?: boolean;
}

function delimitedBy(delimiter: string): Layout {
  const cell = new RegExp(` ?("(?:[^"]|"")*"|[^${delimiter}\\n]*)(${delimiter}|$)`, "y");
  return { mark: new RegExp(delimiter), cell, hasQuotes: true };
}

const BARS: Layout = { mark: /[|│]/, cell: /((?:\\\||[^|│\n])*)([|│]|$)/y };
const LAYOUTS: Layout[] = [
  BARS,
  delimitedBy("\t"),
  { ...delimitedBy(";"), mark: /^(?!.*;[^ ]).*; /, isDoubtful: true },
  delimitedBy(";"),
  { ...delimitedBy(","), mark: /^(?!.*,[^ ]).*, /, isDoubtful: true },
  delimitedBy(","),
  { mark: /\S {2}/, cell: /(\S+(?: \S+)*)( {2,}|$)/y, isDoubtful: true },
];
const DELIMITER = /[|│\t;,]| (?<=\S ) /g;
/** Spares most lines any further look: no header ends like this, unless it has bars. */
const NO_HEADER_END = /[=:{}<@]|[,;.!(]\s*$|\d{3}/;
/** Eight words with no delimiter between them. */
const PROSE = /[a-z](?: [^\s,;|│]{1,30}){7}/;
const HEADING = /^[\p{L}#_][\p{L}\p{N} _./#'’-]{0,60}(?: ?[([][^()[\]]{1,30}[)\]])?[*:?]?$/u;
const VALUE_HEADING = /^(?:\w* ?value|val|wert|valor|valeur|valore|waarde)$/i;
const MAX_ROW_CHARS = 20_000;
const MAX_CELL_LINES = 20;

function cellsOf(text: string, { start, end }: Span, { cell: pattern }: Layout): Span[] {
  const row = text.slice(start, end);
  const cells: Span[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(row); match; match = match[2] === "" ? null : pattern.exec(row)) {
    const cell = match[1].trim();
    const quotes = /^(["`]).*\1$/s.test(cell) ? 1 : 0;
    const cellStart = start + match.index + match[0].indexOf(cell);
    cells.push({ start: cellStart + quotes, end: cellStart + cell.length - quotes });
  }
  return cells;
}

/** The last line of a row, which is a later one if a quoted cell has line breaks. */
function lastLineOfRow(text: string, first: Line): Line {
  let line: Line | undefined = first;
  for (let count = 0, quotes = 0; line && count < MAX_CELL_LINES; count++, line = lineAfter(text, line)) {
    quotes += text.slice(line.content, line.end).split('"').length - 1;
    if (quotes % 2 === 0) return line;
  }
  return first;
}

/** The rows under a header, as far as they have about its number of cells, and the last line of each. */
function* rowsUnder(text: string, header: Line, layout: Layout, columns: number): Generator<[Span[], Line]> {
  for (let line = lineAfter(text, header); line; line = lineAfter(text, line)) {
    if (!isBlank(line) && isRule(text.slice(line.content, line.end))) continue;
    const start = line.content;
    if (layout.hasQuotes) line = lastLineOfRow(text, line);
    if (line.end - start > MAX_ROW_CHARS) continue;
    const cells = cellsOf(text, { start, end: line.end }, layout);
    const fits = layout.isDoubtful ? cells.length === columns : cells.length > 1 && cells.length <= columns + 1;
    if (!fits) return;
    yield [cells, line];
  }
}

export function columnLabels(search: LabelSearch, headings: string[], start: number): (Label | undefined)[] {
  return search.vocabulary.meaningsOf(headings).map((meaning, index) => labelWith(meaning, headings[index], start));
}

function labelIn(search: LabelSearch, cell: Span): Label | undefined {
  const name = search.textOf(cell);
  return HEADING.test(name) ? labelNamedBy(search, "name", name, cell.start) : undefined;
}

/** In `| Password | hunter2 |`, or beside a column of values, the label is in the row. Says whether it has one. */
function readLabelledRow(search: LabelSearch, cells: Span[], valueColumn: number, isHeader = false): boolean {
  const filled = cells.filter(({ start, end }) => end > start);
  const value = valueColumn < 0 && filled.length === 2 ? filled[1] : cells[valueColumn];
  if (!value) return false;
  const labels = filled.slice(0, 3).flatMap((cell) => (cell.start < value.start && labelIn(search, cell)) || []);
  const syntax = valueColumn < 0 ? "setting" : "field";
  for (const label of labels) search.offer(label, value, isHeader ? "passing" : syntax);
  return labels.length > 0;
}

/** Reads the table that starts at a line, if one does, and gives its last line. */
function readTable(search: LabelSearch, header: Line, layout: Layout): Line {
  const { text } = search;
  const hasBorder = BARS.mark.test(text[header.content]) && BARS.mark.test(text[header.end - 1]);
  const headerCells = cellsOf(text, { start: header.content, end: header.end }, layout);
  const headings = headerCells.map((cell) => search.textOf(cell));
  // A table with a border has an empty cell at either end, and an index has no heading.
  const isHeader = headings.every(
    (heading, index) => HEADING.test(heading) || (!heading && (hasBorder || index === 0)),
  );
  const valueColumn = isHeader ? headings.findIndex((heading) => VALUE_HEADING.test(heading)) : -1;
  if (!hasBorder && headings.filter(Boolean).length < 2) return header;
  if (!hasBorder && rowsUnder(text, header, layout, headings.length).next().done) return header;
  let labels = isHeader ? columnLabels(search, headings, header.content) : [];
  if (!hasBorder && ((valueColumn < 0 && !labels.some(Boolean)) || search.isInCode(header.content))) return header;
  let last = header;
  let isFirstRowHeader = isHeader;
  for (const [cells, line] of rowsUnder(text, header, layout, headings.length)) {
    const hasOwnLabel = (hasBorder || valueColumn >= 0) && readLabelledRow(search, cells, valueColumn);
    if (hasOwnLabel && last === header && valueColumn < 0 && labels.some(Boolean))
      [labels, isFirstRowHeader] = [[], false];
    last = line;
    labels.forEach((label, index) => {
      if (label && cells[index] && search.textOf(cells[index]) !== label.text)
        search.offer(label, cells[index], layout.isDoubtful ? "passing" : "field");
    });
  }
  if (hasBorder) readLabelledRow(search, headerCells, -1, isFirstRowHeader);
  return last;
}

/** Finds the values under a sensitive heading, in CSV and in the tables of Markdown and terminals. */
export function findInTables(search: LabelSearch): void {
  const { text } = search;
  eachMatch(DELIMITER, text, ({ index }) => {
    const start = text.lastIndexOf("\n", index) + 1;
    const lineFeed = text.indexOf("\n", index);
    const end = lineFeed < 0 ? text.length : lineFeed;
    DELIMITER.lastIndex = end;
    const tail = text.slice(Math.max(index, end - 16), end);
    if (end - start > MAX_ROW_CHARS || (NO_HEADER_END.test(tail) && !/[|│)\]]\s*$/.test(tail))) return;
    if (!/[|│]/.test(tail) && PROSE.test(text.slice(start, Math.min(end, start + 400)))) return;
    // Without bars, a table has a second line.
    if (lineFeed < 0 && !/[|│]/.test(tail)) return;
    const header = lineFrom(text, start);
    const content = text.slice(header.content, header.end);
    const layout = isRule(content) ? undefined : LAYOUTS.find(({ mark }) => mark.test(content));
    if (layout && (layout === BARS || !/[={}<>@]/.test(content)))
      DELIMITER.lastIndex = readTable(search, header, layout).next;
  });
}
