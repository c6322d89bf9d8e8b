import { nextBoundary } from "./boundary.ts";
import type { Counter } from "./count.ts";

/**
 * Counts a text that comes in pieces, cut anywhere, and gives exactly the count of the whole. Where another tokenizer
 * splits a text is not known, so its batches are large, and its count may be off by a token or two for each.
 */
export class Tally {
  private counted = 0;
  private pending = "";
  /** Kept apart, since reading the end of `pending` would copy all of it. */
  private lastCharacter = "";

  /** @param batch How many characters to gather before counting them. */
  constructor(
    private readonly count: Counter,
    private readonly batch = count.isBuiltIn ? 1 << 15 : 1 << 22,
  ) {}

  push(text: string): void {
    if (text === "") return;
    const isDue = this.pending.length + text.length >= this.batch;
    const boundary = isDue ? nextBoundary(this.lastCharacter + text, 0) : -1;
    if (boundary < 0) this.pending += text;
    else {
      const end = boundary - this.lastCharacter.length;
      this.counted += this.count(this.pending + text.slice(0, end));
      this.pending = text.slice(end);
    }
    this.lastCharacter = text[text.length - 1];
  }

  /** The tokens of all that was pushed so far. More may follow. */
  total(): number {
    return this.counted + this.count(this.pending);
  }
}
