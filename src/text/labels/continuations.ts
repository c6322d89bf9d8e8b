/** Values that go on after their first piece. With only that piece hidden, the output would look safe. */

import type { Span } from "../spans.ts";
import { isPlaceholder } from "../value-forms.ts";
import { LINE_END, SPACE } from "./bare-values.ts";
import type { Label } from "./label.ts";
import { lineStartingAt, linesBelow, linesUnder } from "./lines.ts";
import { type Literal, literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";

/** What joins two strings. A line break does too. */
const JOINT = /[ \t]{0,80}(?:[+.&]|\|\||\\)[ \t]{0,80}/y;
const LINE_BREAK = /[ \t]{0,80}\r?\n/y;
const AFTER_KEY = /\s{0,8}[:=]/y;
const NEXT_SETTING = /-|[\w.-]{1,80}(?:=[^=\s]|:\s)/y;
const CLOSES_STRING = /(?<![=:(,][ \t]?).(?:[,;)>\]}]|\/>| [\w-]{1,40}=| ?\r?\n| ?$)/y;
const MAX_STRING_LINES = 100;
const MAX_LINES_WITHIN_LINE = 4;

/** The other lines of a string that is left open, if the next quote stands where one would close it. */
function readOpenString(search: LabelSearch, label: Label, literal: Literal): number {
  const { text } = search;
  const quote = text[literal.start - 1];
  const maxLines = lineStartingAt(text, label.start) ? MAX_STRING_LINES : MAX_LINES_WITHIN_LINE;
  const pieces: Span[] = [];
  for (const { content, end } of linesBelow(text, literal.start)) {
    const at = text.slice(content, end).indexOf(quote);
    if (pieces.push({ start: content, end: at < 0 ? end : content + at }) > maxLines) break;
    if (at < 0) continue;
    if (!search.matchAt(CLOSES_STRING, content + at)) break;
    for (const piece of pieces) search.report(label.meaning.kind, piece);
    return content + at + 1;
  }
  return literal.after;
}

/** Reads the rest of a value that starts with a string: `"a" + "b"`, or one over several lines. Gives its end. */
export function readAfterString(search: LabelSearch, label: Label, first: Literal): number {
  if (first.after === first.end) return readOpenString(search, label, first);
  if (label.meaning.extent !== "opaque") return first.after;
  for (let { after } = first; ;) {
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
  for (const { content } of search.matchAt(LINE_BREAK, end) ? linesBelow(text, first.start) : []) {
    if (text[end - 1] !== "\\" || search.matchAt(NEXT_SETTING, content)) break;
    end = search.indexOf(lineStartingAt(text, label.start) ? LINE_END : SPACE, content);
    search.report(label.meaning.kind, { start: content, end });
  }
  return end;
}
