/**
 * Writes a text as dense lines (docs/dense.md). It is cut into blocks, each with templates of its own, so that memory
 * doesn't grow with the text. The blocks are the same however the text arrives.
 */
import { endOfPart } from "../../text.ts";
import { type Feature, LINE_FEATURES, LINES_LEGEND_TOKENS, textLegendFor } from "../legend.ts";
import { RowWriter } from "./rows.ts";
import { blockHeader, FENCE, needsQuotes } from "./syntax.ts";

type Counter = (text: string) => number;

const MAX_BLOCK_LINES = 4000;
export const MAX_BLOCK_CHARACTERS = 1024 * 1024;
/** Templates make code and prose harder to read, so they have to save more than a little. */
const MAX_TEMPLATED_SHARE = 0.9;

export interface Block {
  text: string;
  features: ReadonlySet<Feature>;
}

/** Where the first block of a text ends, or -1 if more text could still belong to it. */
function endOfBlock(text: string): number {
  let end = 0;
  for (let lines = 0; lines < MAX_BLOCK_LINES; lines++) {
    const next = text.indexOf("\n", end) + 1;
    if (next > 0 && next <= MAX_BLOCK_CHARACTERS) end = next;
    else if (text.length <= MAX_BLOCK_CHARACTERS) return -1;
    else return end || endOfPart(text.slice(0, MAX_BLOCK_CHARACTERS));
  }
  return end < text.length ? end : -1;
}

/** @param overhead What templates cost besides themselves, in tokens. Without it, no block is plain. */
function blockOf(text: string, count: Counter, overhead?: number): Block {
  const isUnended = !text.endsWith("\n");
  const isCrlf = text.includes("\r\n") && !/(?<!\r)\n/.test(text);
  const lines = text.split(isCrlf ? "\r\n" : "\n");
  if (!isUnended) lines.pop();
  const written = (isPlain: boolean, rows: string[]): string =>
    `${blockHeader(lines.length, { isPlain, isCrlf, isUnended })}\n${rows.join("\n")}\n`;
  const writer = new RowWriter(count);
  const templated = written(false, writer.write(lines));
  const plain = overhead === undefined || lines.some(needsQuotes) ? undefined : written(true, lines);
  if (plain !== undefined && count(templated) + (overhead ?? 0) > MAX_TEMPLATED_SHARE * count(plain)) {
    return { text: plain, features: new Set() };
  }
  return { text: templated, features: writer.features };
}

class Blocks {
  private pending = "";

  /** Gives the blocks that are complete. The last one waits for `rest`. */
  *add(text: string): Generator<string> {
    this.pending += text;
    for (let end = endOfBlock(this.pending); end >= 0; end = endOfBlock(this.pending)) {
      yield this.pending.slice(0, end);
      this.pending = this.pending.slice(end);
    }
  }

  get rest(): string {
    return this.pending;
  }
}

/** A string of a document. Its lines are all marked, so that none can pass for what follows it. */
export function linesOfString(text: string, count: Counter): Block {
  const cutter = new Blocks();
  const blocks = [...cutter.add(text), cutter.rest].map((part) => blockOf(part, count));
  const features = new Set(blocks.flatMap((block) => [...block.features]));
  return { text: FENCE + blocks.map((block) => block.text).join("") + FENCE, features: features.add("fence") };
}

/** Writes a whole dense document of one text, which may come in pieces. No line break follows its end. */
export class TextAsLines {
  private readonly blocks = new Blocks();
  private hasBegun = false;

  constructor(
    private readonly emit: (text: string) => void,
    private readonly count: Counter,
    private readonly hasLegend: boolean,
  ) {}

  push(text: string): void {
    for (const part of this.blocks.add(text)) {
      // What later blocks need is not known yet.
      if (!this.hasBegun) this.begin(new Set(LINE_FEATURES));
      this.emit(blockOf(part, this.count, 0).text);
    }
  }

  end(): void {
    const needsLegend = this.hasLegend && !this.hasBegun;
    const last = blockOf(this.blocks.rest, this.count, needsLegend ? LINES_LEGEND_TOKENS : 0);
    if (!this.hasBegun) this.begin(last.features);
    this.emit(last.text + FENCE);
  }

  private begin(features: ReadonlySet<Feature>): void {
    this.hasBegun = true;
    const legend = this.hasLegend && features.size > 0 ? `${textLegendFor(features)}\n` : "";
    this.emit(`${legend}!dense 3\n${FENCE}`);
  }
}
