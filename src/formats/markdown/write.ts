import { LIMITS, tooLong } from "../../value/limits.ts";
import type { Block, Paragraph } from "./blocks.ts";
import { markedText, plainText } from "./inline.ts";
import { TableWriter } from "./table.ts";

const MAX_HEADING_LEVEL = 6;
/** Deeper lists and quotations are written at this depth, so that their margins can't outgrow the text. */
const MAX_DEPTH = 10;
const ENDS_SENTENCE = /[.!?。！？]["'”’»)]?(?:\[\^\w+\])*$/;

/** Without spaces at the ends of lines, and with no more than one empty line in a row. */
function tidyLines(text: string): string[] {
  const lines = text.split("\n").map((line) => line.trimEnd());
  const kept = lines.filter((line, at) => line !== "" || Boolean(lines[at - 1]));
  return kept.at(-1) === "" ? kept.slice(0, -1) : kept;
}

function fenced(code: string): string {
  const longest = code.matchAll(/`{3,}/g).reduce((most, [ticks]) => Math.max(most, ticks.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${code.replace(/^\n+/, "").trimEnd()}\n${fence}`;
}

/** Writes one document, which may come in parts. */
export class MarkdownWriter {
  private pieces: string[] = [];
  private hasText = false;
  private marginCharacters = 0;
  private readonly tables = new TableWriter({
    blocks: (blocks) => this.blocks(blocks),
    lines: (text) => this.add(text),
  });
  /** The last paragraph, if another of its kind may follow on the next line. */
  private open: Paragraph | undefined;
  /** The list items round the paragraph at hand, and the width of the margin within each. */
  private items: { depth: number; width: number }[] = [];

  /** The text of the next part, with a line break at its end unless it is empty. */
  write(blocks: Block[]): string {
    const gap = this.hasText ? "\n" : "";
    this.pieces = [];
    this.blocks(blocks);
    this.hasText ||= this.pieces.length > 0;
    return this.pieces.length > 0 ? `${gap}${this.pieces.join("")}\n` : "";
  }

  private blocks(blocks: Block[]): void {
    for (const block of blocks) {
      if (block.kind === "table") this.tables.write(block);
      else if (block.isCode) this.add(fenced(plainText(block.runs)));
      else if (block.heading) this.heading(block, block.heading);
      else this.paragraph(block);
    }
  }

  private add(text: string, separator = "\n\n"): void {
    this.pieces.push(this.pieces.length > 0 ? separator : "", text);
    this.open = undefined;
  }

  private heading({ runs, marker }: Paragraph, level: number): void {
    const words = markedText(runs).trim().split(/\s+/);
    this.add(["#".repeat(Math.min(level, MAX_HEADING_LEVEL)), ...(marker ? [marker] : []), ...words].join(" "));
    this.items = [];
  }

  /**
   * Paragraphs that are no sentences go on consecutive lines. They are mostly an address, a key or pasted settings,
   * which detection follows line by line.
   */
  private paragraph(paragraph: Paragraph): void {
    const { runs, depth, marker, quotes = 0, endsGroup } = paragraph;
    const text = markedText(runs);
    const lines = tidyLines(marker ? text.trimStart() : text);
    const quoting = "> ".repeat(Math.min(quotes, MAX_DEPTH));
    const first = quoting + this.margin(paragraph);
    const later = quoting + " ".repeat(this.items.at(-1)?.width ?? 0);
    this.marginCharacters += first.length + later.length * lines.length;
    if (this.marginCharacters > LIMITS.string) throw tooLong();
    const open = paragraph.startsGroup ? undefined : this.open;
    const follows = open && (open.quotes ?? 0) === quotes && (open.depth === undefined) === (depth === undefined);
    const written = lines.map((line, at) => ((at === 0 ? first : later) + line).trimEnd());
    this.add(written.join("\n"), follows ? "\n" : "\n\n");
    const isClosed = depth === undefined && (endsGroup || ENDS_SENTENCE.test(lines.at(-1)?.slice(-40) ?? ""));
    this.open = isClosed ? undefined : paragraph;
  }

  /** What stands before the first line of a list's paragraph. */
  private margin({ depth = -1, marker }: Paragraph): string {
    const level = Math.min(depth, MAX_DEPTH);
    this.items = this.items.filter((item) => item.depth < level || (item.depth === level && !marker));
    const indent = " ".repeat(this.items.at(-1)?.width ?? 0);
    if (!marker) return indent;
    const margin = `${indent}${marker} `;
    this.items.push({ depth: level, width: Math.min(margin.length, indent.length + 4) });
    return margin;
  }
}

export const writeMarkdown = (blocks: Block[]): string => new MarkdownWriter().write(blocks);
