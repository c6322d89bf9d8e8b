import { skip } from "../patterns.ts";

/** Lines as indentation orders them. In `  - name: x` the content starts at `name`, in column 4, as a list's item. */
export interface Line {
  start: number;
  /** Where the indentation and a list's dashes end. */
  content: number;
  /** Without trailing white space. */
  end: number;
  /** Where the next line starts. */
  next: number;
  column: number;
  isItem: boolean;
}

const MAX_LEAD_CHARS = 200;
/** A diff's sign, or a plan's, counts as a space. */
const INDENTATION = /(?:\+(?!\d\d[\d ])|-(?![-\d])|-(?=- ))?[ \t]*(?:[-+~*•] +){0,8}/y;
/** A text that stands in a string starts after the opening quote. */
const STRING_OPENING = /^.*[:=,[(] ?["']/;

function lineAt(text: string, start: number): Line {
  const lineFeed = text.indexOf("\n", start);
  const next = lineFeed < 0 ? text.length + 1 : lineFeed + 1;
  const content = skip(INDENTATION, text, start);
  let end = next - 1;
  while (end > content && text.charCodeAt(end - 1) <= 32) end--;
  const isItem = content - start >= 2 && text[content - 1] === " " && "-*•".includes(text[content - 2]);
  return { start, content, end, next, column: content - start, isItem };
}

/** Where the line of a position starts, unless that is far back. */
function startOfLine(text: string, at: number): number | undefined {
  const from = Math.max(0, at - MAX_LEAD_CHARS);
  const start = from + text.slice(from, at).lastIndexOf("\n") + 1;
  return start === from && from > 0 ? undefined : start;
}

/** The line whose content starts at a position, or at a quote or a bracket just before it. */
export function lineStartingAt(text: string, at: number): Line | undefined {
  const start = startOfLine(text, at);
  if (start === undefined) return undefined;
  const isContent = (content: number): boolean =>
    content === at || (content === at - 1 && "\"'`<".includes(text[content]));
  if (isContent(skip(INDENTATION, text, start))) return lineAt(text, start);
  const inString = start + (STRING_OPENING.exec(text.slice(start, at))?.[0].length ?? 0);
  // A quote that closes a key opens no text.
  const isKey = /^[\w.-]*["']/.test(text.slice(at, at + 80)) && inString === at;
  const startsString = inString > start && !isKey && skip(INDENTATION, text, inString) === at;
  return startsString ? lineAt(text, inString) : undefined;
}

/** The line that starts at a position or, if a string opens on it and goes on, in that string. */
export function lineFrom(text: string, start: number): Line {
  const line = lineAt(text, start);
  const opening = /^[^,]{0,200}?[:=] ?"(?=[^"]*$)/.exec(text.slice(start, line.end))?.[0];
  return opening === undefined ? line : lineAt(text, start + opening.length);
}

/** The lines after that of a position. */
export function* linesBelow(text: string, at: number): Generator<Line> {
  const first = lineFrom(text, startOfLine(text, at) ?? at);
  for (let line = lineAfter(text, first); line; line = lineAfter(text, line)) yield line;
}

export function lineAfter(text: string, line: Line): Line | undefined {
  return line.next < text.length ? lineAt(text, line.next) : undefined;
}

function lineBefore(text: string, { start }: Line): Line | undefined {
  if (start === 0) return undefined;
  return lineAt(text, start < 2 ? 0 : text.lastIndexOf("\n", start - 2) + 1);
}

export const isBlank = ({ content, end }: Line): boolean => content >= end;

/** The lines that are indented under one, without blank ones. */
export function* linesUnder(text: string, parent: Line): Generator<Line> {
  for (let line = lineAfter(text, parent); line; line = lineAfter(text, line)) {
    if (isBlank(line)) continue;
    if (line.column <= parent.column) return;
    yield line;
  }
}

/**
 * The other members of the mapping that a line belongs to, in one direction. It ends at a list's next item, at a line
 * that is indented less, and at the end of a YAML document.
 */
export function* siblingsOf(text: string, first: Line, direction: "up" | "down", maxLines: number): Generator<Line> {
  let line: Line | undefined = first;
  for (let count = 0; count < maxLines; count++) {
    if (direction === "up" && line.isItem && line.column === first.column) return;
    line = direction === "up" ? lineBefore(text, line) : lineAfter(text, line);
    if (!line || text.startsWith("--", line.content)) return;
    if (isBlank(line) || line.column > first.column) continue;
    if (line.column < first.column || (direction === "down" && line.isItem)) return;
    yield line;
  }
}
