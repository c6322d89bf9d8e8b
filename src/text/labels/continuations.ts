/** Values that go on after their first piece. With only that piece hidden, the output would look safe. */

import type { Span } from "../spans.ts";
import { isPlaceholder } from "../value-forms.ts";
import { LINE_END } from "./bare-values.ts";
import type { Label } from "./label.ts";
import { type Line, lineAfter, lineStartingAt, linesBelow, linesUnder } from "./lines.ts";
import { type Literal, literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";

/** What joins two strings. A line break does too. */
const JOINT = /[ \t]{0,80}(?:[+.&]|\|\||\\)[ \t]{0,80}/y;
const LINE_BREAK = /[ \t]{0,80}\r?\n/y;
const AFTER_KEY = /\s{0,8}[:=]/y;
const NEXT_SETTING = /-|[\w.-]{1,80}(?:=[^=\s]|:\s)/y;
const MAX_STRING_LINES = 100;

function* linesAfter(text: string, first: Line | undefined): Generator<Line> {
  let line = first && lineAfter(text, first);
  for (let count = 0; line && count < MAX_STRING_LINES; count++, line = lineAfter(text, line)) yield line;
}

/** The other lines of a string that is left open, if the next quote ends its line and so closes it. */
function readOpenString(search: LabelSearch, label: Label, literal: Literal): number {
  const { text } = search;
  const quote = text[literal.start - 1];
  const pieces: Span[] = [];
  for (const { content, end } of linesAfter(text, lineStartingAt(text, label.start))) {
    const at = text.slice(content, end).indexOf(quote);
    pieces.push({ start: content, end: at < 0 ? end : content + at });
    if (at < 0) continue;
    if (!/^.[,;]?$/.test(text.slice(content + at, end))) break;
    for (const piece of pieces) search.report(label.meaning.kind, piece);
    return end;
  }
  return literal.after;
}

/** Reads the rest of a value that starts with a string: `"a" + "b"`, or one over several lines. Gives its end. */
export function readAfterString(search: LabelSearch, label: Label, first: Literal): number {
  if (first.after === first.end) return readOpenString(search, label, first);
  if (label.meaning.extent !== "opaque") return first.after;
  for (let { after } = first; ; ) {
    const joint = search.skip(JOINT, after);
    const [below] = search.matchAt(LINE_BREAK, joint) ? linesBelow(search.text, joint) : [];
    const start = below ? search.skip(JOINT, below.content) : joint;
    const next = start > after ? literalAt(search, start) : undefined;
    const isPiece = next && next.after === next.end + 1 && /^[^\s,;]+$/.test(search.textOf(next));
    if (!isPiece || search.matchAt(AFTER_KEY, next.after)) return after;
    if (!isPlaceholder(search.textOf(next))) search.report(label.meaning.kind, next);
    after = next.after;
  }
}

/** YAML folds a long value: its next lines are indented under its label, and are no settings. */
function readFolded(search: LabelSearch, label: Label, first: Span): number {
  const line = label.meaning.extent === "digits" ? undefined : lineStartingAt(search.text, label.start);
  let { end } = first;
  if (line?.end !== end || search.before(first.start, 2) !== ": ") return end;
  for (const next of linesUnder(search.text, line)) {
    const span = { start: next.content, end: next.end };
    if (next.isItem || /[:=(#{]/.test(search.textOf(span)) || next.start > end + 2) break;
    search.report(label.meaning.kind, span);
    end = next.end;
  }
  return end;
}

/** Reads the lines that go on with a value without quotes, as after a backslash in a properties file. Gives their end. */
export function readAfterWord(search: LabelSearch, label: Label, first: Span): number {
  const { text } = search;
  let { end } = first;
  if (text[end - 1] !== "\\") return readFolded(search, label, first);
  for (const { content } of linesAfter(text, lineStartingAt(text, label.start))) {
    if (text[end - 1] !== "\\" || search.matchAt(NEXT_SETTING, content)) break;
    end = search.indexOf(LINE_END, content);
    search.report(label.meaning.kind, { start: content, end });
  }
  return end;
}
