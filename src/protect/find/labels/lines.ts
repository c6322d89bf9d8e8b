/**
 * Lines as indentation orders them, also where a tool has put something before each: a line number, a file's name, a
 * time, a diff's sign. The margin is learnt from one line, and expected on those around it. In `12→  - name: x` the
 * margin is `12→`, the content starts at `name`, its column is 4, and it is a list's item.
 */
export interface Line {
  start: number;
  /** Where the margin, the indentation and a list's dashes end. */
  content: number;
  /** Without trailing white space. */
  end: number;
  /** Where the next line starts. */
  next: number;
  column: number;
  isItem: boolean;
  margin: RegExp | undefined;
}

const MAX_LEAD_CHARS = 200;
const MARGINS = [
  /(?:[^\t\n]{1,60}\t){0,2}\[?\d{4}-\d\d-\d\d[T ][\d:.,]{8,20}Z?\]? ?|\[\d\d:\d\d:\d\d[\d.]{0,7}\] ?/y,
  / {0,8}\d{1,7}(?:[\t→:-]| {0,3}[|│] ?| |(?=[\r\n]))/y,
  /[\w./-]{1,120}?\.\w{1,8}(?:[:-]\d{1,7}[:-]|:(?! ))/y,
  /[\w.-]{1,60} {1,30}\| ?/y,
  /(?:> ?){1,5}/y,
  / {0,40}(?:#|\/\/) ?/y,
];
/** A diff's sign, or a plan's, counts as a space. */
const INDENTATION = /(?:[+-](?![-\d])|-(?=- ))?[ \t]*(?:[-+~*•] +)*/y;

function endOf(pattern: RegExp | undefined, text: string, at: number): number {
  if (!pattern) return at;
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function lineAt(text: string, start: number, margin: RegExp | undefined): Line {
  const lineFeed = text.indexOf("\n", start);
  const next = lineFeed < 0 ? text.length + 1 : lineFeed + 1;
  const afterMargin = Math.min(endOf(margin, text, start), next - 1);
  const content = endOf(INDENTATION, text, afterMargin);
  let end = next - 1;
  while (end > content && text.charCodeAt(end - 1) <= 32) end--;
  const isItem = content - afterMargin >= 2 && text[content - 1] === " " && "-*•".includes(text[content - 2]);
  return { start, content, end, next, column: content - afterMargin, isItem, margin };
}

/** The line whose content starts at a position, or one of the given characters before it. */
export function lineStartingAt(text: string, at: number, openers = /["'`<]/): Line | undefined {
  const from = Math.max(0, at - MAX_LEAD_CHARS);
  const start = from + text.slice(from, at).lastIndexOf("\n") + 1;
  if (start === from && from > 0) return undefined;
  for (const margin of [undefined, ...MARGINS]) {
    const afterMargin = endOf(margin, text, start);
    if (margin && afterMargin === start) continue;
    const content = endOf(INDENTATION, text, afterMargin);
    if (content === at || (content === at - 1 && openers.test(text[content]))) return lineAt(text, start, margin);
  }
  return undefined;
}

/** The line that starts at a position, with any margin that the next line has too. */
export function lineFrom(text: string, start: number): Line {
  const plain = lineAt(text, start, undefined);
  const margin = MARGINS.find(
    (pattern) => endOf(pattern, text, start) > start && endOf(pattern, text, plain.next) > plain.next,
  );
  return margin ? lineAt(text, start, margin) : plain;
}

export function lineAfter(text: string, line: Line): Line | undefined {
  return line.next < text.length ? lineAt(text, line.next, line.margin) : undefined;
}

export function lineBefore(text: string, { start, margin }: Line): Line | undefined {
  if (start === 0) return undefined;
  return lineAt(text, start < 2 ? 0 : text.lastIndexOf("\n", start - 2) + 1, margin);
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
