import { TamisError } from "../value/errors.ts";
import type { Reader } from "./reader.ts";

const OPENING = /^(\s*)(`{3,}|~{3,})[\w -]*(?=[\n\r])/;
/** The start of a text that may still turn out to open with a fence. */
const UNDECIDED = /^\s*(?:[`~]+[\w -]*)?$/;
const TAIL_CHARACTERS = 4096;

/** Takes off a byte-order mark and a Markdown fence around the whole text. Line numbers stay as they were. */
export class FenceRemover implements Reader {
  private held = "";
  private state: "start" | "bare" | "fenced" = "start";

  constructor(private readonly next: Reader) {}

  push(text: string): void {
    if (this.state === "bare") {
      this.next.push(text);
      return;
    }
    this.held += text;
    if (this.state === "start") {
      if (this.held.length < TAIL_CHARACTERS && UNDECIDED.test(this.held)) return;
      this.decide();
    }
    const end = this.state === "fenced" ? Math.max(0, this.held.length - TAIL_CHARACTERS) : this.held.length;
    this.next.push(this.held.slice(0, end));
    this.held = this.held.slice(end);
  }

  end(): void {
    if (this.state === "start") this.decide();
    const text = this.held.trimEnd();
    let end = text.length;
    while (end > 0 && "`~".includes(text[end - 1])) end--;
    if (this.state === "fenced" && text.length - end < 3) {
      const causes = "The reply may be cut off, or have other text after the fence, which --from reply allows.";
      throw new TamisError(
        "input",
        `The input opens a Markdown fence, but doesn't end with the closing one. ${causes}`,
      );
    }
    this.next.push(this.state === "fenced" ? text.slice(0, end) : this.held);
    this.next.end();
  }

  private decide(): void {
    this.held = this.held.replace(/^\ufeff+/, "");
    this.state = OPENING.test(this.held) ? "fenced" : "bare";
    this.held = this.held.replace(OPENING, "$1");
  }
}

/** Where the first line ends in a lone CR, as on a classic Mac, turns each CR into LF. */
export class LineEndNormalizer implements Reader {
  private usesCr: boolean | undefined;
  private heldCr = false;

  constructor(private readonly next: Reader) {}

  push(piece: string): void {
    const text = this.heldCr ? `\r${piece}` : piece;
    this.heldCr = this.usesCr !== false && text.endsWith("\r");
    const complete = this.heldCr ? text.slice(0, -1) : text;
    const first = this.usesCr === undefined ? /\r?\n|\r/.exec(complete) : null;
    if (first) this.usesCr = first[0] === "\r";
    this.next.push(this.usesCr ? complete.replace(/\r\n?/g, "\n") : complete);
  }

  end(): void {
    if (this.heldCr) this.next.push("\n");
    this.next.end();
  }
}
