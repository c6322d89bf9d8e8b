import { type CsvFormat, layoutOf, SAMPLE_CHARACTERS } from "./layout.ts";
import { inQuotes, needsQuotes } from "./quotes.ts";
import { type Row, RowSplitter } from "./rows.ts";

/**
 * Changes the content of cells in a table that comes in chunks, and quotes a changed cell where it needs that. Every
 * other character stays. No table is refused for its form: rows may be of any width, and a stray quote is text.
 */
export class CellEditor {
  /** The input that has not been given back, and how many characters came before it. */
  private pending = "";
  private offset = 0;
  private splitter: RowSplitter | undefined;

  constructor(
    private readonly format: CsvFormat,
    private readonly edit: (content: string) => string,
  ) {}

  /** Gives the text of the rows that are complete. */
  push(chunk: string, isLast: boolean): string {
    this.pending += chunk;
    if (this.splitter) this.splitter.feed(chunk);
    else if (isLast || this.pending.length > SAMPLE_CHARACTERS) this.splitter = this.startSplitter();
    else return "";
    let output = "";
    for (const row of this.splitter.take(isLast)) {
      output += this.takeUpTo(row.offset) + this.edited(row, this.splitter.separator);
      this.takeUpTo(row.offset + row.text.length);
    }
    return isLast ? output + this.pending : output;
  }

  private startSplitter(): RowSplitter {
    const sample = this.pending.slice(0, SAMPLE_CHARACTERS).replace(/^\ufeff/, "");
    const isWhole = this.pending.length <= SAMPLE_CHARACTERS;
    const { separator } = layoutOf(sample, isWhole, { format: this.format, warn: () => {} });
    const splitter = new RowSplitter(separator, true);
    splitter.feed(this.pending);
    return splitter;
  }

  private takeUpTo(end: number): string {
    const text = this.pending.slice(0, end - this.offset);
    this.pending = this.pending.slice(text.length);
    this.offset = end;
    return text;
  }

  private edited({ cells, typed }: Row, separator: string): string {
    const texts = cells.map((cell, index) => {
      const content = this.edit(cell);
      if (content === cell) return typed[index];
      const bare = typed[index].trim();
      const isQuoted = bare !== cell || needsQuotes(content, separator);
      return typed[index].replace(bare, () => (isQuoted ? inQuotes(content) : content));
    });
    return texts.join(separator);
  }
}
