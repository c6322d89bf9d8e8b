/**
 * The header has to name the columns of late records too, so the rows wait on a spool. A block of them is kept as the
 * lines that they nearly always become, and with the lengths of their cells, in case it has to be laid out again.
 */
import { bytesOf, type Spool, textOf } from "../spool.ts";

/** A cell's finished text or, in brackets, content that may yet need quotes. */
export type Cell = string | [string];
/** Cells by the number of their column, or a budget's mark. */
export type PendingRow = (Cell | undefined)[] | string;

export interface RowBlock {
  text: Uint8Array;
  /** For each row, its number of cells or `MARK`, and then each cell's length: negative, less one, if it is unfinished. */
  lengths: Uint8Array;
  /** How many cells each row has, if that is the same for all and they are all finished. */
  width: number | undefined;
}

interface StoredBlock extends Pick<RowBlock, "width"> {
  start: number;
  textStart: number;
  end: number;
}

/** What follows a cell, and a row's last. */
export interface Punctuation {
  separator: string;
  lineEnd: string;
}

const MARK = -1;

export function blockOf(rows: PendingRow[], { separator, lineEnd }: Punctuation): RowBlock {
  const lengths: number[] = [];
  let width = typeof rows[0] === "string" ? undefined : rows[0].length;
  let text = "";
  for (const row of rows) {
    const cells = typeof row === "string" ? [row] : row;
    lengths.push(cells === row ? cells.length : MARK);
    if (cells !== row || cells.length !== width) width = undefined;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index] ?? "";
      const isFinished = typeof cell === "string";
      const content = isFinished ? cell : cell[0];
      if (!isFinished) width = undefined;
      lengths.push(isFinished ? content.length : ~content.length);
      text += index === 0 ? content : separator + content;
    }
    text += lineEnd;
  }
  return { text: bytesOf(text), lengths: new Uint8Array(Int32Array.from(lengths).buffer), width };
}

function rowsOf(text: string, lengths: Int32Array, { separator, lineEnd }: Punctuation): PendingRow[] {
  const rows: PendingRow[] = [];
  for (let next = 0, at = 0; next < lengths.length; at += lineEnd.length) {
    const count = lengths[next++];
    const cells: Cell[] = [];
    for (let index = 0; index < Math.abs(count); index++) {
      const length = lengths[next++];
      const start = index === 0 ? at : at + separator.length;
      at = start + (length < 0 ? ~length : length);
      cells.push(length < 0 ? [text.slice(start, at)] : text.slice(start, at));
    }
    rows.push(count === MARK ? (cells[0] as string) : cells);
  }
  return rows;
}

export class RowBlocks {
  private readonly stored: StoredBlock[] = [];

  constructor(private readonly spool: Spool) {}

  get isEmpty(): boolean {
    return this.stored.length === 0;
  }

  push({ text, lengths, width }: RowBlock): void {
    const { spool } = this;
    const start = spool.size;
    spool.append(lengths);
    spool.append(text);
    this.stored.push({ start, textStart: start + lengths.length, end: spool.size, width });
  }

  /**
   * Gives each block as its text, if its rows are finished and have this width, and else as its rows.
   * The text is valid until the next block is asked for.
   */
  *read(finalWidth: number | undefined, punctuation: Punctuation): Generator<Uint8Array | PendingRow[]> {
    for (const { start, textStart, end, width } of this.stored) {
      if (width !== undefined && width === finalWidth) yield this.spool.read(textStart, end);
      else {
        const lengths = new Int32Array(Uint8Array.from(this.spool.read(start, textStart)).buffer);
        yield rowsOf(textOf(this.spool.read(textStart, end)), lengths, punctuation);
      }
    }
  }
}
