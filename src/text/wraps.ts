/**
 * A value may be wrapped over two lines. Prose is wrapped between words, where the next word didn't fit. A terminal
 * wraps anywhere, at its longest line. The lines on both sides of such a break are read once more, as one line.
 */

import { cluesIn } from "./clues.ts";
import { fitsAt } from "./patterns.ts";
import type { Search } from "./readings.ts";
import type { Span } from "./spans.ts";
import { BARRIER, View } from "./view.ts";

/** Wider lines are records, and so are those of a longer paragraph. */
const MAX_WIDTH = 200;
const MAX_PROSE_LINES = 40;
const MIN_WIDTH = 20;
const MIN_TERMINAL_WIDTH = 40;
const USUAL_WIDTH = 72;
const PROSE = /(?: \p{Ll}+,?){2} |^(?:\p{L}+ ){3}/u;
/** These fit at a line's end: one that may go on with its sentence, and one that may go on with its value. */
const OPEN_END = /(?<=[\p{L}\d),])/uy;
const OPEN_WORD = /(?<=[\w@+/.-])/y;
const DIGIT_GROUP = /^[A-Z(+]{0,4}\d[\dA-Z)-]{0,6}[.,;]?$/;
/** Letters of both cases or with digits, or words that are joined as in an address. */
const PART_OF_VALUE = /^(?:(?=.*(?:\d[A-Za-z]|[A-Za-z]\d|[a-z][A-Z]))[\w+/-]+=*|[a-z]+(?:[._][a-z]+)+)["',.;]?$/;

/** Two lines, and the white space between them. */
interface Wrap extends Span {
  gap: Span;
}

interface Line {
  start: number;
  /** Without the white space at its end. */
  content: string;
}

/** Visits the lines of each stretch that has no blank one and none that is too wide, with the widest one's length. */
function eachParagraph(text: string, visit: (lines: Line[], width: number) => void): void {
  let lines: Line[] = [];
  let width = 0;
  for (let start = 0, next = 0; start < text.length; start = next) {
    next = text.indexOf("\n", start) + 1 || text.length;
    const content = text.slice(start, next).trimEnd();
    width = Math.max(width, content.length);
    if (content !== "" && width <= MAX_WIDTH) lines.push({ start, content });
    if (content !== "" && next < text.length) continue;
    if (lines.length > 1 && width <= MAX_WIDTH) visit(lines, width);
    lines = [];
    width = 0;
  }
}

const firstWord = (line: string): string => /\S+/.exec(line)?.[0] ?? "";
const lastWord = (line: string): string => line.slice(line.lastIndexOf(" ") + 1);
const formOfStart = (line: string): string => firstWord(line).replace(/\d+/g, "0");

function isWrappedBetweenWords(above: string, line: string, next: string): boolean {
  if (!fitsAt(OPEN_END, line, line.length)) return false;
  const [last, first] = [lastWord(line), firstWord(next)];
  if (!/^[\p{L}\d(+]/u.test(first) || !/[\p{Lu}\d]/u.test(last + first)) return false;
  const isFull = line.length + first.length >= 0.75 * Math.max(above.length, Math.min(next.length, USUAL_WIDTH));
  const isInNumber = DIGIT_GROUP.test(last) && DIGIT_GROUP.test(first) && /\p{L}{2}/u.test(line);
  return (isInNumber || (isFull && PROSE.test(line))) && formOfStart(line) !== formOfStart(next);
}

function isWrappedWithinWord(line: string, next: string): boolean {
  if (next[0] <= " " || !fitsAt(OPEN_WORD, line, line.length)) return false;
  const tail = firstWord(next);
  if (!/[\d@_]/.test(lastWord(line) + tail)) return false;
  const isRest = /^(?:[\w+/.-][\w+/.@-]*|@[\w.-]+\.(?:com|org|net|[a-z]{2}))=*["',.;)>]*$/.test(tail);
  return isRest && !/\S(?:\t| {2})/.test(line);
}

function wrapsIn(text: string): { betweenWords: Wrap[]; withinWords: Wrap[] } {
  const [betweenWords, withinWords]: Wrap[][] = [[], []];
  eachParagraph(text, (lines, width) => {
    for (let index = 0; index + 1 < lines.length; index++) {
      const { start, content: line } = lines[index];
      const { start: nextStart, content: next } = lines[index + 1];
      if (line.length < MIN_WIDTH) continue;
      const above = index > 0 ? lines[index - 1].content : "";
      const isBetween = lines.length <= MAX_PROSE_LINES && isWrappedBetweenWords(above, line, next);
      const isWithin = line.length === width && isWrappedWithinWord(line, next);
      if (!isBetween && !isWithin) continue;
      const gap = { start: start + line.length, end: nextStart + next.search(/\S/) };
      const wrap = { start, end: nextStart + next.length, gap };
      if (isBetween) betweenWords.push(wrap);
      if (isWithin) withinWords.push(wrap);
    }
  });
  return { betweenWords, withinWords };
}

/** What a search finds across the gaps, or right after one, once a text has taken their place. */
function searchJoined<T extends Span>(text: string, wraps: Wrap[], joint: string, search: (text: string) => T[]): T[] {
  if (wraps.length === 0) return [];
  const view = new View(text);
  let done = 0;
  for (const { start, end, gap } of wraps) {
    view.cut(done, start, BARRIER);
    view.replace(gap.start, gap.end, joint);
    done = end;
  }
  view.cut(done, text.length);
  const afterGaps = new Set(wraps.map(({ gap }) => gap.end));
  return search(view.text)
    .flatMap((span) => view.toSources(span))
    .filter(({ start, end }) => afterGaps.has(start) || text.slice(start, end).includes("\n"));
}

/** Whether a span that was found by joining two words is one value, and not a whole one with its neighbour. */
function isOneValue(text: string, { start, end }: Span, edges: ReadonlySet<number>): boolean {
  const next = text.lastIndexOf("\n", end - 1) + 1;
  if (next <= start) return false;
  const head = text.slice(start, next).trimEnd();
  if (!edges.has(start + head.length)) return !edges.has(next) || PART_OF_VALUE.test(lastWord(head));
  const isFullLine = next - text.lastIndexOf("\n", next - 2) > MIN_TERMINAL_WIDTH;
  return isFullLine && !edges.has(next) && PART_OF_VALUE.test(firstWord(text.slice(next, next + MAX_WIDTH)));
}

/** @param found What the text has as it is. */
export function searchWrapped<T extends Span>(text: string, found: readonly T[], search: Search<T>): T[] {
  const { betweenWords, withinWords } = wrapsIn(text);
  if (betweenWords.length + withinWords.length === 0) return [];
  const inProse = searchJoined(text, betweenWords, " ", (line) => search(line, cluesIn(line), "prose"));
  const inWords = searchJoined(text, withinWords, "", (line) => search(line, cluesIn(line), "plain"));
  const edges = new Set(inWords.length === 0 ? [] : [...found, ...inProse].flatMap(({ start, end }) => [start, end]));
  return inProse.concat(inWords.filter((span) => isOneValue(text, span, edges)));
}
