/**
 * A value may be wrapped over two lines. Prose is wrapped between words, where the next word didn't fit. A terminal
 * wraps anywhere, at its longest line. The lines on both sides of such a break are read once more, as one line.
 */

import { cluesIn } from "./clues.ts";
import { eachMatch } from "./patterns.ts";
import type { Search } from "./readings.ts";
import type { Span } from "./spans.ts";
import { BARRIER, View } from "./view.ts";

/** Lines with no blank one between them. */
const PARAGRAPH = /^(?:[ \t]*\S[^\n]*(?:\n|$))+/gm;
/** Wider lines are records, and so are those of a longer paragraph. */
const MAX_WIDTH = 200;
const MAX_PROSE_LINES = 40;
const MIN_WIDTH = 20;
const MIN_TERMINAL_WIDTH = 40;
const USUAL_WIDTH = 72;
const PROSE = /(?: \p{Ll}+,?){2} |^(?:\p{L}+ ){3}/u;
const DIGIT_GROUP = /^[A-Z(+]{0,4}\d[\dA-Z)-]{0,6}[.,;]?$/;
/** Letters of both cases or with digits, or words that are joined as in an address. */
const PART_OF_VALUE = /^(?:(?=.*(?:\d[A-Za-z]|[A-Za-z]\d|[a-z][A-Z]))[\w+/-]+=*|[a-z]+(?:[._][a-z]+)+)["',.;]?$/;

/** Two lines, and the white space between them. */
interface Wrap extends Span {
  gap: Span;
}

const firstWord = (line: string): string => /\S+/.exec(line)?.[0] ?? "";
const lastWord = (line: string): string => line.slice(line.lastIndexOf(" ") + 1);
const formOfStart = (line: string): string => firstWord(line).replace(/\d+/g, "0");

function isWrappedBetweenWords(above: string, line: string, next: string): boolean {
  const [last, first] = [lastWord(line), firstWord(next)];
  if (!/[\p{L}\d),]$/u.test(last) || !/^[\p{L}\d(+]/u.test(first) || !/[\p{Lu}\d]/u.test(last + first)) return false;
  const isFull = line.length + first.length >= 0.75 * Math.max(above.length, Math.min(next.length, USUAL_WIDTH));
  const isInNumber = DIGIT_GROUP.test(last) && DIGIT_GROUP.test(first) && /\p{L}{2}/u.test(line);
  return (isInNumber || (isFull && PROSE.test(line))) && formOfStart(line) !== formOfStart(next);
}

function isWrappedWithinWord(line: string, next: string): boolean {
  const [head, tail] = [lastWord(line), firstWord(next)];
  const isRest = /^(?:[\w+/.-][\w+/.@-]*|@[\w.-]+\.(?:com|org|net|[a-z]{2}))=*["',.;)>]*$/.test(tail) && next[0] > " ";
  return isRest && !/\S(?:\t| {2})/.test(line) && /[\w@+/.-]$/.test(head) && /[\d@_]/.test(head + tail);
}

function wrapsIn(text: string): { betweenWords: Wrap[]; withinWords: Wrap[] } {
  const [betweenWords, withinWords]: Wrap[][] = [[], []];
  eachMatch(PARAGRAPH, text, ({ 0: paragraph, index: offset }) => {
    const written = paragraph.split("\n");
    const lines = written.map((line) => line.trimEnd());
    const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
    for (let index = 0, start = offset; lines[index + 1] && width <= MAX_WIDTH; start += written[index++].length + 1) {
      const [line, next] = [lines[index], lines[index + 1]];
      if (line.length < MIN_WIDTH) continue;
      const nextStart = start + written[index].length + 1;
      const gap = { start: start + line.length, end: nextStart + next.search(/\S/) };
      const wrap = { start, end: nextStart + next.length, gap };
      if (lines.length <= MAX_PROSE_LINES && isWrappedBetweenWords(lines[index - 1] ?? "", line, next))
        betweenWords.push(wrap);
      if (line.length === width && isWrappedWithinWord(line, next)) withinWords.push(wrap);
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
  const inProse = searchJoined(text, betweenWords, " ", (line) => search(line, cluesIn(line), "prose"));
  const inWords = searchJoined(text, withinWords, "", (line) => search(line, cluesIn(line), "plain"));
  const edges = new Set(inWords.length === 0 ? [] : [...found, ...inProse].flatMap(({ start, end }) => [start, end]));
  return inProse.concat(inWords.filter((span) => isOneValue(text, span, edges)));
}
