import { TamisError } from "../../value/errors.ts";

/** Excel takes 32,767. */
const MAX_CELL_CHARS = 1024 * 1024;

/** A character that XML can't hold, or an underscore that would look like one (ECMA-376 Part 1 §22.9.2.19). */
const ESCAPE = /_x([\dA-Fa-f]{4})_/g;

export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(ESCAPE, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers a value's text from XML events: that of `v`, or of all runs but the phonetic ones, which only spell it. */
export class CellText {
  private gathered = "";
  private isInText = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === "x:v" || name === "x:t") this.isInText = !this.isPhonetic;
    else if (name === "x:rPh") this.isPhonetic = true;
  }

  add(text: string): void {
    if (!this.isInText) return;
    this.gathered += text;
    if (this.gathered.length > MAX_CELL_CHARS) throw new TamisError("limit", "A cell is over the limit of 1 MB.");
  }

  close(name: string): void {
    this.isInText = false;
    if (name === "x:rPh") this.isPhonetic = false;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = "";
    return gathered;
  }
}
