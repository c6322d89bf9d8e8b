/** What the readers of documents make, and `writeMarkdown` takes. */

/** A stretch of a paragraph. Runs may end anywhere, also inside a word. */
export interface Run {
  text: string;
  /** Where the text links to. */
  link?: string;
  isStruck?: boolean;
  isSuperscript?: boolean;
  /** Is not written, but tells a table's labels from its values. */
  isBold?: boolean;
  /** The label of a note that refers to this place. */
  note?: string;
}

export interface Paragraph {
  kind: "paragraph";
  runs: Run[];
  /** Its level as a heading, from 1. */
  heading?: number;
  /** Its level in a list, from 0. */
  depth?: number;
  /** `BULLET`, or a number as the document shows it. An item's later paragraphs have none. */
  marker?: string;
  /** How many quotations it stands in. */
  quotes?: number;
  /** Whether its lines and spaces are to be kept in a fence. */
  isCode?: boolean;
  /** Whether an empty line has to stand before it, and after it. */
  startsGroup?: boolean;
  endsGroup?: boolean;
}

export interface Cell {
  blocks: Block[];
  /** How many columns and rows it covers. */
  columns: number;
  rows: number;
  /** Whether the document declares it a heading. */
  isHeading: boolean;
}

/** As in HTML, a row leaves out the cells that one from above covers. */
export interface Table {
  kind: "table";
  rows: Cell[][];
}

export type Block = Paragraph | Table;

export const BULLET = "-";

export const paragraphOf = (text: string, form?: Partial<Paragraph>): Paragraph => ({
  kind: "paragraph",
  runs: [{ text }],
  ...form,
});

const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

export const isVisible = ({ text, note }: Run): boolean => note !== undefined || VISIBLE.test(text);

export const isFilled = (cell: Cell): boolean => cell.blocks.length > 0;

/** Adds a block, unless it has nothing to read. */
export function append(blocks: Block[], block: Block): void {
  const last = blocks.at(-1);
  if (block.kind === "table" ? block.rows.some((row) => row.some(isFilled)) : block.runs.some(isVisible)) {
    blocks.push(block);
  } else if (last?.kind === "paragraph") last.endsGroup = true;
}
