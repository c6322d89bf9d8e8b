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
  /[\w.-]{1,60}[_-]\d{1,2} {1,30}\| ?/y,
  /(?:> ?){1,5}/y,
  / {0,40}(?:#|\/\/) ?/y,
];
/** A diff's sign, or a plan's, counts as a space. */
const INDENTATION = /(?:\+(?!\d\d[\d ])|-(?![-\d])|-(?=- ))?[ \t]*(?:[-+~*•] +){0,8}/y;
/** A text that stands in a string starts after the opening quote. */
const STRING_OPENING = /^.*[:=,[(] ?["']/;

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
  for (const margin of [undefined, ...MARGINS]) {
    if (isContent(endOf(INDENTATION, text, endOf(margin, text, start)))) return lineAt(text, start, margin);
  }
  const inString = start + (STRING_OPENING.exec(text.slice(start, at))?.[0].length ?? 0);
  // A quote that closes a key opens no text.
  const isKey = /^[\w.-]*["']/.test(text.slice(at, at + 80)) && inString === at;
  const startsString = inString > start && !isKey && endOf(INDENTATION, text, inString) === at;
  return startsString ? lineAt(text, inString, undefined) : undefined;
}

/** The line that starts at a position, with any margin that it has, and that the next line has too. */
export function lineFrom(text: string, start: number): Line {
  const plain = lineAt(text, start, undefined);
  const isOn = (margin: RegExp, at: number): boolean => endOf(margin, text, at) > at;
  const margin = MARGINS.find(
    (pattern) => isOn(pattern, start) && (plain.next > text.length || isOn(pattern, plain.next)),
  );
  if (margin) return lineAt(text, start, margin);
  const opening = /^[^,]{0,200}?[:=] ?"(?=[^"]*$)/.exec(text.slice(start, plain.end))?.[0];
  return opening === undefined ? plain : lineAt(text, start + opening.length, undefined);
}

/** The lines after that of a position. */
export function* linesBelow(text: string, at: number): Generator<Line> {
  const first = lineFrom(text, startOfLine(text, at) ?? at);
  for (let line = lineAfter(text, first); line; line = lineAfter(text, line)) yield line;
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
