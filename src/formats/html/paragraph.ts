import { isVisible, type Run } from "../markdown/blocks.ts";

const TAIL_CHARACTERS = 40;

export type RunStyle = Omit<Run, "text" | "note">;

/** Takes white space and the star of a required field off the end of a label, and gives what should follow it. */
function colonAfter(runs: Run[]): string {
  for (let last = runs.at(-1); last; last = runs.at(-1)) {
    last.text = last.text.trimEnd().replace(/\s?\*$/, "");
    if (last.text !== "") return /[:：?]$/.test(last.text) ? " " : ": ";
    runs.pop();
  }
  return "";
}

export function asLabel(runs: Run[]): Run[] {
  const text = colonAfter(runs);
  return [...runs, { text }];
}

/** The paragraph that is being read, with white space as a browser shows it (CSS Text §4.1). */
export class OpenParagraph {
  runs: Run[] = [];
  hasText = false;
  /** The last characters. */
  tail = "";

  /** Adds text in which any white space counts as one space. */
  addFlowing(text: string, style: RunStyle = {}): void {
    const collapsed = text.replace(/[ \t\n\f]+/g, " ");
    const followsSpace = this.tail === "" || /[ \n]$/.test(this.tail);
    this.add(followsSpace && collapsed[0] === " " ? collapsed.slice(1) : collapsed, style);
  }

  add(text: string, style: RunStyle = {}): void {
    if (text === "") return;
    const run = { ...style, text };
    this.runs.push(run);
    this.hasText ||= isVisible(run);
    this.tail = (this.tail + text).slice(-TAIL_CHARACTERS);
  }

  addColon(): void {
    this.add(colonAfter(this.runs));
  }
}
