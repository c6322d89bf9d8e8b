import { eachMatch } from "../detectors/detector.ts";
import { type Line, lineAfter, lineFrom } from "./lines.ts";
import type { Label, LabelSearch, Span } from "./search.ts";
import { labelNamedBy } from "./siblings.ts";

/** Each fits the next cell and what ends it. The last is for columns that are aligned with spaces. */
const CELLS: [mark: RegExp, cell: RegExp][] = [
  [/[|│]/, /((?:\\\||[^|│\n])*)(?:[|│]|$)/y],
  [/\t/, /("(?:[^"]|"")*"|[^\t\n]*)(?:\t|$)/y],
  [/;/, / ?("(?:[^"]|"")*"|[^;\n]*)(?:;|$)/y],
  [/,/, / ?("(?:[^"]|"")*"|[^,\n]*)(?:,|$)/y],
  [/\S {2}/, /(\S+(?: \S+)*)(?: {2,}|$)/y],
];
const [PIPES, , , COMMAS, ALIGNED] = CELLS.map(([, cell]) => cell);
const RULE = /^[\s|│+:=─┼├┤┌┐└┘┬┴-]*$/;
const HEADING = /^(?:[\p{L}#_][\p{L}\p{N} _./#'’-]{0,60}(?: ?[([][^()[\]]{1,30}[)\]])?[*:?]?)?$/u;
const VALUE_HEADING = /^(?:\w* ?value|val|wert|valor|valeur|valore|waarde)$/i;
const INSERT = /\binsert\s+into\s+[\w."`[\]]{1,120}\s*\(([^()]{1,2000})\)\s*values\s*/gi;
const SQL_VALUE = /\s*(?:N?'((?:[^'\\]|\\.|'')*)'|"([^"]*)"|((?:[^,()'"]|\([^()]*\))*))\s*([,)])/y;
const NEXT_TUPLE = /[\s,]*\(/y;
const MAX_ROW_CHARS = 20_000;
const MAX_HEADER_CHARS = 4000;
const MAX_CELL_LINES = 20;

function cellsOf(text: string, { start, end }: Span, pattern: RegExp): Span[] {
  const row = text.slice(start, end);
  const cells: Span[] = [];
  pattern.lastIndex = 0;
  for (let at = 0, match = pattern.exec(row); match; at = pattern.lastIndex, match = pattern.exec(row)) {
    const cell = match[1].trim();
    const quotes = cell.length > 1 && /^(["`]).*\1$/s.test(cell) ? 1 : 0;
    const cellStart = start + at + match[0].indexOf(cell);
    cells.push({ start: cellStart + quotes, end: cellStart + cell.length - quotes });
    if (pattern.lastIndex === row.length && match[0].endsWith(match[1]) && (cell !== "" || match[0] === match[1]))
      break;
  }
  return cells;
}

/** A line, with those after it that a quoted cell runs on into. */
function rowAt(text: string, first: Line, pattern: RegExp): { span: Span; last: Line } {
  let last: Line | undefined = first;
  let quotes = 0;
  for (let count = 0; last && count < MAX_CELL_LINES && pattern !== PIPES && pattern !== ALIGNED; count++) {
    quotes += text.slice(last.content, last.end).split('"').length - 1;
    if (quotes % 2 === 0) break;
    last = lineAfter(text, last);
  }
  if (!last || quotes % 2 === 1) last = first;
  return { span: { start: first.content, end: last.end }, last };
}

/** The labels of a table's columns. A bare `name` is a person's beside an email or a phone. */
function labelsOf(search: LabelSearch, headings: string[], start: number): (Label | undefined)[] {
  const keys = headings.map((heading) => search.keys.read(heading));
  return keys.map((key, index) => {
    const role = key.name === "name" ? search.keys.people.ofNameAmong(undefined, keys) : key.role;
    return search.label(headings[index], start, key, role);
  });
}

/** In `| Password | hunter2 |` the label is the row's first cell. */
function readLabelledRow(search: LabelSearch, cells: Span[], valueColumn: number): void {
  const filled = cells.filter(({ start, end }) => end > start);
  if (filled.length < 2 || (valueColumn < 0 && filled.length > 2)) return;
  const value = valueColumn < 0 ? filled[1] : cells[valueColumn];
  for (const cell of filled.slice(0, 3)) {
    const name = cell === value ? "" : search.textOf(cell);
    const label = name !== "" && HEADING.test(name) ? labelNamedBy(search, "name", name, cell.start) : undefined;
    if (label && value && !search.label(search.textOf(value), 0))
      search.offer(label, value, valueColumn < 0 ? "setting" : "field");
  }
}

/** Reads the table that starts at a line, if one does, and gives its last line. */
function readTable(search: LabelSearch, header: Line, pattern: RegExp): Line {
  const { text } = search;
  const headerCells = cellsOf(text, { start: header.content, end: header.end }, pattern);
  const headings = headerCells.map((cell) => search.textOf(cell));
  const isHeader =
    headings.every((heading) => HEADING.test(heading)) &&
    (pattern === PIPES || headings.at(-1) !== "") &&
    headings.filter(Boolean).length > 1;
  const valueColumn = isHeader ? headings.findIndex((heading) => VALUE_HEADING.test(heading)) : -1;
  const labels = isHeader ? labelsOf(search, headings, header.content) : [];
  const hasLabels = labels.some(Boolean) || valueColumn >= 0;
  if (
    pattern === PIPES
      ? hasLabels && !/^[|│]/.test(text[header.content]) && search.isInCode(header.content)
      : !hasLabels || search.isInCode(header.content)
  )
    return header;
  if (!hasLabels && pattern !== PIPES) return header;
  // Words with a space after each comma may be a sentence.
  const place =
    pattern === ALIGNED || (pattern === COMMAS && text.slice(header.content, header.end).includes(", "))
      ? "passing"
      : "field";
  let last = header;
  let isSideways = false;
  for (
    let line = lineAfter(text, header);
    line && line.end - line.content < MAX_ROW_CHARS;
    line = lineAfter(text, last)
  ) {
    const row = rowAt(text, line, pattern);
    const isRule = line.end > line.content && RULE.test(text.slice(line.content, line.end));
    const cells = isRule ? [] : cellsOf(text, row.span, pattern);
    if (
      !isRule &&
      (cells.length < 2 ||
        (cells.length !== headings.length && (place === "passing" || cells.length > headings.length + 1)))
    )
      break;
    // With no rule under it, a first row of two cells may be a label and its value, as the next ones are.
    if (last === header && !isRule && pattern === PIPES && headings.filter(Boolean).length === 2)
      isSideways = cells.some((cell) => HEADING.test(search.textOf(cell)) && search.label(search.textOf(cell), 0));
    last = row.last;
    if (pattern === PIPES || valueColumn >= 0) readLabelledRow(search, cells, valueColumn);
    cells.forEach((cell, index) => {
      const label = labels[index];
      if (label && !isSideways && search.textOf(cell) !== headings[index]) search.offer(label, cell, place);
    });
  }
  if (pattern === PIPES && (!isHeader || isSideways || last === header)) readLabelledRow(search, headerCells, -1);
  return last;
}

function findInInserts(search: LabelSearch): void {
  eachMatch(INSERT, search.text, ({ 1: columns, index }, end) => {
    const labels = labelsOf(
      search,
      columns.split(",").map((column) => column.replace(/[\s"`[\]]/g, "")),
      index,
    );
    for (let at = end, column = 0; ; ) {
      const opening = column === 0 ? search.matchAt(NEXT_TUPLE, at)?.[0] : "";
      const match = opening === undefined ? null : search.matchAt(SQL_VALUE, at + opening.length);
      if (!match) return;
      const value = match[1] ?? match[2] ?? match[3].trim();
      const start = match.index + match[0].indexOf(value, match[3] === undefined ? match[0].search(/["']/) : 0);
      const label = labels[column];
      if (label && (match[3] === undefined || /^\d+$/.test(value)))
        search.offer(label, { start, end: start + value.length }, "field");
      at = match.index + match[0].length;
      INSERT.lastIndex = at;
      column = match[4] === ")" ? 0 : column + 1;
    }
  });
}

/** Finds the values under a sensitive heading: in CSV, in Markdown and terminal tables, and in SQL's `INSERT`. */
export function findInTables(search: LabelSearch, hasLines: boolean): void {
  const { text } = search;
  findInInserts(search);
  if (!hasLines && !text.startsWith("|")) return;
  /** Only a line that may be all headings, or has a bar, is worth splitting. */
  const candidates =
    /^(?:[^\n]{0,160}?[\t→:|+-])??[ "|│#\p{L}][\p{L}\p{N}\t "`|│,;_./#'’()[\]*?-]{2,4000}\r?$|^[^\n|]{0,40}\|/gmu;
  eachMatch(candidates, text, ({ index }) => {
    const header = lineFrom(text, index);
    const line = text.slice(header.content, Math.min(header.end, header.content + MAX_HEADER_CHARS));
    const pattern =
      RULE.test(line) || line.length === MAX_HEADER_CHARS ? undefined : CELLS.find(([mark]) => mark.test(line))?.[1];
    candidates.lastIndex = (pattern ? readTable(search, header, pattern) : header).next;
  });
}
