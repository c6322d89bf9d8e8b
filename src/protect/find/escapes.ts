import { eachMatch } from "./detectors/detector.ts";

const BACKSLASH_ESCAPE = String.raw`\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})`;
/** One character of UTF-8. */
const PERCENT_ESCAPE = "%[0-7][\\dA-Fa-f]|%[C-Fc-f][\\dA-Fa-f](?:%[89ABab][\\dA-Fa-f]){1,3}";

export const JSON_ESCAPES = new RegExp(BACKSLASH_ESCAPE, "g");
export const ALL_ESCAPES = new RegExp(`${BACKSLASH_ESCAPE}|${PERCENT_ESCAPE}`, "g");

function characterOf(sequence: string): string {
  if (sequence[0] === "\\") return JSON.parse(`"${sequence}"`);
  try {
    return decodeURIComponent(sequence);
  } catch {
    return sequence;
  }
}

/** A text with its escapes read, which knows where each of its characters stood. */
export class Unescaped {
  readonly text: string;
  /** Where each escape ends in `text`, and in the source. */
  private readonly ends: number[] = [0];
  private readonly sourceEnds: number[] = [0];

  constructor(source: string, escapes: RegExp) {
    let text = "";
    let at = 0;
    eachMatch(escapes, source, ({ 0: sequence, index }, end) => {
      text += source.slice(at, index) + characterOf(sequence);
      at = end;
      this.ends.push(text.length);
      this.sourceEnds.push(end);
    });
    this.text = text + source.slice(at);
  }

  sourceOffset(offset: number): number {
    let low = 0;
    for (let high = this.ends.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if (this.ends[middle] <= offset) low = middle;
      else high = middle;
    }
    return this.sourceEnds[low] + offset - this.ends[low];
  }
}
