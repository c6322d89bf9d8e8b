/**
 * Marks plain text. A text that comes in pieces is searched in windows of whole lines. Each window is read together
 * with the lines before it and, unless the text is live, those after it, so a finding that spans lines is still found:
 * the line `  hunter2` is marked because `password: |` came just before it.
 */

import { SqlContext } from "../../text/labels/sql-syntax.ts";
import { shifted } from "../../text/spans.ts";
import { type Finding, mark } from "../../value/marked.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import type { Sink } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import { type InStrings, withChosen } from "../hide/in-strings.ts";
import { PieceOverlap } from "../recognize/question-stage.ts";
import type { Scope } from "./scope.ts";

const WINDOW_CHARACTERS = 256 * 1024;
const CONTEXT_CHARACTERS = 8 * 1024;
/** The context grows to hold a finding that hasn't ended, up to this. */
const MAX_CONTEXT_CHARACTERS = 1024 * 1024;
/** A first line that may name the columns of all the others. */
const HEADER_LINE = /^(?=[^\n]{0,4000}\n)[^\n,;\t|{[]*[,;\t|][^\n{]*\n/;

export interface TextStageOptions {
  /** Whether each line is marked as if no other held a value. */
  isolatesLines: boolean;
  isLive(): boolean;
  chosenIn: InStrings["chosenIn"];
  shared?: SharedWork;
}

/** The end of the line that holds a place, or the place itself if that line is very long. */
function lineEndNear(text: string, at: number): number {
  const rest = text.slice(at - 1, at + CONTEXT_CHARACTERS);
  const boundary = rest.includes("\n") ? rest.indexOf("\n") : rest.indexOf(" ");
  if (boundary >= 0) return at + boundary;
  return /[\ud800-\udbff]/.test(text.charAt(at - 1)) ? at + 1 : at;
}

/** The start of the line that holds a place, or the place itself if that line is very long. */
function lineStartNear(text: string, at: number): number {
  const lineStart = text.lastIndexOf("\n", at) + 1;
  return at - lineStart > CONTEXT_CHARACTERS ? at : lineStart;
}

/** The parts of spans that lie in a stretch of their text, as spans of that stretch. */
function clipped(spans: readonly Finding[], text: string, from: number, to: number): Finding[] {
  return spans.flatMap((span) => {
    let start = Math.max(span.start, from);
    let end = Math.min(span.end, to);
    if (span.start < from) while (start < end && text[start] <= " ") start++;
    if (span.end >= to) while (end > start && text[end - 1] <= " ") end--;
    return start < end ? { ...span, start: start - from, end: end - from } : [];
  });
}

export class TextStage implements Sink {
  private header: string | undefined;
  /** The end of what has been passed on, from the start of a line. */
  private before = "";
  private pending = "";
  /** How many characters came before the pending ones. */
  private offset = 0;
  /** What the recognizers found in the pending text. */
  private recognized: Finding[] = [];
  private readonly overlap = new PieceOverlap(() => this.options.isLive());
  private readonly sql = new SqlContext();

  constructor(
    private readonly scope: Scope,
    private readonly next: Sink,
    private readonly options: TextStageOptions,
  ) {}

  whole(value: Value): void {
    const text = Array.isArray(value) ? value.join("") : (value as string);
    this.scope.context.scripts?.add(text);
    const found = this.withKnown(text, 0, this.scope.detect(text, undefined));
    const spans = withChosen(found, this.options.chosenIn?.(text) ?? []);
    this.next.whole(spans.length > 0 ? mark(text, spans) : text);
  }

  open(): void {
    this.next.open("array", undefined);
  }

  batch(pieces: Container): void {
    const piece = (pieces as string[]).join("");
    this.scope.context.scripts?.add(piece);
    this.pending += piece;
    if (this.scope.hasRecognizers) this.addRecognized(piece);
    while (this.pending.length > this.windowLength + 2 * CONTEXT_CHARACTERS) this.pass(this.windowLength);
    if (this.options.isLive() && this.pending.endsWith("\n")) this.pass(this.pending.length);
  }

  close(): void {
    if (this.pending !== "") this.pass(this.pending.length);
    this.next.close();
  }

  /** Windows end near fixed places, so that threads come to agree on them again after a finding has moved an end. */
  private get windowLength(): number {
    return WINDOW_CHARACTERS - (this.offset % WINDOW_CHARACTERS);
  }

  /** Recognizers are asked about pieces as they come, since a window's extent depends on the findings before it. */
  private addRecognized(piece: string): void {
    const { pending } = this;
    const text = this.overlap.extend(piece);
    const fresh = this.scope.recognizedIn(text).filter(({ end }) => end > text.length - piece.length);
    const inPending = fresh.map((span) => shifted(span, pending.length - text.length));
    this.recognized = this.recognized.concat(clipped(inPending, pending, 0, pending.length));
  }

  /** Passes on at least so many of the pending characters. */
  private pass(length: number): void {
    const { pending, before, header = "" } = this;
    const ahead = pending.slice(0, length + 2 * CONTEXT_CHARACTERS);
    const heads = (before.startsWith(header) ? "" : header) + this.sql.before(before + ahead);
    const from = heads.length + before.length;
    const text = heads + before + ahead;
    let to = Math.min(text.length, lineEndNear(text, from + length));
    const recognized = clipped(this.recognized, pending, 0, ahead.length).map((span) => shifted(span, from));
    const place = `${this.offset} ${before.length} ${ahead.length} ${heads}`;
    const found = this.inWindow(text, from, place, recognized);
    for (const { start, end } of found) if (start < to && end > to) to = Math.min(text.length, lineEndNear(text, end));
    const spans = withChosen(found, this.options.chosenIn?.(text, { start: from, end: to }) ?? []);
    const piece = text.slice(from, to);
    const own = clipped(spans, text, from, to);
    this.header ??= HEADER_LINE.exec(piece)?.[0] ?? "";
    this.pending = pending.slice(piece.length);
    this.offset += piece.length;
    this.recognized = clipped(this.recognized, pending, piece.length, pending.length);
    const start = this.sql.advance(text, Math.max(from - before.length, this.contextStart(text, spans, to)));
    this.before = text.slice(Math.max(start, to - MAX_CONTEXT_CHARACTERS), to);
    this.scope.known.endScope();
    this.next.batch([own.length > 0 ? mark(piece, own) : piece], piece.length);
  }

  /** Where the context of the next window starts: before the label of any finding that reaches into it. */
  private contextStart(text: string, spans: readonly Finding[], to: number): number {
    const start = lineStartNear(text, to - CONTEXT_CHARACTERS);
    const unfinished = spans.find((span) => span.start < start && span.end > start);
    if (!unfinished) return start;
    return lineStartNear(text, Math.max(unfinished.start - CONTEXT_CHARACTERS, to - MAX_CONTEXT_CHARACTERS));
  }

  /** A worker thread hands in what it finds, and cuts its windows as if that were nothing, as it mostly may. */
  private inWindow(text: string, from: number, place: string, recognized: readonly Finding[]): readonly Finding[] {
    const { shared } = this.options;
    const detect = (): readonly Finding[] => this.scope.detect(text, undefined, recognized);
    if (!shared?.isWorker) return this.withKnown(text, from, shared?.take<Finding[]>(place) ?? detect());
    if (shared.isOwnTurn) shared.results.set(place, detect());
    return NO_FINDINGS;
  }

  /** @param from Where the text that hasn't been searched before starts. */
  private withKnown(text: string, from: number, found: readonly Finding[]): readonly Finding[] {
    const { scope } = this;
    const fresh = found.filter(({ end }) => end > from);
    const { isolatesLines } = this.options;
    const spans = isolatesLines ? merged(found, this.searchByLine(text, fresh)) : found;
    if (!isolatesLines) for (const span of fresh) scope.add(text, span, "");
    // Even an isolated line knows the values of its job.
    return scope.knowsAny ? merged(spans, scope.search(text, false)) : spans;
  }

  private searchByLine(text: string, found: readonly Finding[]): Finding[] {
    const { scope } = this;
    const spans: Finding[] = [];
    for (let index = 0; index < found.length; scope.known.clear()) {
      const lineStart = text.lastIndexOf("\n", found[index].start) + 1;
      const lineEnd = text.indexOf("\n", found[index].start) + 1 || text.length;
      for (; index < found.length && found[index].start < lineEnd; index++) scope.add(text, found[index], "");
      if (!scope.knowsAny) continue;
      for (const span of scope.search(text.slice(lineStart, lineEnd), false)) spans.push(shifted(span, lineStart));
    }
    return spans;
  }
}
