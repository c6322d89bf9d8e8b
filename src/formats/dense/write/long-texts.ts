import { LINES_LEGEND_TOKENS } from "../legend.ts";
import { type Block, linesOfString, MAX_BLOCK_CHARACTERS } from "../lines/write.ts";
import { quoted } from "../syntax.ts";

const MIN_CHARACTERS = 400;
const TWELVE_LINES = /^(?:[^\n]*\n){11}/;
/** Rows are harder to read than a string, so they have to save a fifth. */
export const MAX_LINES_SHARE = 0.8;

/** A text that is too long to hold counts too, since only lines are written a block at a time. */
export const hasManyLines = (text: string): boolean =>
  text.length > MAX_BLOCK_CHARACTERS || (text.length >= MIN_CHARACTERS && TWELVE_LINES.test(text));

/** Decides which strings of a document are written as lines. */
export class LongTexts {
  private readonly known = new Map<string, { block: Block; spare: number }>();

  constructor(private readonly count: (text: string) => number) {}

  /** @param isExplained Whether the legend has to explain lines anyway. */
  blockOf(text: string, isExplained: boolean): Block | undefined {
    if (!hasManyLines(text) || !TWELVE_LINES.test(text)) return undefined;
    const { block, spare } = this.known.getOrInsertComputed(text, () => {
      const block = linesOfString(text, this.count);
      return { block, spare: MAX_LINES_SHARE * this.count(quoted(text)) - this.count(block.text) };
    });
    return spare > (isExplained ? 0 : LINES_LEGEND_TOKENS) ? block : undefined;
  }
}
