/**
 * Cuts a long text into windows of whole lines. Each window is read together with the lines before it and those that
 * have come after it, so a finding that spans lines is still found: the line `  hunter2` is marked because
 * `password: |` came just before it.
 */
import { SqlContext } from "../../text/labels/sql-syntax.ts";
import { shifted } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";

const WINDOW_CHARACTERS = 256 * 1024;
const CONTEXT_CHARACTERS = 8 * 1024;
/** The context grows to hold a finding that hasn't ended, up to this. */
const MAX_CONTEXT_CHARACTERS = 1024 * 1024;
/** A first line that may name the columns of all the others. */
const HEADER_LINE = /^(?=[^\n]{0,4000}\n)[^\n,;\t|{[]*[,;\t|][^\n{]*\n/;

/** Words with no indentation, no quote and no separator of cells. */
const PLAIN_LINE = String.raw`[\p{L}\d][^\s,;|"<{]*(?: [^\s,;|"<{]+){3,200} ?\r?\n`;
/** A time and a word after it, with no separator of cells up to there, and no columns. */
const LOG_LINE = String.raw`(?=[^\s][^\n,;"<{]{0,80}\d:\d\d:\d\d(?:[.,]\d+)?Z?\]? [^\s,;]+ )[^\s|]+(?: [^\s|]+){3,200} ?\r?\n`;
/** Two lines that are no rows of a table, and lie within no JSON, YAML or markup. */
const LOOSE_LINES = new RegExp(String.raw`\n(?:${PLAIN_LINE}|${LOG_LINE}){2}`, "gu");
/** A shorter text is searched in one piece. */
const MIN_CUT_CHARACTERS = 4 * WINDOW_CHARACTERS;

export interface Window {
  /** With what stands before and after its own lines. */
  text: string;
  /** Where its own lines start, and about where they end. */
  from: number;
  to: number;
  /** Where the lines before its own start. What stands before those is a header from further up. */
  contextStart: number;
  /** Two windows of one input that have the same place have the same text. */
  place: string;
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
export function clipped(spans: readonly Finding[], text: string, from: number, to: number): Finding[] {
  return spans.flatMap((span) => {
    let start = Math.max(span.start, from);
    let end = Math.min(span.end, to);
    if (span.start < from) while (start < end && text[start] <= " ") start++;
    if (span.end >= to) while (end > start && text[end - 1] <= " ") end--;
    return start < end ? { ...span, start: start - from, end: end - from } : [];
  });
}

/** Where the context of the next window starts: before the label of any finding that reaches into it. */
function nextContextStart(text: string, spans: readonly Finding[], to: number): number {
  const start = lineStartNear(text, to - CONTEXT_CHARACTERS);
  const unfinished = spans.find((span) => span.start < start && span.end > start);
  if (!unfinished) return start;
  return lineStartNear(text, Math.max(unfinished.start - CONTEXT_CHARACTERS, to - MAX_CONTEXT_CHARACTERS));
}

export class TextWindows {
  pending = "";
  /** How many characters came before the pending ones. */
  offset = 0;
  private header: string | undefined;
  /** The end of what came before, from the start of a line. */
  private before = "";
  private readonly sql = new SqlContext();

  /**
   * The length of the next window, once all of it has come. Windows end near fixed places, so that threads come to
   * agree on them again after a finding has moved an end.
   */
  get fullLength(): number | undefined {
    const length = WINDOW_CHARACTERS - (this.offset % WINDOW_CHARACTERS);
    return this.pending.length > length + 2 * CONTEXT_CHARACTERS ? length : undefined;
  }

  /** The window of at least so many of the pending characters. */
  next(length: number): Window {
    const { before, header = "" } = this;
    const ahead = this.pending.slice(0, length + 2 * CONTEXT_CHARACTERS);
    const heads = (before.startsWith(header) ? "" : header) + this.sql.before(before + ahead);
    const from = heads.length + before.length;
    const place = `${this.offset} ${before.length} ${ahead.length} ${heads}`;
    return { text: heads + before + ahead, from, to: from + length, contextStart: heads.length, place };
  }

  /** The end of a line that no finding goes past. */
  endOf({ text, to: near }: Window, found: readonly Finding[]): number {
    let to = Math.min(text.length, lineEndNear(text, near));
    for (const { start, end } of found) if (start < to && end > to) to = Math.min(text.length, lineEndNear(text, end));
    return to;
  }

  advance({ text, from, contextStart }: Window, to: number, spans: readonly Finding[]): void {
    this.header ??= HEADER_LINE.exec(text.slice(from, to))?.[0] ?? "";
    this.pending = this.pending.slice(to - from);
    this.offset += to - from;
    const start = this.sql.advance(text, Math.max(contextStart, nextContextStart(text, spans, to)));
    this.before = text.slice(Math.max(start, to - MAX_CONTEXT_CHARACTERS), to);
  }
}

/**
 * Searches a text that is all there. One escape or margin anywhere has all of a text read once more, so windows take
 * less time and memory. They end only at loose lines, since a long table's header has to stay with its rows.
 */
export function findInWindows(text: string, find: (text: string) => readonly Finding[]): readonly Finding[] {
  if (text.length < MIN_CUT_CHARACTERS) return find(text);
  const windows = new TextWindows();
  const all: Finding[] = [];
  for (windows.pending = text; windows.pending !== "";) {
    const { offset } = windows;
    LOOSE_LINES.lastIndex = offset + WINDOW_CHARACTERS;
    const window = windows.next((LOOSE_LINES.test(text) ? LOOSE_LINES.lastIndex : text.length) - offset);
    const found = find(window.text);
    const to = windows.endOf(window, found);
    for (const span of clipped(found, window.text, window.from, to)) all.push(shifted(span, offset));
    windows.advance(window, to, found);
  }
  return all;
}
