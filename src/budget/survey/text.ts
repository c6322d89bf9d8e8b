import { countedForm, type Form, LineForms } from "../../formats/lines/forms.ts";
import { detached } from "../../value/detached.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import { Matches } from "../focus.ts";
import type { SurveyOptions } from "./list.ts";

/** A line that may be worth showing: an error, one of the first of its form, or a match of the focus. */
export interface Entry {
  line: number;
  form: Form;
  /** Shared by the entries of one run of lines that continue each other. */
  block: { lastLine: number };
}

const MAX_TRACE_LINES = 64;
const EXAMPLES_PER_FORM = 3;
const MAX_KEPT_CHARACTERS = 16 * 1024 * 1024;
/** The start and the end are each kept up to this many characters for each line that could be shown. */
const END_CHARACTERS_PER_LINE = 8;

/** Indented lines, and the unindented ones of Java's, Python's and Go's stack traces. */
const CONTINUATION =
  /^(?:[ \t]|\r?$|Caused by|Traceback |goroutine \d|#\d+ |[\w.$]*(?:Error|Exception)\b|[\w./*()-]+\(.*\)\r?$)/;
const MAX_CONTINUATION_CHARACTERS = 300;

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
  readonly matches: Matches;
  private readonly endCharacters: number;
  private keptCharacters = 0;
  private headCharacters = 0;
  private repeatedErrors = 0;
  /** The latest entry, while lines continue it. */
  private open: Entry | undefined;
  private unfinished = "";
  /** The last whole lines. */
  private tail = "";

  constructor(private readonly options: SurveyOptions) {
    this.matches = new Matches(options.capacity);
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
    for (const [at, line] of last.entries()) this.lines.set(this.length - last.length + at, line);
    return this;
  }

  private addLines(text: string): void {
    for (let start = 0; start < text.length; this.length++) {
      const end = text.indexOf("\n", start);
      this.addLine(text, start, end);
      start = end + 1;
    }
    const recent = text.length > this.endCharacters ? text : this.tail + text;
    const from = recent.length - this.endCharacters - 1;
    this.tail = from < 0 ? recent : recent.slice(recent.lastIndexOf("\n", from) + 1);
  }

  private addLine(text: string, start: number, end: number): void {
    const { length: line, options } = this;
    const form = this.forms.add(text, start, end);
    if (this.open) {
      const isNear = line - this.open.line <= MAX_TRACE_LINES;
      const opening = text.slice(start, Math.min(end, start + MAX_CONTINUATION_CHARACTERS));
      if (!isNear || !CONTINUATION.test(opening)) this.open = undefined;
      else if (/\S/.test(opening)) this.open.block.lastLine = line;
    }
    const isMatch =
      options.focus !== undefined && this.matches.add(options.focus.wordsIn(text.slice(start, end)), line);
    const isEntry =
      isMatch ||
      countedForm(form).count <= EXAMPLES_PER_FORM ||
      form.count === 1 ||
      (form.severity === "error" && this.repeatedErrors++ < options.capacity / 4);
    const isHead = this.headCharacters < this.endCharacters;
    if (isHead) this.headCharacters += end - start + 1;
    const hasRoom = this.keptCharacters < Math.max(MAX_KEPT_CHARACTERS, 4 * this.endCharacters);
    // The first error of a form is kept whatever else has been, unless it is long.
    const isFirstError = form.count === 1 && form.severity === "error" && end - start < MAX_CONTINUATION_CHARACTERS;
    if (!isHead && !isFirstError && !(hasRoom && (isEntry || this.open))) return;
    this.lines.set(line, detached(text.slice(start, end)));
    this.keptCharacters += end - start + MAX_TRACE_LINES;
    if (!isEntry) return;
    this.open = { line, form, block: this.open?.block ?? { lastLine: line } };
    this.entries.push(this.open);
  }
}
