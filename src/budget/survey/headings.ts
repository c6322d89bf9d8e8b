/**
 * Tells which lines a line stands under, in output that is grouped by commit, file or section. A heading holds until
 * one of the same level or an outer one comes. From the outermost in, the levels are those of `TITLES`, then the first
 * line of a paragraph, and then any line that is followed by more deeply indented ones.
 */
import { detached } from "../../value/detached.ts";

export interface Heading {
  line: number;
  text: string;
  level: number;
  outer: Heading | undefined;
}

/** Headings that hold across blank lines, the outermost first. */
const TITLES = [
  // `head` and `tail` on several files, and the steps of builds.
  /^(?:==> .+ <==|##\[group\]|::group::|> Task :|Step \d+\/\d+ : )/,
  // The logs of Git, Mercurial and Subversion, and a mailed patch.
  /^(?:commit [\da-f]{7}|changeset: +\d|r\d+ \| |From [\da-f]{40} )/,
  /^(?:={3,} .+ ={3,}|# \S.*)\s*$/,
  /^(?:[-_*]{3,} .+ [-_*]{3,}|## \S.*|\[\[?[A-Za-z][\w ."-]*\]\]?)\s*$/,
  /^#{3,6} \S/,
  /^(?:diff -|Index: |\+\+\+ )/,
  /^@@+ -\d/,
];
const ANY_TITLE = new RegExp(TITLES.map(({ source }) => source).join("|"));
const [COMMIT, FILE, PARAGRAPH] = [1, TITLES.length - 2, TITLES.length];
/** The first indented line of a commit says what its hash doesn't. */
const SUBJECT = COMMIT + 0.5;
const INDENTED = PARAGRAPH + 1;

const PATH = /^[^\s:]*[/\\.][^\s:]+:?\s*$/;
/** A line with a time of day is an event of its own, whatever stands above it. */
export const TIME_OF_DAY = /\d:\d\d:\d\d/;
const MAX_HEADING_CHARACTERS = 300;
/** Lines that are indented further get no more headings. */
const MAX_DEPTH = 8;

function indentOf(text: string): number {
  let indent = 0;
  while (text[indent] === " " || text[indent] === "\t") indent++;
  return indent;
}

function depthOf(heading: Heading | undefined): number {
  return heading ? 1 + depthOf(heading.outer) : 0;
}

export class Headings {
  /** The innermost heading that holds. */
  current: Heading | undefined;
  private followsBlank = true;
  private isUnderPath = false;
  /** The last line that is neither blank nor a heading already. */
  private readonly previous = { line: -1, text: "", indent: Number.POSITIVE_INFINITY };

  /**
   * Takes the next line, and gives the innermost heading above it.
   * @param plain The start of the line, without colours.
   */
  add(plain: string, text: string, line: number): Heading | undefined {
    const { previous } = this;
    const indent = indentOf(plain);
    if (indent === plain.length || plain[indent] === "\r") {
      this.followsBlank = true;
      return undefined;
    }
    const level = this.levelOf(plain, indent);
    this.followsBlank = false;
    // A heading that only repeats the one before it, such as a bare `[INFO]`, starts nothing new.
    const same = level === undefined ? undefined : this.holding(level, text);
    if (same) {
      this.current = same;
      previous.indent = Number.POSITIVE_INFINITY;
      return same.outer;
    }
    this.close(level ?? INDENTED + indent);
    if (level === undefined && indent > previous.indent)
      this.open(previous.line, previous.text, INDENTED + previous.indent);
    const outer = this.current;
    const isHeading = level !== undefined && !(level === PARAGRAPH && TIME_OF_DAY.test(plain));
    if (isHeading) this.open(line, text, level);
    previous.line = line;
    previous.text = text;
    previous.indent = isHeading ? Number.POSITIVE_INFINITY : indent;
    return outer;
  }

  private holding(level: number, text: string): Heading | undefined {
    let heading = this.current;
    while (heading && heading.level > level) heading = heading.outer;
    return heading?.level === level && heading.text === text ? heading : undefined;
  }

  /** `undefined` for a line that is a heading only if more deeply indented ones follow. */
  private levelOf(plain: string, indent: number): number | undefined {
    if (indent > 0) return this.current?.level === COMMIT ? SUBJECT : undefined;
    if (ANY_TITLE.test(plain)) {
      // The `diff` line above has named the file already.
      const isNamed = plain.startsWith("+++ ") && this.current?.level === FILE && !this.current.text.includes("+++ ");
      return isNamed ? undefined : TITLES.findIndex((title) => title.test(plain));
    }
    if (!this.followsBlank && !this.isUnderPath) return undefined;
    const isPath = PATH.test(plain);
    if (this.followsBlank) this.isUnderPath = isPath;
    return this.followsBlank || isPath ? PARAGRAPH : undefined;
  }

  private close(level: number): void {
    while (this.current && this.current.level >= level) this.current = this.current.outer;
  }

  private open(line: number, text: string, level: number): void {
    if (text.length > MAX_HEADING_CHARACTERS || depthOf(this.current) === MAX_DEPTH) return;
    this.current = { line, text: detached(text), level, outer: this.current };
  }
}
