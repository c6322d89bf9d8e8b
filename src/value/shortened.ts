import { type Finding, Marked } from "./marked.ts";
import type { Value } from "./value.ts";

/** What follows the start of a text, in place of the code points that were cut. */
export const missingCharactersMark = (missing: number): string => `…${missing} char${missing === 1 ? "" : "s"} cut`;

/**
 * A text that a rule has cut, and of which protection may still hide a part or all. The rule's operation in the patch has
 * a mask for it, and the protection stage writes the one with the text.
 */
export class Shortened extends Marked {
  /** @param whole What a later rule protects in its place, so that no pseudonym stands for a part of a value. */
  constructor(
    text: string,
    spans: readonly Finding[],
    readonly whole: Value,
  ) {
    super(text, spans);
  }
}
