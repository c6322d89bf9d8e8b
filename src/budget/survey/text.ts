import { countedForm, type Form, LineForms } from "../../formats/lines/forms.ts";
import { tellingParts } from "../../formats/lines/overwritten.ts";
import { withoutColours } from "../../formats/lines/severity.ts";
import { detached } from "../../value/detached.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import { Matches } from "../focus.ts";
import { Diff } from "./diff.ts";
import { type Heading, Headings } from "./headings.ts";
import type { SurveyOptions } from "./list.ts";
import { RareNumbers } from "./rare-numbers.ts";

/** A line that may be worth showing: an error, a first or short one of its form, one with a new number, or a match. */
export interface Entry {
  line: number;
  form: Form;
  /** Shared by the entries of one run of lines that continue each other. */
  block: { lastLine: number };
}

const MAX_TRACE_LINES = 64;
const EXAMPLES_PER_FORM = 3;
/** A later line of a form is worth keeping if it is this much shorter. */
const SHORTER_SHARE = 0.95;
const MAX_KEPT_CHARACTERS = 16 * 1024 * 1024;
/** The start and the end are each kept up to this many characters for each line that could be shown. */
const END_CHARACTERS_PER_LINE = 8;

/** Indented lines, and the unindented ones of Java's, Python's and Go's stack traces. */
const CONTINUATION =
  /^(?:[ \t]|\r?$|Caused by|Traceback |goroutine \d|#\d+ |[\w.$]*(?:Error|Exception)\b|[\w./*()-]+\(.*\)\r?$)/;
const MAX_OPENING_CHARACTERS = 300;

/** The lines after an entry that continue it, such as its stack trace. */
export function traceOf({ line, block }: Entry): number[] {
  return Array.from({ length: Math.min(MAX_TRACE_LINES, block.lastLine - line) }, (_, at) => line + 1 + at);
}

/** Takes a text in pieces, counts its lines by form, and keeps those that may be shown. Lines are numbered from 0. */
export class TextSurvey {
  length = 0;
  endsInBreak = false;
  /** Without their "\n". */
  readonly lines = new Map<number, string>();
  readonly entries: Entry[] = [];
  readonly forms = new LineForms();
  lastForm: Form | undefined;
  readonly numbers = new RareNumbers();
  readonly diff: Diff;
  readonly matches: Matches;
  private readonly headings = new Headings();
  /** The innermost heading of each line that is kept. */
  private readonly headingByLine = new Map<number, Heading | undefined>();
  /** The same for the lines of `tail`, in a ring. */
  private readonly latestHeadings: (Heading | undefined)[] = [];
  private readonly endCharacters: number;
  private keptCharacters = 0;
  private headCharacters = 0;
  private repeatedErrors = 0;
  /** The length of each form's shortest entry. */
  private readonly shortest = new Map<Form, number>();
  /** The latest entry, while lines continue it. */
  private open: Entry | undefined;
  private unfinished = "";
  /** The last whole lines. */
  private tail = "";

  constructor(private readonly options: SurveyOptions) {
    this.matches = new Matches(options.capacity);
    this.diff = new Diff(options.capacity);
    this.endCharacters = END_CHARACTERS_PER_LINE * options.capacity;
  }

  add(piece: string): void {
    const end = piece.lastIndexOf("\n") + 1;
    if (end > 0) this.addLines(this.unfinished + piece.slice(0, end));
    this.unfinished = end > 0 ? piece.slice(end) : this.unfinished + piece;
    if (this.unfinished.length > LIMITS.memory) throw tooLarge("A budget on a text with so long a line");
  }

  end(): this {
    this.endsInBreak = this.unfinished === "";
    if (!this.endsInBreak) this.addLines(`${this.unfinished}\n`);
    const last = this.tail.split("\n").slice(0, -1);
    for (const [at, text] of last.entries()) {
      const line = this.length - last.length + at;
      this.keep(line, text, this.latestHeadings[line % this.endCharacters]);
    }
    return this;
  }

  /** The lines that a kept line stands under, the innermost first. */
  headingsOf(line: number): number[] {
    const lines: number[] = [];
    for (let heading = this.headingByLine.get(line); heading; heading = heading.outer) lines.push(heading.line);
    return lines;
  }

  private keep(line: number, text: string, heading: Heading | undefined): void {
    this.lines.set(line, text);
    this.keptCharacters += text.length + MAX_TRACE_LINES;
    if (!heading) return;
    this.headingByLine.set(line, heading);
    if (!this.lines.has(heading.line)) this.keep(heading.line, heading.text, heading.outer);
  }

  private addLines(text: string): void {
    for (let start = 0; start < text.length; this.length++) {
      const end = text.indexOf("\n", start);
      this.addLine(text.slice(start, end));
      start = end + 1;
    }
    const recent = text.length > this.endCharacters ? text : this.tail + text;
    const from = recent.length - this.endCharacters - 1;
    this.tail = from < 0 ? recent : recent.slice(recent.lastIndexOf("\n", from) + 1);
  }

  private addLine(text: string): void {
    const { length: line, options } = this;
    const opening = withoutColours(text.slice(0, MAX_OPENING_CHARACTERS));
    const isInHunk = this.diff.isInHunk(opening);
    const heading = isInHunk ? this.headings.current : this.headings.add(opening, text, line);
    this.latestHeadings[line % this.endCharacters] = heading;
    this.continueEntry(opening, isInHunk);

    const [from, to] = tellingParts(text)?.[0] ?? [0, text.length];
    const form = this.forms.add(text, from, to);
    this.lastForm = form;
    const isMatch = options.focus !== undefined && this.matches.add(options.focus.wordsIn(text), line);
    const isEntry = (!isInHunk && this.isNew(form, text.length)) || isMatch;
    const isInDiff = this.diff.add(opening, line);
    const isHead = this.headCharacters < this.endCharacters;
    if (isHead) this.headCharacters += text.length + 1;
    const hasRoom = this.keptCharacters < Math.max(MAX_KEPT_CHARACTERS, 4 * this.endCharacters);
    // The first error of a form is kept whatever else has been, unless it is long.
    const isFirstError = form.count === 1 && form.severity === "error" && text.length < MAX_OPENING_CHARACTERS;
    if (!isHead && !isFirstError && !(hasRoom && (isEntry || isInDiff || this.open))) return;
    this.keep(line, detached(text), heading);
    if (!isEntry) return;
    this.open = { line, form, block: this.open?.block ?? { lastLine: line } };
    this.entries.push(this.open);
  }

  private continueEntry(opening: string, isInHunk: boolean): void {
    if (!this.open) return;
    const isNear = this.length - this.open.line <= MAX_TRACE_LINES;
    if (isInHunk || !isNear || !CONTINUATION.test(opening)) this.open = undefined;
    else if (/\S/.test(opening)) this.open.block.lastLine = this.length;
  }

  /** Whether the line that was just counted under this form has something that few before it had. */
  private isNew(form: Form, length: number): boolean {
    const isShortest = length < SHORTER_SHARE * (this.shortest.get(form) ?? Number.POSITIVE_INFINITY);
    if (isShortest) this.shortest.set(form, length);
    const { numbers, numberCount } = this.forms.latest;
    return (
      this.numbers.add(countedForm(form), numbers, numberCount, this.length) ||
      countedForm(form).count <= EXAMPLES_PER_FORM ||
      isShortest ||
      (form.severity === "error" && this.repeatedErrors++ < this.options.capacity / 4)
    );
  }
}
