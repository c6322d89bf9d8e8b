/** Reads the rows of SQL's `INSERT` and PostgreSQL's `COPY`, and the definitions that give their columns. */

import { detached } from "../../value/detached.ts";
import { eachMatch, fitsAt, matchAt, skip } from "../patterns.ts";
import { type Span, shifted } from "../spans.ts";

const NAME = String.raw`(?:[\w$]{1,120}|"[^"\n]{1,120}"|\x60[^\x60\n]{1,120}\x60|\[[^\]\n]{1,120}\])`;
const TABLE = String.raw`((?:${NAME}\.){0,2}${NAME})\s{0,40}`;
const COLUMNS = String.raw`\(([^()]{1,10000})\)\s{0,40}`;
/** Its groups are a table that is defined; one that is altered; one that gets rows, and its columns; or those alone. */
const STATEMENT = new RegExp(
  [
    String.raw`\bcreate(?: \w{1,12}){0,3} table (?:if not exists )?${TABLE}(?:using \w{1,20})?\(`,
    String.raw`\balter table (?:only )?${TABLE}add (?:column )?`,
    String.raw`\b(?:into|insert|copy)\s{1,40}${TABLE}(?:${COLUMNS})?(?:overriding \w{4,6} value )?(?:values?\b|from stdin\b[^;\n]{0,80};)`,
    `values(?<=${COLUMNS}values)`,
  ].join("|"),
  "gi",
);
const COMMENT = String.raw`(?:--|#)[^\n]*\n|\/\*[^*]{0,500}\*\/`;
const COLUMN_NAME = new RegExp(String.raw`(?:\s|${COMMENT}){0,200}(${NAME})`, "y");
const CONSTRAINT =
  /(?:constraint|primary key|foreign key|unique|check|exclude|fulltext|spatial)\b|(?:key|index) (?:\S+ )?\((?!\d)/iy;
const GENERATED = /\b(?:as ?\(|identity)/i;
/** In a diff, the new last row follows the end of the old one. */
const ROW_START = new RegExp(String.raw`(?:[\s,;]|${COMMENT}){0,200}(?:row)?\(`, "iy");
const OTHER_PIECE = String.raw`"[^"\n]*"|(?:--|# )[^\n]*|[^'"()[\],#-]+|.`;
const PIECE_OF_DEFINITION = new RegExp(String.raw`'(?:[^'\\\n]|\\.)*'|${OTHER_PIECE}`, "sy");
/**
 * Only a quote at the end of a value closes its string. That holds whether the others are doubled, escaped or neither,
 * and whether a backslash is an escape, as in MySQL, or a character.
 */
const CLOSING_QUOTE = String.raw`'(?:(?<!\\')(?=\s*(?:[,)\]]|::|\|\||$)| [A-Z]{2})|(?=[,)]\s*(?:['\d(;]|NULL|$)))`;
const IN_DOLLARS = String.raw`\$\$[^$]{0,10000}\$\$|\s+`;
const PIECE_OF_ROW = new RegExp(
  String.raw`'(?:''|[^']|(?!${CLOSING_QUOTE})'){0,1000000}'|'[^\n]*|${IN_DOLLARS}|${OTHER_PIECE}`,
  "sy",
);

const MAX_TABLES = 20_000;

interface List {
  items: Span[];
  end: number;
}

export interface Statement {
  start: number;
  /** Its text before its first row. */
  head: string;
  /** The names of its columns, if they are known: all, and those that a row has to give. */
  columns: string[][];
  isCopy: boolean;
}

type Table = { name: string; isGenerated: boolean }[];

const unquoted = (name: string): string => name.trim().replace(/["`[\]]/g, "");

/** The items of a list whose bracket ends at `start`. One that is never closed ends with its last line. */
function listAt(text: string, start: number, piece: RegExp): List {
  const items: Span[] = [];
  let [first, at] = [start, start];
  const endItem = (end: number): void => {
    const item = text.slice(first, end);
    items.push({ start: end - item.trimStart().length, end: first + item.trimEnd().length });
    first = at + 1;
  };
  for (let depth = 0; at < text.length && !(depth === 0 && text[at] === ")");) {
    const next = skip(piece, text, at);
    if (text[at] === "(" || text[at] === "[") depth++;
    else if (text[at] === ")" || text[at] === "]") depth = Math.max(0, depth - 1);
    else if (text[at] === "," && depth === 0) endItem(at);
    else if (text[at] === "'" && piece === PIECE_OF_ROW && text[next - 1] !== "'") {
      endItem(next);
      return { items, end: next };
    }
    at = next;
  }
  endItem(at);
  return { items, end: at + 1 };
}

/** A `COPY` has a line for each row, up to `\.`. */
function copiedRowAt(text: string, at: number, head: string): List | undefined {
  const row = matchAt(/\r?\n *(?! |\\\.)([^\r\n]+)/y, text, at);
  if (!row) return undefined;
  const end = at + row[0].length;
  const cells = row[1].matchAll(/\bcsv\b/i.test(head) ? /(?<=^|,)(?:"(?:[^"]|"")*"|[^,]*)/g : /(?<=^|\t)[^\t]*/g);
  return {
    items: [...cells].map(({ 0: cell, index }) =>
      shifted({ start: index, end: index + cell.length }, end - row[1].length),
    ),
    end,
  };
}

function rowAt(text: string, at: number, { head, columns, isCopy }: Statement): List | undefined {
  if (!isCopy) return fitsAt(ROW_START, text, at) ? listAt(text, ROW_START.lastIndex, PIECE_OF_ROW) : undefined;
  const row = copiedRowAt(text, at, head);
  return row && row.items.length >= Math.min(2, columns[0].length) ? row : undefined;
}

function columnsOf(text: string, items: Span[]): Table {
  return items.flatMap(({ start, end }) => {
    const name = matchAt(COLUMN_NAME, text, start)?.[1];
    const nameEnd = COLUMN_NAME.lastIndex;
    if (name === undefined || fitsAt(CONSTRAINT, text, nameEnd - name.length)) return [];
    return { name: detached(unquoted(name)), isGenerated: GENERATED.test(text.slice(nameEnd, end)) };
  });
}

/** Tables by their names, with and without their schemas. */
export class Tables {
  private readonly byName = new Map<string, Table>();

  get isEmpty(): boolean {
    return this.byName.size === 0;
  }

  get(name: string): Table | undefined {
    const full = unquoted(name).toLowerCase();
    return this.byName.get(full) ?? this.byName.get(full.slice(full.lastIndexOf(".") + 1));
  }

  set(name: string, table: Table): void {
    const full = detached(unquoted(name).toLowerCase());
    if (this.byName.size < MAX_TABLES) this.byName.set(full, table).set(full.slice(full.lastIndexOf(".") + 1), table);
  }
}

/** Visits each row of each statement, and adds the tables that the text defines. */
export function eachRow(
  text: string,
  tables: Tables,
  visit: (row: Span, cells: Span[], statement: Statement) => void,
): void {
  eachMatch(STATEMENT, text, ({ 0: head, 1: defined, 2: altered, 3: name = "", 4: listed, 5: alone, index }, end) => {
    if (defined !== undefined) {
      const list = listAt(text, end, PIECE_OF_DEFINITION);
      const like = tables.get(/^\s*like ([^\s)]+)/i.exec(text.slice(end, end + 200))?.[1] ?? "");
      tables.set(defined, like ?? columnsOf(text, list.items));
      STATEMENT.lastIndex = Math.min(list.end, text.length);
    } else if (altered !== undefined) {
      const known = tables.get(altered) ?? [];
      const added = columnsOf(text, [{ start: end, end }]).filter((column) =>
        known.every(({ name }) => name !== column.name),
      );
      if (known.length > 0) tables.set(altered, known.concat(added));
    } else {
      const known = tables.get(name) ?? [];
      const given = (listed ?? alone)?.split(",").map(unquoted);
      const columns = given
        ? [given]
        : [known, known.filter(({ isGenerated }) => !isGenerated)].map((some) => some.map(({ name }) => name));
      const statement = { start: index, head: alone ? `(${alone}) values` : head, columns, isCopy: head.endsWith(";") };
      for (
        let start = end, row = rowAt(text, start, statement);
        row;
        start = row.end, row = rowAt(text, start, statement)
      ) {
        visit({ start, end: row.end }, row.items, statement);
        STATEMENT.lastIndex = row.end;
      }
    }
  });
}

/** What the statements in a window of a long text need from the windows before it. */
export class SqlContext {
  private readonly tables = new Tables();
  /** Of the statement within which the window starts. */
  private head = "";

  /** The SQL to put before a window. */
  before(window: string): string {
    if (this.tables.isEmpty) return this.head;
    const definitions = new Set<string>();
    eachMatch(STATEMENT, this.head + window, ({ 3: name = "" }) => {
      const columns = this.tables
        .get(name)
        ?.map(({ name, isGenerated }) => `"${name}"${isGenerated ? " IDENTITY" : ""}`);
      if (columns) definitions.add(`CREATE TABLE ${name} (${columns.join(", ")});\n`);
    });
    return [...definitions].join("") + this.head;
  }

  /** Takes in a text. Gives where the next window has to start, if that is to be at `start` or else at its row. */
  advance(text: string, start: number): number {
    let open: { head: string; start: number } | undefined;
    eachRow(text, this.tables, (row, _, statement) => {
      if (statement.start < start && row.end > start) open ??= { head: statement.head, start: row.start };
    });
    this.head = open?.head ?? "";
    return open?.start ?? start;
  }
}
