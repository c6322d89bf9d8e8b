import { keepLayoutOf } from "./keep-layout.ts";

/**
 * Finds one character again and again in a text that is read from its start to its end. `indexOf` is twice as fast as a
 * loop even within a table's cell, and remembering its last answer keeps the time linear where the character is rare.
 */
export class Occurrences {
  private searchedFrom = 0;
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly character: string,
  ) {}

  /** The first at or after a place, or the text's length. */
  from(start: number): number {
    if (start > this.found || start < this.searchedFrom) {
      const at = this.text.indexOf(this.character, start);
      this.searchedFrom = start;
      this.found = at < 0 ? this.text.length : at;
    }
    return this.found;
  }

  static {
    keepLayoutOf(new Occurrences("", " "));
  }
}
