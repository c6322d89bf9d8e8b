import { TamisError } from "../../value/errors.ts";
import { numberText } from "../../value/number.ts";
import type { BatchSharer } from "../../value/shared-work.ts";
import type { Sink } from "../../value/sink.ts";
import { isNumber, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import { writeJson } from "../json/write.ts";
import { MemorySpool, pieceDecoder, type Spool } from "../spool.ts";
import { OPENS_COMMENT } from "./comments.ts";
import { holdsFormula, isFormula } from "./formulas.ts";
import type { CsvFormat } from "./layout.ts";
import { inQuotes, needsQuotes } from "./quotes.ts";
import { type TableItem, TableRecords } from "./records.ts";
import { blockOf, type Cell, type PendingRow, type RowBlock, RowBlocks } from "./row-blocks.ts";
import type { TypedCell, TypedTable } from "./typed.ts";

export interface CsvWriteOptions {
  format: CsvFormat;
  /** For CSV. Default: the input's if that is CSV too, else a comma. */
  separator?: string;
  /** Default: the input's if that is a table too, else a line feed. */
  lineEnd?: string;
  escapeFormulas: boolean;
  /** See `TableRecords`. */
  dropsWrappers: boolean;
  /** The input, where it is a table. */
  input?: { format: CsvFormat; table: TypedTable };
  /** The order of the columns, where a rule has named them all. */
  columnOrder?: readonly string[];
  /** Makes the input's header fit to stand alone, where no record has taken it through rules and protection. */
  loneHeader?: (name: string) => string;
}

const MAX_BLOCK_CELLS = 16_384;
/** As many as a sheet of Excel has. Records that keep bringing keys would take room by the square of their number. */
const MAX_LATE_COLUMNS = 16_384;

/** With these in a header, or in the only column, a reader could take the wrong separator. */
const SEPARATOR = /[\t,;|]/;
/** Some spreadsheets split at all three of these at once. */
const SPLITS_TO_FORMULA = /[\t,;] *[-+=@]/;

/** Writes a list of records as CSV or TSV, in flat memory. `pieces` writes the header, and pads each row to its width. */
export class CsvWriter {
  readonly sink: Sink;
  escapedFormulas = 0;
  private readonly columns = new Map<string, number>();
  private firstWidth: number | undefined;
  private block: PendingRow[] = [];
  private blockCells = 0;
  private readonly blocks: RowBlocks;
  /** The blocks that are being written for another thread. */
  private captured: RowBlock[] | undefined;

  constructor(
    private readonly options: CsvWriteOptions,
    spool: Spool,
  ) {
    this.blocks = new RowBlocks(spool);
    this.sink = new TableRecords(
      (item) => this.add(item),
      options.dropsWrappers,
      () => this.sharer(),
    );
  }

  /** The whole text, after the document. Each line ends in a line break. */
  *pieces(): Generator<Uint8Array | string> {
    this.flush();
    const { table, separator, lineEnd } = this;
    const names = this.names();
    const order = names.map((name) => this.columns.get(name) as number);
    if (this.keepsSeparator && table?.layout?.declaresSeparator) yield `sep=${separator}${lineEnd}`;
    const header = this.header(names);
    if (header.length > 0) yield this.line(header, true) + lineEnd;
    const isAsWritten = order.length > 1 && order.every((column, index) => column === index);
    for (const block of this.blocks.read(isAsWritten ? order.length : undefined, { separator, lineEnd })) {
      if (Array.isArray(block)) yield* this.laidOut(block, order);
      else yield block;
    }
  }

  private *laidOut(rows: PendingRow[], order: number[]): Generator<string> {
    const { lineEnd } = this;
    const step = Math.ceil(MAX_BLOCK_CELLS / Math.max(order.length, 1));
    for (let at = 0; at < rows.length; at += step) {
      const lines = rows.slice(at, at + step).map((row) => this.line(cellsOf(row, order), order.length <= 1));
      yield lines.join(lineEnd) + lineEnd;
    }
  }

  private get lineEnd(): string {
    return this.options.lineEnd ?? this.table?.layout?.lineEnd ?? "\n";
  }

  private get table(): TypedTable | undefined {
    return this.options.input?.table;
  }

  private get separator(): string {
    const { format, separator, input } = this.options;
    if (format === "tsv") return "\t";
    return separator ?? (input?.format === "csv" ? input.table.layout?.separator : undefined) ?? ",";
  }

  private get keepsSeparator(): boolean {
    return this.separator === this.table?.layout?.separator;
  }

  private add(item: TableItem): void {
    const row = typeof item === "string" ? item : this.row(item);
    this.block.push(row);
    // A long text counts for many cells.
    for (const cell of row) this.blockCells += 1 + (cell?.length ?? 0) / 64;
    if (++this.blockCells >= MAX_BLOCK_CELLS) this.flush();
  }

  private row(record: JsonObject): (Cell | undefined)[] {
    const { columns, table, keepsSeparator } = this;
    const row: (Cell | undefined)[] = [];
    for (const key of keysOf(record)) {
      const column = columns.getOrInsert(key, columns.size);
      const cell = this.cell(record[key], table?.cell(record, key), key, keepsSeparator);
      row[column] = typeof cell === "string" ? cell : this.newCell(cell[0], record, key);
    }
    if (columns.size > 0) this.firstWidth ??= columns.size;
    if (columns.size - (this.firstWidth ?? 0) <= MAX_LATE_COLUMNS) return row;
    const message = "Later records add more than the limit of 16,384 columns to those of the first. Give another --to.";
    throw new TamisError("limit", message);
  }

  /** A cell that is not given back as it was typed. */
  private newCell(content: string, record: JsonObject, key: string): Cell {
    // A pseudonym keeps the quotes that its value needs once it is restored.
    if (content !== "" && this.keepsSeparator && this.table?.hadQuotes(record, key)) return inQuotes(content);
    // An only column takes more quotes, and a later record may still bring a second.
    return this.columns.size > 1 ? this.finished(content, false) : [content];
  }

  private cell(value: Value, source: TypedCell | undefined, key: string, keepsSeparator = this.keepsSeparator): Cell {
    const content = source?.content ?? this.content(value, key);
    if (!content.isWellFormed()) {
      throw new TamisError("input", "A string has half of a surrogate pair, which a table can't hold. Use --to json.");
    }
    const { escapeFormulas } = this.options;
    if (escapeFormulas && typeof value === "string" && isFormula(content)) {
      this.escapedFormulas++;
      return [`'${content}`];
    }
    if (!source || source.typed === "" || !keepsSeparator) return [content];
    const isEnclosed = source.typed.startsWith('"') && source.typed.trim() !== content;
    return escapeFormulas && !isEnclosed && holdsFormula(content) ? [content] : source.typed;
  }

  private content(value: Value, key: string): string {
    if (typeof value === "string") return value;
    if (!isNumber(value)) return value === null ? "" : writeJson(value);
    return this.table?.hasDecimalComma(key) ? numberText(value).replace(".", ",") : numberText(value);
  }

  private flush(): void {
    if (this.block.length === 0) return;
    const block = blockOf(this.block, { separator: this.separator, lineEnd: this.lineEnd });
    (this.captured ?? this.blocks).push(block);
    this.block = [];
    this.blockCells = 0;
  }

  private sharer(): BatchSharer<{ blocks: RowBlock[]; formulas: number }> {
    return {
      state: JSON.stringify([...this.columns.keys()]),
      capture: () => {
        const { escapedFormulas } = this;
        const blocks: RowBlock[] = [];
        this.flush();
        this.captured = blocks;
        return () => {
          this.flush();
          this.captured = undefined;
          return { blocks, formulas: this.escapedFormulas - escapedFormulas };
        };
      },
      add: ({ blocks, formulas }) => {
        this.flush();
        for (const block of blocks) this.blocks.push(block);
        this.escapedFormulas += formulas;
      },
    };
  }

  /** In a rule's order, the input's, or that in which they first came. The first record may lack a member. */
  private names(): string[] {
    const names = [...this.columns.keys()];
    const { columnOrder = [] } = this.options;
    if (new Set(names).isSubsetOf(new Set(columnOrder))) return columnOrder.filter((name) => this.columns.has(name));
    const indexOf = (name: string): number => this.table?.indexOf(name) ?? Number.NaN;
    return names.every((name) => indexOf(name) >= 0) ? names.sort((a, b) => indexOf(a) - indexOf(b)) : names;
  }

  private header(names: string[]): Cell[] {
    const { table, options } = this;
    if (table?.layout?.hasHeader === false && names.every((name) => table.indexOf(name) !== undefined)) return [];
    const isLone = this.blocks.isEmpty;
    const lone = options.loneHeader && table?.columns.map(({ name }) => options.loneHeader?.(name) as string);
    return (isLone && lone ? lone : names).map((name) => this.cell(name, table?.headerCell(name), name));
  }

  private line(cells: Cell[], guidesReader: boolean): string {
    const texts = cells.map((cell) => (typeof cell === "string" ? cell : this.finished(cell[0], guidesReader)));
    // An empty line is no record.
    return texts.join(this.separator) || '""';
  }

  private finished(content: string, guidesReader: boolean): string {
    const misleads = guidesReader
      ? SEPARATOR.test(content) || OPENS_COMMENT.test(content)
      : SPLITS_TO_FORMULA.test(content);
    return misleads || needsQuotes(content, this.separator) ? inQuotes(content) : content;
  }
}

function cellsOf(row: PendingRow, order: number[]): Cell[] {
  if (typeof row === "string") return [[row], ...order.slice(1).map(() => "")];
  return order.length === 0 ? [""] : order.map((column) => row[column] ?? "");
}

/** A whole table, with line feeds between its lines and none at its end. */
export function writeCsv(value: Value, options: CsvWriteOptions): { text: string; escapedFormulas: number } {
  const writer = new CsvWriter({ ...options, lineEnd: "\n" }, new MemorySpool());
  writer.sink.whole(value);
  return {
    text: Array.from(writer.pieces(), pieceDecoder()).join("").slice(0, -1),
    escapedFormulas: writer.escapedFormulas,
  };
}
