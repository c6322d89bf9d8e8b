import { type Block, BULLET, type Cell, type Paragraph, paragraphOf, type Table } from "./blocks.ts";
import { cellsAt, Filler, isOwn, type Placed, placeCells, usedColumns } from "./grid.ts";
import { markedText, plainText } from "./inline.ts";
import {
  headerHeight,
  holdsSection,
  isLabel,
  isLayout,
  isTitle,
  pairsOfForm,
  roleOfFirstRow,
  splitAtHeaders,
} from "./table-roles.ts";

/** A longer text is not repeated in each row that its cell covers. */
const MAX_REPEATED_CHARACTERS = 80;

export interface TableOutput {
  /** Takes what is written outside the table's lines. */
  blocks(blocks: Block[]): void;
  lines(text: string): void;
}

function linesOf({ runs, marker }: Paragraph, textOf = markedText): string[] {
  const text = marker === undefined || marker === BULLET ? textOf(runs) : `${marker} ${textOf(runs)}`;
  return text.split("\n").flatMap((line) => line.trim() || []);
}

/** `<br>` would end the row for detection, and a space alone would join two values. */
const asOneLine = (lines: string[]): string =>
  lines.map((line, at) => (at === lines.length - 1 || /[.,;:!?]$/.test(line) ? line : `${line},`)).join(" ");

/** The spaces keep a URL from running on into the next cell. Detection takes `│` for a cell's end too. */
const rowOf = (cells: string[]): string =>
  `|${cells.map((text) => text && ` ${text.replace(/[|│]/g, "\\|")}`).join(" |")} |`;

/** A table would make a header of the first pair, whose label would then seem to be about the other labels. */
const pairOf = ([label, value]: string[]): string =>
  `${label}${label === "" || /[:：?]$/.test(label) ? "" : ":"} ${value}`.trim();

/** Detection reads a label only if it starts with a word, so a year over it goes behind it. */
const underGroup = (group: string, heading: string): string =>
  /^\p{L}/u.test(group) ? `${group} ${heading}` : `${heading} (${group})`;

/** Detection reads a heading past a bracket at its end, but not past a note's number or a sorting arrow. */
const withSignsApart = (heading: string): string =>
  heading.replace(/(?<=\p{L}{4}) ?(\^[\d,]{1,9}|[†‡▲▼▴▾↑↓↕⇅]{1,3})$/u, " ($1)");

/** Writes the tables of one document. */
export class TableWriter {
  private readonly filler = new Filler();
  private innerTables = 0;

  constructor(private readonly output: TableOutput) {}

  write(table: Table): void {
    const rows = placeCells(table.rows, this.filler).filter((row) => row.some(isOwn));
    const columns = usedColumns(rows);
    for (const part of splitAtHeaders(rows, columns)) {
      const untitled = this.withoutTitles(part, columns);
      if (untitled.length === 0) continue;
      const pairs = pairsOfForm(untitled);
      if (pairs) this.write({ kind: "table", rows: pairs });
      else this.arrangementOrRecords(untitled);
    }
  }

  private withoutTitles(rows: Placed[][], columns: number[]): Placed[][] {
    let titles = 0;
    while (titles < rows.length && isTitle(rows, titles, columns)) this.unwrap(rows[titles++]);
    return rows.slice(titles);
  }

  private unwrap(row: Placed[]): void {
    for (const { cell } of row.filter(isOwn)) this.output.blocks(cell.blocks);
  }

  /** Of a table that arranges a page, only the rows of several plain cells stay rows. */
  private arrangementOrRecords(rows: Placed[][]): void {
    if (!isLayout(rows, usedColumns(rows).length)) {
      this.records(rows);
      return;
    }
    let group: Placed[][] = [];
    const endGroup = (): void => {
      if (group.length === 1 && isLayout(group, usedColumns(group).length)) this.unwrap(group[0]);
      else if (group.length > 0) this.records(group);
      group = [];
    };
    for (const row of rows) {
      const own = row.filter(isOwn);
      if (own.length > 1 && !own.some(({ cell }) => holdsSection(cell))) group.push(own);
      else {
        endGroup();
        this.unwrap(row);
      }
    }
    endGroup();
  }

  private records(rows: Placed[][]): void {
    const columns = usedColumns(rows);
    const role = columns.length === 2 ? roleOfFirstRow(rows) : undefined;
    const after: Block[] = [];
    const texts = new Map<Cell, string>();
    const textOf = ({ cell, start }: Placed): string => {
      const isLabelOfRow = role === "pair" && start === columns[0] && isLabel(cell);
      return texts.getOrInsertComputed(cell, () =>
        isLabelOfRow ? this.headingText(cell, after) : this.cellText(cell, after),
      );
    };
    const recordOf = (row: Placed[]): string[] =>
      cellsAt(row, columns).map((placed, at) => {
        const isStart = placed?.start === columns[at];
        const text = isStart ? textOf(placed) : "";
        if (isStart && placed.above === 0) return text;
        const repeated = text.length > MAX_REPEATED_CHARACTERS ? "(as above)" : text;
        this.filler.add(repeated.length + " |".length);
        return repeated;
      });
    const height = role === "pair" ? 0 : headerHeight(rows);
    const header = height === rows.length ? recordOf(rows[0]) : this.header(rows.slice(0, height), columns, after);
    const body = rows.slice(height).map(recordOf);
    // Over a rule of single dashes, detection also tries the row as a label and its value.
    const rule = `|${(role === "header" || height > 1 ? "--|" : "-|").repeat(columns.length)}`;
    const lines = role === "pair" ? body.map(pairOf) : [rowOf(header), rule, ...body.map(rowOf)];
    this.output.lines(lines.join("\n"));
    this.output.blocks(after);
  }

  /** Each column gets all the headings over it. Their links and notes follow the table, since a label has none. */
  private header(rows: Placed[][], columns: number[], after: Block[]): string[] {
    const texts = new Map<Cell, string>();
    const textOf = (cell: Cell): string => texts.getOrInsertComputed(cell, () => this.headingText(cell, after));
    const headings = columns.map(() => "");
    for (const row of rows) {
      for (const [at, placed] of cellsAt(row, columns).entries()) {
        if (!placed || (placed.above > 0 && row !== rows[0])) continue;
        const text = textOf(placed.cell);
        const isRepeated = placed.start < columns[at];
        if (isRepeated && text.length > MAX_REPEATED_CHARACTERS) continue;
        if (isRepeated) this.filler.add(text.length);
        headings[at] = headings[at] ? underGroup(headings[at], text) : text;
      }
    }
    return headings;
  }

  private headingText(cell: Cell, after: Block[]): string {
    const words = cell.blocks.flatMap((block) => {
      if (block.kind === "table") return this.postponed(block, after);
      if (markedText(block.runs) !== plainText(block.runs)) after.push({ kind: "paragraph", runs: block.runs });
      return linesOf(block, plainText);
    });
    return withSignsApart(words.some((line) => /[\d@]/.test(line)) ? asOneLine(words) : words.join(" "));
  }

  private cellText({ blocks }: Cell, after: Block[]): string {
    return asOneLine(
      blocks.flatMap((block) => (block.kind === "table" ? this.postponed(block, after) : linesOf(block))),
    );
  }

  /** A table within a cell follows the outer one, so that both keep their headers. */
  private postponed(table: Table, after: Block[]): string {
    const name = `Inner table ${++this.innerTables}`;
    after.push(paragraphOf(name, { startsGroup: true }), table);
    return `(${name})`;
  }
}
