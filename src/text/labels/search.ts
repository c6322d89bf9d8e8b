import { keepLayoutOf } from "../../value/keep-layout.ts";
import { matchAt, skip } from "../patterns.ts";
import type { Span } from "../spans.ts";
import { CODE_REACH_CHARS, MAX_JUDGED_CHARS, SIGN_OF_CODE } from "../value-forms.ts";
import type { Label, Meaning, Syntax, Via, Vocabulary } from "./label.ts";

/** A label, and what stands between it and its value. */
export interface Assignment {
  label: Label;
  /** With its spaces, and with the quote that closes the label. */
  separator: string;
  /** Where the value starts. */
  start: number;
  /** Whether the text has said that the value is sensitive, so that it needn't look the part. */
  isDeclared?: boolean;
}

export const labelWith = (meaning: Meaning | undefined, text: string, start: number): Label | undefined =>
  meaning && { text, start, meaning };

/** One search of one text for labels and their values. */
export class LabelSearch {
  private last: Span = { start: 0, end: 0 };
  private lastStops: Map<RegExp, Span> | undefined;
  /** The last stretch that was found to have no sign of code. */
  private withoutCode: Span | undefined;

  constructor(
    readonly text: string,
    readonly vocabulary: Vocabulary,
    private readonly found: (kind: string, span: Span) => void,
  ) {}

  /** A label, if this text is one that is sought. */
  label(text: string, start: number): Label | undefined {
    return labelWith(this.vocabulary.meaningOf(text), text, start);
  }

  /** Where a global expression next matches. It remembers, so that many labels in one long value cost one reading. */
  indexOf(stop: RegExp, from: number): number {
    this.lastStops ??= new Map();
    const last = this.lastStops.get(stop);
    if (last && from >= last.start && from <= last.end) return last.end;
    const end = this.matchAt(stop, from)?.index ?? this.text.length;
    this.lastStops.set(stop, { start: from, end });
    return end;
  }

  /** The match of a sticky expression at a position. */
  matchAt(pattern: RegExp, at: number): RegExpExecArray | null {
    return matchAt(pattern, this.text, at);
  }

  /** Where the match of a sticky expression at a position ends, or the position itself. */
  skip(pattern: RegExp, at: number): number {
    return skip(pattern, this.text, at);
  }

  before(at: number, length: number): string {
    return this.text.slice(Math.max(0, at - length), at);
  }

  /** As much of a span as is judged. */
  textOf({ start, end }: Span): string {
    return this.text.slice(start, Math.min(end, start + MAX_JUDGED_CHARS + 1));
  }

  /** Whether the text around a position reads as a program. */
  isInCode(at: number): boolean {
    const start = Math.max(0, at - CODE_REACH_CHARS);
    const end = at + CODE_REACH_CHARS;
    const last = this.withoutCode;
    if (last && start >= last.start && start < last.end) {
      if (end <= last.end) return false;
      // Where labels stand close together, one reading serves many.
      const farther = end + 4 * CODE_REACH_CHARS;
      if (this.isWithoutCode(Math.max(0, start - CODE_REACH_CHARS), farther)) return false;
    }
    return !this.isWithoutCode(start, end);
  }

  private isWithoutCode(start: number, end: number): boolean {
    if (SIGN_OF_CODE.test(this.text.slice(start, end))) return false;
    this.withoutCode = { start, end };
    return true;
  }

  /** Reports a span if it can be this label's value, and says whether it did. */
  offer({ text: label, meaning }: Label, { start, end }: Span, syntax: Syntax, via?: Via): boolean {
    const text = this.textOf({ start, end });
    const isInCode = (): boolean => this.isInCode(start);
    const isValue = /\S/.test(text) && meaning.fits({ label, text, start, end, syntax, via, isInCode });
    if (isValue) this.report(meaning.kind, { start, end });
    return isValue;
  }

  /** Whether a place lies in the value that was found last. */
  isTaken(at: number): boolean {
    return at > this.last.start && at < this.last.end;
  }

  report(kind: string, span: Span): void {
    if (span.end <= span.start) return;
    this.last = span;
    this.found(kind, span);
  }

  static {
    keepLayoutOf(new LabelSearch("", {} as Vocabulary, () => {}));
  }
}
