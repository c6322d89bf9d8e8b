/** Goes through a reply once, from its start, so that nothing inside reasoning, code or other data is a candidate. */
import { type Candidate, cutOff } from "./candidate.ts";
import { denseAt, opensDense } from "./dense.ts";
import { fenceAt, readFence } from "./fence.ts";
import type { Cursor } from "./json.ts";
import { indentOf } from "./lines.ts";
import { bracketedAt } from "./sentence.ts";
import { toonAt, withoutIntroduction } from "./toon.ts";

const REASONING = "think|thinking|thought|thoughts|reasoning|reflection|scratchpad";
const OPENING_OF_REASONING = new RegExp(String.raw`^\s*<(${REASONING})>`, "i");
/** Some servers put the opening tag into the prompt, so that a reply has only the closing one. */
const LONE_END_OF_REASONING = new RegExp(String.raw`^\s*</(?:${REASONING})>\s*$`, "i");
const OPENING_TAG = /^\s*<([\w-]+)(?: [^<>]*)?>/;
const PART_OF_HEADER = /^\s*[\w."]*\[\d+:?[\t|]?(?:\]\{[^\s]*)?$/;
const BRACKET = /[[{]/g;

/** Past this many, a message lists no more. */
export const MAX_CANDIDATES = 20;

class Scan {
  readonly candidates: Candidate[] = [];
  private dataCount = 0;
  /** The lines before this one are known to start no TOON. */
  private toonFrom = 0;
  /** Each tag's name costs a search for its end. */
  private readonly tags = new Set<string>();

  /** @param lines It takes tags out of them. */
  constructor(private readonly lines: string[]) {}

  run(): void {
    const { lines } = this;
    const loneEnd = lines.findIndex((line) => LONE_END_OF_REASONING.test(line) || OPENING_OF_REASONING.test(line));
    let row = loneEnd >= 0 && LONE_END_OF_REASONING.test(lines[loneEnd]) ? loneEnd + 1 : 0;
    while (row < lines.length && this.dataCount <= MAX_CANDIDATES) {
      row = this.reasoning(row) ?? this.fence(row) ?? this.block(row) ?? this.sentence(row);
    }
  }

  private add(candidate: Candidate): void {
    this.candidates.push(candidate);
    if (!candidate.isMention) this.dataCount++;
  }

  /** This and the steps below give the index of the next line to look at, if they took the line at `row`. */
  private reasoning(row: number): number | undefined {
    const { lines } = this;
    const name = OPENING_OF_REASONING.exec(lines[row])?.[1];
    if (name === undefined) return undefined;
    const closing = `</${name}>`;
    for (let end = row; end < lines.length; end++) {
      if (!lines[end].includes(closing)) continue;
      lines[end] = lines[end].slice(lines[end].indexOf(closing) + closing.length).trimStart();
      lines.fill("", row, end);
      return end;
    }
    throw cutOff("the reasoning that opens on this line never ends", row);
  }

  private fence(row: number): number | undefined {
    this.unwrap(row);
    const fence = fenceAt(this.lines, row);
    if (!fence) return undefined;
    const { candidates, end } = readFence(this.lines, fence);
    for (const candidate of candidates) this.add(candidate);
    return end;
  }

  /** Takes off a tag such as `<answer>` that shares its line with data, and likewise its closing tag. */
  private unwrap(row: number): void {
    const { lines } = this;
    const [tag, name] = OPENING_TAG.exec(lines[row]) ?? [];
    if (tag === undefined || this.tags.has(name) || this.tags.size === MAX_CANDIDATES) return;
    this.tags.add(name);
    const closing = `</${name}>`;
    const end = lines.findLastIndex((line) => line.trimEnd().endsWith(closing));
    if (end >= row) lines[end] = lines[end].trimEnd().slice(0, -closing.length);
    lines[row] = lines[row].slice(tag.length).trimStart();
  }

  private block(row: number): number | undefined {
    const { lines } = this;
    const margin = " ".repeat(indentOf(lines[row]));
    if (opensDense(lines, row, margin)) {
      const block = denseAt(lines, row, margin);
      this.add(block);
      return block.end;
    }
    if (row < this.toonFrom) return undefined;
    lines[row] = withoutIntroduction(lines[row]);
    const { block, end } = toonAt(lines, row);
    this.toonFrom = end;
    if (!block) return undefined;
    this.add(block);
    // A line such as "Note: it has {"a":1}" is a field at most in passing, and may hold the data.
    return block.isMention ? undefined : block.end;
  }

  private sentence(row: number): number {
    const { lines } = this;
    let at: Cursor = { row, column: 0 };
    for (;;) {
      BRACKET.lastIndex = at.column;
      const column = BRACKET.exec(lines[at.row])?.index;
      if (column === undefined) break;
      const { candidate, next } = bracketedAt(lines, { row: at.row, column });
      if (candidate) this.add(candidate);
      at = next;
    }
    const isLast = at.row === lines.length - 1;
    if (isLast && PART_OF_HEADER.test(lines[at.row])) throw cutOff("it ends inside a header", at.row);
    return at.row + 1;
  }
}

/** All that looks like data in a reply's lines, in their order. Throws where the reply is cut off. */
export function candidatesIn(lines: readonly string[]): Candidate[] {
  const scan = new Scan([...lines]);
  scan.run();
  return scan.candidates;
}
