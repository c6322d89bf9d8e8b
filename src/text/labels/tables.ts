import { isRule } from "../margins.ts";
import { eachMatch, fitsAt, matchAt } from "../patterns.ts";
import { type Span, shifted } from "../spans.ts";
import { HEADING, MAX_FORM_ROWS, readForm } from "./forms.ts";
import type { Label, TableCells } from "./label.ts";
import { isBlank, type Line, lineAfter, lineFrom } from "./lines.ts";
import { type LabelSearch, labelWith } from "./search.ts";
import { labelNamedBy } from "./siblings.ts";

interface Layout {
  /** Shows that a header has this layout. */
  mark: RegExp;
  /** The next cell, and the delimiter after it. */
  cell: RegExp;
  /** Prose and programs have lines like these too, so a cell has to look the part. */
  isDoubtful?: boolean;
}

/** A cell in quotes may hold the delimiter, and line breaks. */
function delimitedBy(delimiter: string): Layout {
  const quoted = String.raw`"(?:[^"]|""){0,10000}" *(?=[${delimiter}\r\n]|$)`;
  return { mark: new RegExp(delimiter), cell: new RegExp(` *(${quoted}|[^${delimiter}\\n]*)(${delimiter})?`, "y") };
}

const BARS: Layout = { mark: /[|│]/, cell: /((?:\\\||[^|│\n])*)([|│])?/y };
const TABS = delimitedBy("\t");
const ALIGNED: Layout = { mark: /\S {2}/, cell: /(\S+(?: \S+)*)( {2,}(?=\S))?/y, isDoubtful: true };
const LAYOUTS: Layout[] = [
  BARS,
  TABS,
  { ...delimitedBy(";"), mark: /^(?!.*;[^ ]).*; /, isDoubtful: true },
  delimitedBy(";"),
  { ...delimitedBy(","), mark: /^(?!.*,[^ ]).*, /, isDoubtful: true },
  delimitedBy(","),
  ALIGNED,
];
const DELIMITER = /[|│\t;,]/g;
/** It takes four times as long, so only a text with two spaces in a row gets it. */
const DELIMITER_OR_GAP = new RegExp(String.raw`${DELIMITER.source}| (?<=\S ) `, "g");
const SIGN_OF_NO_HEADER = /[={}<>@]/;
/** No header ends like this, unless it has bars or ends in a heading that is cut short: `;Tel.-Nr.`. */
const NO_HEADER_END = /[=:{}<@]|[,;.!(]\s*$|\d{3}/;
const ODD_HEADER_END = /(?<=[|│)\]]|(?:[,;\t](?:[\p{L}.-]{1,14}|\p{L}{1,12} \p{L}{2,3})|[ -]N[or])\.)/uy;
/** Eight words with no delimiter between them. */
const PROSE = /[a-z](?: [^\s,;|│]{1,30}){7}/;
const VALUE_HEADING = /^(?:\w* ?value|val)$/i;
const MARKDOWN_RULE = /\|[ :]{0,2}-[-:| ]{0,20000}(?:\r?\n|$)/y;
/** A bar, or a first cell that is empty, a label or a row's number. */
const START_OF_FORM =
  / {0,8}(?:[|│]|\t{0,8}(?:\p{L}[\p{L}\p{M}\d ._'’/()*:-]{0,60}|\d{1,2}\.?)(?:[|│\t]|[;,](?! |\r?\n)))/uy;
const MIN_LABELS_OF_HEADER = 2;
const MAX_HEADER_CHARS = 20_000;

/** Under `-[ RECORD 1 ]-`, psql gives each field a row of its own. */
const AFTER_RECORD_LINE = /(?<=-\[ RECORD \d{1,9} \][-+]{0,200}\r?\n)/y;
const startsRecord = (text: string, start: number): boolean => fitsAt(AFTER_RECORD_LINE, text, start);

interface Row {
  cells: Span[];
  /** Its last line, which is a later one if a cell has line breaks. */
  line: Line;
}

function rowAt(text: string, line: Line, layout: Layout): Row {
  const cells: Span[] = [];
  // A tab before the first word ends an empty cell.
  let at = layout === TABS && text[line.start] === "\t" ? line.start : line.content;
  for (let match = matchAt(layout.cell, text, at); match; match = match[2] ? matchAt(layout.cell, text, at) : null) {
    const cell = match[1].trim();
    const quotes = cell.length > 1 && '"`'.includes(cell[0]) && cell.endsWith(cell[0]) ? 1 : 0;
    const start = at + match[0].indexOf(cell);
    cells.push({ start: start + quotes, end: start + cell.length - quotes });
    at += match[0].length;
  }
  return { cells, line: at < line.next ? line : lineFrom(text, text.lastIndexOf("\n", at - 1) + 1) };
}

/**
 * The rows under a header, as far as they have about its number of cells. Aligned ones may have any, if `isSure`.
 * @param mayWiden Whether a row may have any number of cells more, as in a form.
 */
function* rowsUnder(text: string, header: Row, layout: Layout, isSure: boolean, mayWiden = false): Generator<Row> {
  const columns = header.cells.length;
  for (let line = lineAfter(text, header.line); line; line = lineAfter(text, line)) {
    if (!isBlank(line) && isRule(text.slice(line.content, line.end))) continue;
    const row = rowAt(text, line, layout);
    const { length } = row.cells;
    const isAboutAsLong = length > 1 && (length <= columns + 1 || layout === ALIGNED || mayWiden);
    if (layout.isDoubtful && !isSure ? length !== columns : !isAboutAsLong) return;
    line = row.line;
    yield row;
  }
}

/** A column's cells in a row. Aligned ones are those that overlap its heading, whichever way they are aligned. */
function cellsUnder(header: Row, column: number, row: Row, isAligned: boolean): Span[] {
  const { start, end } = shifted(header.cells[column], row.line.start - header.line.start);
  const overlapping = isAligned ? row.cells.filter((cell) => cell.start < end && cell.end > start) : [];
  const isByPlace = overlapping.length > 0 || (isAligned && row.cells.length !== header.cells.length);
  return isByPlace ? overlapping : row.cells.slice(column, column + 1);
}

export function columnLabels(
  search: LabelSearch,
  headings: string[],
  start: number,
  readCells?: TableCells,
): (Label | undefined)[] {
  return search.vocabulary
    .meaningsOf(headings, readCells)
    .map((meaning, index) => labelWith(meaning, headings[index], start));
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

/** Under a header whose first cell is empty, a row's first cell labels all its others. */
function readRowOfValues(search: LabelSearch, [, first, ...others]: Span[]): void {
  const label = first && labelIn(search, first);
  for (const cell of others) if (label && cell.end > cell.start) search.offer(label, cell, "setting");
}

/** How far each search of a text's tables has come. Each row of a table without labels is tried as a header in turn. */
interface Progress {
  /** Judging the cells of the rest each time would take quadratic time. */
  judged: number;
  readAsForm: number;
  /** Where the labels of forms start, which head no column. */
  rowLabels: Set<number>;
}

/** Reads the rows from a line on as a form, unless they belong to one that has been read. */
function readAsForm(search: LabelSearch, first: Line, layout: Layout, progress: Progress): void {
  const { text } = search;
  const rows = [rowAt(text, first, layout)];
  const isDelimitedPlainly = layout === BARS || layout === TABS;
  let last = rows[0];
  for (last of rowsUnder(text, last, layout, false, isDelimitedPlainly))
    if (rows.length <= MAX_FORM_ROWS) rows.push(last);
  progress.readAsForm = last.line.next;
  if (rows.length > MAX_FORM_ROWS || (rows.length === 1 && !isDelimitedPlainly)) return;
  const hasBorder = BARS.mark.test(text[first.content]);
  // Where its left border has been taken for a margin, a table has lost its header too. It has been read with both.
  if (!hasBorder && BARS.mark.test(text[first.end - 1])) return;
  const table = rows.map(({ cells }) => cells.map((cell) => search.textOf(cell)));
  const form = readForm(table, search.vocabulary);
  if (!form || (!hasBorder && search.isInCode(first.content))) return;
  for (const { row, column } of form.rowLabels) progress.rowLabels.add(rows[row].cells[column].start);
  for (const { row, column, kind } of form.values) search.report(kind, rows[row].cells[column]);
}

/**
 * Reads the table that starts at a line, if one does, and gives its last line.
 * @param isSure Whether a heading is one of the vocabulary's literals.
 */
function readTable(search: LabelSearch, first: Line, layout: Layout, isSure: boolean, progress: Progress): Line {
  const { text } = search;
  const isRecord = startsRecord(text, first.start);
  const hasBorder = isRecord || (BARS.mark.test(text[first.content]) && BARS.mark.test(text[first.end - 1]));
  const header = rowAt(text, first, layout);
  const headings = header.cells.map((cell) => search.textOf(cell));
  if (!hasBorder && headings.filter(Boolean).length < 2) return first;
  // A table with a border has an empty cell at either end, and an index has no heading.
  const isHeading = (heading: string, index: number): boolean =>
    heading === "" ? hasBorder || headings.slice(0, index).every((before) => before === "") : HEADING.test(heading);
  // One odd heading, such as "1er apellido", doesn't make data of a row of labels.
  const isLabel = (heading: string): boolean => HEADING.test(heading) && search.label(heading, 0) !== undefined;
  const isMostlyLabels = (): boolean => !layout.isDoubtful && headings.filter(isLabel).length >= MIN_LABELS_OF_HEADER;
  // Markdown's rule marks a header, but it also follows a label and its value, which with their border are four cells.
  const isMarked = (): boolean =>
    hasBorder && fitsAt(MARKDOWN_RULE, text, first.next) && headings.slice(headings.length > 4 ? 0 : 2).some(isLabel);
  const isHeader = !isRecord && (isSure || headings.every(isHeading) || isMostlyLabels() || isMarked());
  const isOfValues = (heading: string): boolean =>
    VALUE_HEADING.test(heading) || search.vocabulary.isValueHeading?.(heading) === true;
  const valueColumn = isHeader ? headings.findIndex(isOfValues) : -1;
  if (!hasBorder && (!isHeader || rowsUnder(text, header, layout, isSure).next().done)) return first;
  // Three aligned headings, or two in capitals, are no chance.
  const isPlainlyTable = layout === ALIGNED && (headings.length > 2 || !/\p{Ll}/u.test(headings.join()));
  let rows: Row[] | undefined;
  const readCells: TableCells = () => {
    rows = [...rowsUnder(text, header, layout, isSure)];
    progress.judged = rows.at(-1)?.line.next ?? progress.judged;
    const columns = headings.map((): string[] => []);
    for (const { cells } of rows)
      for (const [index, cell] of cells.entries()) columns[index]?.push(search.textOf(cell));
    return columns;
  };
  let labels = isHeader
    ? columnLabels(search, headings, first.content, first.start < progress.judged ? undefined : readCells)
    : [];
  if (!isSure) labels = labels.map((label, at) => (progress.rowLabels.has(header.cells[at].start) ? undefined : label));
  const hasLabels = valueColumn >= 0 || labels.some(Boolean);
  if (!hasBorder && !isSure && (!hasLabels || search.isInCode(first.content))) return first;
  const syntax = layout.isDoubtful ? (isPlainlyTable ? "setting" : "passing") : "field";
  const hasEmptyCorner = hasBorder && !isRecord && headings[1] === "";
  // A password may well read as a label.
  const headsPasswords = labels.some((label) => label?.meaning.isPassword);
  let last = first;
  let isFirstRowHeader = isHeader;
  for (const row of rows ?? rowsUnder(text, header, layout, isSure)) {
    const hasOwnLabel = (hasBorder || valueColumn >= 0) && readLabelledRow(search, row.cells, valueColumn);
    if (hasOwnLabel && last === first && valueColumn < 0 && hasLabels && !isSure && !headsPasswords)
      [labels, isFirstRowHeader] = [[], false];
    if (hasEmptyCorner && !hasOwnLabel) readRowOfValues(search, row.cells);
    last = row.line;
    for (const [column, label] of labels.entries()) {
      for (const cell of label ? cellsUnder(header, column, row, isSure && layout === ALIGNED) : [])
        if (label && search.textOf(cell) !== label.text) search.offer(label, cell, syntax);
    }
  }
  const isOverRule =
    (isSure || (isFirstRowHeader && hasLabels && last !== first)) &&
    /^[|│├+ ]*[─=:-]{2}/.test(text.slice(first.next, first.next + 8));
  if (hasBorder && !isOverRule) readLabelledRow(search, header.cells, -1, isFirstRowHeader);
  return last;
}

/** The layout in which a line has one of the vocabulary's literals as a cell. */
function layoutOfLiteral(search: LabelSearch, line: Line): Layout | undefined {
  const content = search.text.slice(line.content, line.end);
  const literals = search.vocabulary.literals?.filter((literal) => content.includes(literal)) ?? [];
  const hasLiteral = (layout: Layout): boolean =>
    (layout !== ALIGNED || !SIGN_OF_NO_HEADER.test(content)) &&
    layout.mark.test(content) &&
    rowAt(search.text, line, layout).cells.some((cell) => literals.includes(search.textOf(cell)));
  return literals.length > 0 ? LAYOUTS.find(hasLiteral) : undefined;
}

const endsOddly = (tail: string): boolean =>
  /[|│)\],;\tN]/.test(tail) && fitsAt(ODD_HEADER_END, tail, tail.trimEnd().length);

/** A quick test that spares most lines any further look. @param index Where its first delimiter is. */
function mayBeHeader(text: string, { start, end }: Span, index: number): boolean {
  const tail = text.slice(Math.max(index, end - 16), end);
  if (end - start > MAX_HEADER_CHARS) return false;
  if (NO_HEADER_END.test(tail) && !endsOddly(tail)) return false;
  // Without bars, a table has a second line.
  return BARS.mark.test(tail) || (end < text.length && !PROSE.test(text.slice(start, Math.min(end, start + 400))));
}

/** Finds the values under a label, in CSV and in the tables of Markdown and terminals. */
export function findInTables(search: LabelSearch): void {
  const { text } = search;
  const progress: Progress = { judged: 0, readAsForm: 0, rowLabels: new Set() };
  const delimiter = text.includes("  ") ? DELIMITER_OR_GAP : DELIMITER;
  eachMatch(delimiter, text, ({ index }) => {
    const start = text.lastIndexOf("\n", index) + 1;
    const end = (text.indexOf("\n", index) + 1 || text.length + 1) - 1;
    delimiter.lastIndex = end;
    const sure = search.vocabulary.literals && layoutOfLiteral(search, lineFrom(text, start));
    const isLikeHeader = sure !== undefined || mayBeHeader(text, { start, end }, index) || startsRecord(text, start);
    const isInSentence = text.startsWith(", ", index);
    const mayStartForm = !isInSentence && start >= progress.readAsForm && fitsAt(START_OF_FORM, text, start);
    if (!isLikeHeader && !mayStartForm) return;
    const header = lineFrom(text, start);
    const content = text.slice(header.content, header.end);
    const layout = sure ?? (isRule(content) ? undefined : LAYOUTS.find(({ mark }) => mark.test(content)));
    if (!layout) return;
    if (mayStartForm && !layout.isDoubtful) readAsForm(search, header, layout, progress);
    if (isLikeHeader && (sure || layout === BARS || !SIGN_OF_NO_HEADER.test(content)))
      delimiter.lastIndex = readTable(search, header, layout, sure !== undefined, progress).next;
  });
}
