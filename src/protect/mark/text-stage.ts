/** Marks plain text. A text that comes in pieces is searched and passed on in windows. */

import { shifted } from "../../text/spans.ts";
import { type Finding, mark } from "../../value/marked.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import type { Sink } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import { type InStrings, withChosen } from "../hide/in-strings.ts";
import { PieceOverlap } from "../recognize/question-stage.ts";
import type { Scope } from "./scope.ts";
import { clipped, findInWindows, TextWindows, type Window } from "./text-windows.ts";

export interface TextStageOptions {
  /** Whether each line is marked as if no other held a value. */
  isolatesLines: boolean;
  isLive(): boolean;
  chosenIn: InStrings["chosenIn"];
  shared?: SharedWork;
}

export class TextStage implements Sink {
  /** What the recognizers found in the pending text. */
  private recognized: Finding[] = [];
  private readonly overlap = new PieceOverlap(() => this.options.isLive());
  private readonly windows = new TextWindows();

  constructor(
    private readonly scope: Scope,
    private readonly next: Sink,
    private readonly options: TextStageOptions,
  ) {}

  whole(value: Value): void {
    const text = Array.isArray(value) ? value.join("") : (value as string);
    this.scope.context.scripts?.add(text);
    const found = this.withKnown(text, 0, this.detectInWhole(text));
    const spans = withChosen(found, this.options.chosenIn?.(text) ?? []);
    this.next.whole(spans.length > 0 ? mark(text, spans) : text);
  }

  open(): void {
    this.next.open("array", undefined);
  }

  batch(pieces: Container): void {
    const piece = (pieces as string[]).join("");
    this.scope.context.scripts?.add(piece);
    const { windows } = this;
    windows.pending += piece;
    if (this.scope.hasRecognizers) this.addRecognized(piece);
    while (windows.fullLength !== undefined) this.pass(windows.fullLength);
    if (this.options.isLive() && windows.pending.endsWith("\n")) this.pass(windows.pending.length);
  }

  close(): void {
    const { pending } = this.windows;
    if (pending !== "") this.pass(pending.length);
    this.next.close();
  }

  /** Recognizers are asked about pieces as they come, since a window's extent depends on the findings before it. */
  private addRecognized(piece: string): void {
    const { pending } = this.windows;
    const text = this.overlap.extend(piece);
    const fresh = this.scope.recognizedIn(text).filter(({ end }) => end > text.length - piece.length);
    const inPending = fresh.map((span) => shifted(span, pending.length - text.length));
    this.recognized = this.recognized.concat(clipped(inPending, pending, 0, pending.length));
  }

  private detectInWhole(text: string): readonly Finding[] {
    const { scope } = this;
    const found = findInWindows(text, (window) => scope.detect(window, undefined, NO_FINDINGS));
    return merged(found, scope.recognizedIn(text));
  }

  /** Passes on at least so many of the pending characters. */
  private pass(length: number): void {
    const { windows } = this;
    const { pending } = windows;
    const window = windows.next(length);
    const { text, from } = window;
    const recognized = clipped(this.recognized, pending, 0, text.length - from).map((span) => shifted(span, from));
    const found = this.inWindow(window, recognized);
    const to = windows.endOf(window, found);
    const spans = withChosen(found, this.options.chosenIn?.(text, { start: from, end: to }) ?? []);
    const piece = text.slice(from, to);
    const own = clipped(spans, text, from, to);
    windows.advance(window, to, spans);
    this.recognized = clipped(this.recognized, pending, piece.length, pending.length);
    this.scope.known.endScope();
    this.next.batch([own.length > 0 ? mark(piece, own) : piece], piece.length);
  }

  /** A worker thread hands in what it finds, and cuts its windows as if that were nothing, as it mostly may. */
  private inWindow({ text, from, place }: Window, recognized: readonly Finding[]): readonly Finding[] {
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
