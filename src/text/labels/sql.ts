/**
 * The rows of SQL's `INSERT` and PostgreSQL's `COPY`. A statement names its columns itself or, as in a dump, relies on
 * an earlier `CREATE TABLE`.
 */

import { detached } from "../../value/detached.ts";
import { eachMatch, fitsAt, matchAt, skip } from "../patterns.ts";
import type { Span } from "../spans.ts";
import type { Label } from "./label.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";
import { columnLabels } from "./tables.ts";

const NAME = String.raw`(?:[\w$]{1,120}|"[^"\n]{1,120}"|\x60[^\x60\n]{1,120}\x60|\[[^\]\n]{1,120}\])`;
const TABLE = String.raw`(?:${NAME}\.){0,2}(${NAME})\s{0,40}`;
const COLUMNS = String.raw`\(([^()]{1,10000})\)\s{0,40}`;
/** Its groups are the table that is defined; the table and the columns that get rows; or those columns alone. */
const STATEMENT = new RegExp(
  [
    String.raw`\bcreate(?: \w{1,12}){0,3} table (?:if not exists )?${TABLE}\(`,
    String.raw`\b(?:into|insert|copy)\s{1,40}${TABLE}(?:${COLUMNS})?(?:overriding \w{4,6} value )?(?:values?\b|from stdin;)`,
    String.raw`values(?<=${COLUMNS}values)`,
  ].join("|"),
  "gi",
);
const COLUMN_NAME = new RegExp(String.raw`(?:\s|--[^\n]*\n|\/\*[^*]{0,500}\*\/)*(${NAME})`, "y");
const CONSTRAINT =
  /(?:constraint|primary key|foreign key|unique|check|exclude|(?:fulltext|spatial)|(?:key|index) (?:\S+ )?\((?!\d))(?<=\(|\b)/iy;
const ROW_START = /[\s,]{0,200}\(/y;
/** In MySQL a backslash escapes a quote. In standard SQL it doesn't, and may be the last character of a string. */
const PIECE = /'(?:[^'\\]+|\\(?:[^']|'(?![,)]\s*(?:['\d(;]|null|$)))|\\|'')*'?|"[^"\n]*"|--[^\n]*|[^'"(),-]+|./isy;
const STRING = /^(?:[NE]|_\w+ ?)?['"]/i;

const unquoted = (name: string): string => name.trim().replace(/^["`[]|["`\]]$/g, "");

const tableName = (name: string): string => unquoted(name).toLowerCase();

/** The items of a list whose bracket ends at `start`, and where the list ends. */
function listAt(text: string, start: number): { items: Span[]; end: number } {
  const items: Span[] = [];
  let [first, at] = [start, start];
  const endItem = (): void => {
    const item = text.slice(first, at);
    items.push({ start: at - item.trimStart().length, end: first + item.trimEnd().length });
    first = at + 1;
  };
  for (let depth = 0; at < text.length && !(depth === 0 && text[at] === ")"); at = skip(PIECE, text, at)) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")") depth--;
    else if (text[at] === "," && depth === 0) endItem();
  }
  endItem();
  return { items, end: at + 1 };
}

/** A row's cells, and where the next row may start. */
type RowReader = (text: string, at: number) => { items: Span[]; end: number } | undefined;

const insertedRowAt: RowReader = (text, at) =>
  fitsAt(ROW_START, text, at) ? listAt(text, ROW_START.lastIndex) : undefined;

/** A `COPY` has a line for each row, with tabs between the cells, up to `\.`. */
const copiedRowAt: RowReader = (text, at) => {
  const row = matchAt(/\r?\n *(?!\\\.)([^\r\n]+)/y, text, at);
  if (!row) return undefined;
  const end = at + row[0].length;
  let start = end - row[1].length;
  const items = row[1].split("\t").map((cell) => ({ start, end: (start += cell.length + 1) - 1 }));
  return { items, end };
};

interface Statement {
  start: number;
  /** Its text before its first row. */
  head: string;
  /** Their names, if they are known. */
  columns: string[];
  isCopy: boolean;
}

/** Visits each row of each statement. Gives the columns of the tables that the text defines. */
function eachRow(text: string, visit: (row: Span, cells: Span[], statement: Statement) => void): Map<string, string[]> {
  const tables = new Map<string, string[]>();
  eachMatch(STATEMENT, text, ({ 0: head, 1: defined, 2: table = "", 3: listed, 4: alone, index }, end) => {
    if (defined !== undefined) {
      const list = listAt(text, end);
      const names = list.items.flatMap(({ start }) => {
        const name = matchAt(COLUMN_NAME, text, start)?.[1];
        return name === undefined || fitsAt(CONSTRAINT, text, COLUMN_NAME.lastIndex - name.length)
          ? []
          : unquoted(name);
      });
      tables.set(tableName(defined), names);
      STATEMENT.lastIndex = list.end > text.length ? text.length : list.end;
      return;
    }
    const columns = (listed ?? alone)?.split(",").map(unquoted) ?? tables.get(tableName(table)) ?? [];
    const statement = { start: index, head: alone ? `(${alone}) values` : head, columns, isCopy: head.endsWith(";") };
    const rowAt = statement.isCopy ? copiedRowAt : insertedRowAt;
    for (let start = end, row = rowAt(text, start); row; start = row.end, row = rowAt(text, start)) {
      if (statement.isCopy && row.items.length < Math.min(2, columns.length)) break;
      visit({ start, end: row.end }, row.items, statement);
      STATEMENT.lastIndex = row.end;
    }
  });
  return tables;
}

/** Finds the values that statements give to the columns of a vocabulary. */
export function findInSql(search: LabelSearch): void {
  const labelsByColumns = new Map<string[], (Label | undefined)[]>();
  eachRow(search.text, (row, cells, { columns, isCopy }) => {
    const labels = labelsByColumns.get(columns) ?? columnLabels(search, columns, row.start);
    labelsByColumns.set(columns, labels);
    for (const [column, cell] of cells.entries()) {
      const label = labels[column];
      const value = label ? search.textOf(cell) : "";
      const opening = isCopy ? undefined : STRING.exec(value)?.[0];
      const closing = opening && /['"](?:::[\w ]+)?$/.exec(search.before(cell.end, 40))?.[0];
      if (!label || value === "\\N") continue;
      if (opening)
        search.offer(label, { start: cell.start + opening.length, end: cell.end - (closing?.length ?? 0) }, "field");
      else if (isCopy || label.meaning.extent === "all" || /^\d+$/.test(value)) search.offer(label, cell, "field");
      else if (search.matchAt(/\w{1,30}\(\s*'/y, cell.start))
        search.offer(label, literalAt(search, cell.start + value.indexOf("'")) as Span, "field");
    }
  });
}

const MAX_TABLES = 10_000;

/** What the statements in a window of a long text need from the windows before it. */
export class SqlContext {
  private readonly definitions = new Map<string, string>();
  /** Of the statement within which the window starts. */
  private head = "";

  /** The SQL to put before a window. */
  before(window: string): string {
    if (this.definitions.size === 0) return this.head;
    const used = new Set<string | undefined>();
    eachMatch(STATEMENT, this.head + window, ({ 2: table = "" }) => used.add(this.definitions.get(tableName(table))));
    return [...used].join("") + this.head;
  }

  /** Takes in a text. Gives where the next window has to start, if that is to be at `start` or else at its row. */
  advance(text: string, start: number): number {
    let open: { head: string; start: number } | undefined;
    const tables = eachRow(text, (row, _, statement) => {
      if (statement.start < start && row.end > start) open ??= { head: statement.head, start: row.start };
    });
    for (const [table, columns] of tables) {
      const definition = `CREATE TABLE "${table}" ("${columns.join('", "')}");\n`;
      if (this.definitions.size < MAX_TABLES) this.definitions.set(detached(table), detached(definition));
    }
    this.head = open?.head ?? "";
    return open?.start ?? start;
  }
}
