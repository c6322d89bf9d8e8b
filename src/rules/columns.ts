/** Where the values of a key stand in a table: CSV, TSV, Markdown, columns that spaces align, and SQL's `INSERT`. */
import { endAt, type Span } from "./key-values.ts";

/** The cells of the row that starts at `start`, without their padding and quotes, and where the next row starts. */
function rowAt(text: string, start: number, separator: string): { cells: Span[]; next: number } {
  const pad = separator === "\t" ? " *" : "[ \\t]*";
  const cell = new RegExp(
    `(${pad})(?:"((?:[^"]|""){0,10000})"${pad}(?=[${separator}\\r\\n]|$)|([^${separator}\\r\\n]*))`,
    "y",
  );
  const cells: Span[] = [];
  let at = start - 1;
  do {
    cell.lastIndex = at + 1;
    const [, padding, quoted, plain] = cell.exec(text) as RegExpExecArray;
    const first = at + 1 + padding.length + (quoted === undefined ? 0 : 1);
    cells.push([first, first + (quoted ?? plain.trimEnd()).length]);
    at = cell.lastIndex;
  } while (text[at] === separator);
  return { cells, next: endAt(/\n/g, text, at) + 1 };
}

/** A line that is drawn under a header or between rows. */
const isRule = (line: string): boolean => /[=─━═-]{2}/.test(line) && !/[^\s|+:=─-╿-]/.test(line);

const alignedCells = (line: string): RegExpExecArray[] => [...line.matchAll(/\S+(?: \S+)*/g)];

const MAX_ALIGNED_COLUMNS = 200;
const SQL_ROW_START = /[\s,]*\(/y;
const SQL_PIECE = /'(?:[^'\\]|\\.|''){0,100000}'?|./sy;

/** The values of the row whose bracket ends at `start`, and where that row ends. */
function sqlRowAt(text: string, start: number): { cells: Span[]; next: number } {
  const cells: Span[] = [];
  let [first, at] = [start, start];
  const endCell = (): void => {
    const from = Math.min(at, endAt(/\S/g, text, first));
    cells.push(text[from] === "'" && text[at - 1] === "'" ? [from + 1, at - 1] : [from, at]);
    first = at + 1;
  };
  for (let depth = 0; at < text.length && !(depth === 0 && text[at] === ")"); at = SQL_PIECE.lastIndex) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")") depth--;
    else if (text[at] === "," && depth === 0) endCell();
    SQL_PIECE.lastIndex = at;
    SQL_PIECE.test(text);
  }
  endCell();
  return { cells, next: at + 1 };
}

export class Columns {
  private readonly header: RegExp;
  private readonly alignedHeader: RegExp;

  /** @param either A pattern for any of the keys. */
  constructor(
    private readonly keys: string[],
    either: string,
  ) {
    const name = `"?(?:${either})"?`;
    this.header = new RegExp(
      String.raw`([,;\t|│]) {0,40}${name} {0,40}(?=\1|\r?$)|^\ufeff? {0,40}${name} {0,40}([,;\t|│])`,
      "gm",
    );
    this.alignedHeader = new RegExp(String.raw`(?:${either})(?<=(?:^|  )(?:${either}))(?=  | ?\r?$)`, "gm");
  }

  find(text: string, report: (span: Span) => void): void {
    this.findInserted(text, report);
    if (!text.includes("\n")) return;
    this.findSeparated(text, report);
    this.findAligned(text, report);
  }

  /** A table goes on for as long as its rows have as many cells, or are rules. */
  private findSeparated(text: string, report: (span: Span) => void): void {
    const { header } = this;
    header.lastIndex = 0;
    for (let match = header.exec(text); match; match = header.exec(text)) {
      const separator = match[1] ?? match[2];
      let row = rowAt(text, text.lastIndexOf("\n", match.index) + 1, separator);
      const names = row.cells.map((cell) => text.slice(...cell).replace(/^\ufeff"?|"$/g, ""));
      const columns = [...names.keys()].filter((index) => this.keys.includes(names[index]));
      for (header.lastIndex = row.next; header.lastIndex < text.length; header.lastIndex = row.next) {
        row = rowAt(text, row.next, separator);
        if (isRule(text.slice(header.lastIndex, row.next))) continue;
        const isLastAndCutOff = row.next > text.length && row.cells.length > 1 && row.cells.length < names.length;
        if (row.cells.length !== names.length && !isLastAndCutOff) break;
        for (const index of columns) if (index < row.cells.length) report(row.cells[index]);
      }
      header.lastIndex = Math.max(header.lastIndex, match.index + match[0].length);
    }
  }

  /** Two spaces part cells. A row's value is the cell that overlaps the key, whichever way the column is aligned. */
  private findAligned(text: string, report: (span: Span) => void): void {
    let done = 0;
    for (const { index } of text.matchAll(this.alignedHeader)) {
      if (index < done) continue;
      const start = text.lastIndexOf("\n", index) + 1;
      done = endAt(/\n/g, text, index) + 1;
      const names = alignedCells(text.slice(start, done));
      if (names.length < 2 || names.length > MAX_ALIGNED_COLUMNS) continue;
      if (!names.every(({ 0: name }) => /^[\p{L}\p{N}_ .#%()/-]+$/u.test(name))) continue;
      const columns = names.filter(({ 0: name }) => this.keys.includes(name));
      for (let next = done; done < text.length; done = next) {
        next = endAt(/\n/g, text, done) + 1;
        const line = text.slice(done, next);
        if (isRule(line)) continue;
        const cells = alignedCells(line);
        if (cells.length < 2) break;
        for (const { index: from, 0: cell } of cells) {
          const overlaps = columns.some(({ index, 0: key }) => from < index + key.length && from + cell.length > index);
          if (overlaps) report([done + from, done + from + cell.length]);
        }
      }
    }
  }

  private findInserted(text: string, report: (span: Span) => void): void {
    const header = /values(?<=\(([^()]{1,10000})\)\s{0,40}values)/gi;
    for (let match = header.exec(text); match; match = header.exec(text)) {
      const names = match[1].split(",").map((name) => name.trim().replace(/^["`[]|["`\]]$/g, ""));
      const columns = [...names.keys()].filter((index) => this.keys.includes(names[index]));
      while (columns.length > 0) {
        SQL_ROW_START.lastIndex = header.lastIndex;
        if (!SQL_ROW_START.test(text)) break;
        const { cells, next } = sqlRowAt(text, SQL_ROW_START.lastIndex);
        for (const index of columns) if (index < cells.length) report(cells[index]);
        header.lastIndex = next;
      }
    }
  }
}
