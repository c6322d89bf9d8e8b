const MIN_FENCE_LENGTH = 3;
const CODE_INDENT_COLUMNS = 4;

/**
 * Follows a Markdown text from its start, and knows whether it has come to stand in code: a fenced block, an indented
 * one, or a span between backticks (CommonMark §4.4, §4.5, §6.1). It never looks ahead, so a stream can use it, and a
 * backtick with no partner makes code of the rest of its paragraph.
 */
export class MarkdownContext {
  /** The run of backticks or tildes that opened the code at hand. */
  private opener = "";
  private isFenced = false;
  private fenceLines = 0;
  /** The run that is being read, and whether it is the first thing on its line. */
  private run = "";
  private runStartsLine = false;
  private isLineBlank = true;
  private indent = 0;
  private followsBlankLine = true;
  private isIndented = false;

  /** Whether a word that starts here is code. */
  get isInCode(): boolean {
    return this.isInFenceOrSpan || this.isIndented;
  }

  get isInFenceOrSpan(): boolean {
    this.startWord();
    return this.opener !== "";
  }

  read(text: string): void {
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (char === "`" || char === "~") this.extendRun(char);
      else if (char === "\n") this.endLine();
      else if (char > " ") this.startWord();
      else {
        this.endRun();
        if (this.isLineBlank) this.indent += char === "\t" ? CODE_INDENT_COLUMNS : 1;
      }
    }
  }

  private startWord(): void {
    this.endRun();
    if (!this.isLineBlank) return;
    this.isLineBlank = false;
    this.isIndented = this.indent >= CODE_INDENT_COLUMNS && (this.followsBlankLine || this.isIndented);
  }

  private extendRun(char: string): void {
    if (this.run[0] !== char) {
      const { isLineBlank } = this;
      this.startWord();
      this.runStartsLine = isLineBlank;
    }
    this.run += char;
  }

  private endRun(): void {
    const { run, opener } = this;
    if (run === "") return;
    this.run = "";
    const isFence = run.length >= MIN_FENCE_LENGTH && this.runStartsLine;
    if (this.isFenced) {
      const isOnOpeningLine = this.fenceLines === 0;
      if ((isFence || isOnOpeningLine) && run.startsWith(opener)) [this.opener, this.isFenced] = ["", false];
    } else if (isFence) [this.opener, this.isFenced, this.fenceLines] = [run, true, 0];
    else if (opener === run) this.opener = "";
    else if (opener === "" && run[0] === "`") this.opener = run;
  }

  private endLine(): void {
    this.endRun();
    if (this.isLineBlank && !this.isFenced) this.opener = "";
    this.followsBlankLine = this.isLineBlank;
    this.isLineBlank = true;
    this.indent = 0;
    this.fenceLines++;
  }
}
