import type { Node } from "./graph.ts";

/** What `,$12` costs. */
export const REFERENCE_TOKENS = 2;

/** Of a longer text only this many characters are counted, and the rest is taken to be like them. */
const SAMPLE_LENGTH = 120;
/** Every choice comes out the same for a container that costs this much as for a dearer one. */
const PLENTY = 300;
const SAMPLE_ROWS = 24;

/** Evenly spread indexes below `length`: all of them where there are few. */
export function sampleOf(length: number, most = SAMPLE_ROWS): number[] {
  const size = Math.min(length, most);
  return Array.from({ length: size }, (_, index) => Math.floor((index * length) / size));
}

/** Token costs by the caller's tokenizer, each with the separator before it, and each counted once. */
export class Prices {
  private readonly known = new Map<string, number>();

  constructor(private readonly count: (text: string) => number) {}

  ofText(text: string): number {
    if (text.length > SAMPLE_LENGTH) return (this.ofText(text.slice(0, SAMPLE_LENGTH)) * text.length) / SAMPLE_LENGTH;
    let tokens = this.known.get(text);
    if (tokens === undefined) {
      tokens = this.count(`,${text}`);
      this.known.set(text, tokens);
    }
    return tokens;
  }

  /** A key with its `:` or `=`. */
  ofKey(key: string): number {
    return this.ofText(key) + 0.5;
  }

  /** A value written out. Keys are left out, since a shape is likely to hold them. */
  inFull(node: Node): number {
    if (node.tokens > 0) return node.tokens;
    let tokens = node.kind === "array" || node.kind === "object" ? 2 : this.ofText(node.text);
    for (let i = 0; i < node.children.length && tokens < PLENTY; i++) tokens += this.inFull(node.children[i]);
    node.tokens = tokens;
    return tokens;
  }

  /** One use of a value: for a shared one, the reference and a share of the definition. */
  ofUse(node: Node): number {
    return node.isShared ? REFERENCE_TOKENS + this.inFull(node) / Math.max(node.uses, 1) : this.inFull(node);
  }

  /** The mean cost of a column's cells. */
  ofCell(cells: readonly Node[]): number {
    const sample = sampleOf(cells.length);
    return sample.reduce((sum, row) => sum + this.ofUse(cells[row]), 0) / sample.length;
  }
}
