import { isContainer, type Node } from "./node.ts";

/** What `,$12` costs. */
export const REFERENCE_TOKENS = 2;

/** Of a longer text only this many characters are counted, and the rest is taken to be like them. */
const MAX_COUNTED_LENGTH = 120;
/** Every choice comes out the same for a container that costs this much as for a dearer one. */
export const MAX_PRICED_TOKENS = 2000;
const SAMPLE_ROWS = 24;

/** Evenly spread indexes below `length`: all of them where there are few. */
export function sampleOf(length: number, most = SAMPLE_ROWS): number[] {
  const size = Math.min(length, most);
  const indexes: number[] = [];
  for (let index = 0; index < size; index++) indexes.push(Math.floor((index * length) / size));
  return indexes;
}

/** Token costs by the caller's tokenizer, each with the separator before it, and each counted once. */
export class Prices {
  private readonly known = new Map<string, number>();

  constructor(readonly count: (text: string) => number) {}

  ofText(text: string): number {
    if (text.length > MAX_COUNTED_LENGTH) {
      return (this.ofText(text.slice(0, MAX_COUNTED_LENGTH)) * text.length) / MAX_COUNTED_LENGTH;
    }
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

  /** A value written out. Until it has a shape its keys are left out, since one is likely to hold them. */
  inFull(node: Node): number {
    if (node.tokens > 0) return node.tokens;
    let tokens = isContainer(node) ? 2 : this.ofText(node.text);
    if (isContainer(node)) {
      const written = node.shape ? node.cells : node.children;
      for (let i = 0; i < written.length && tokens < MAX_PRICED_TOKENS; i++) {
        const child = written[i];
        if (child)
          tokens +=
            this.inFull(child) +
            (this.hasShapes && !node.shape && node.kind === "object" ? this.ofKey(node.keys[i]) : 0);
      }
    }
    // A fraction would make V8 box this field in every node.
    node.tokens = Math.ceil(tokens);
    return node.tokens;
  }

  /** Set once shapes are chosen, from when an object without one is priced with its keys. */
  hasShapes = false;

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
