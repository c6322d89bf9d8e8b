/**
 * A tool may put something before every line: a number, a file's name, a time, a diff's sign. Whatever spans lines is
 * read without these margins. A sure margin is simply taken off. A doubtful one, such as `12 ` or `app: `, may as well
 * be the start of its line, so its lines are read both with and without it.
 */

import { codeAt } from "../value/code-at.ts";
import { fitsAt, isDigit, skip } from "./patterns.ts";
import type { Span } from "./spans.ts";
import { CODE_REACH_CHARS, SIGN_OF_CODE } from "./value-forms.ts";
import { BARRIER, View } from "./view.ts";

const DATE = String.raw`\d{2,4}[-/.]\d\d(?:[-/.]\d{2,4})?|[A-Z][a-z]{2} [ \d]\d|[IWEF]\d{4}`;
const TIME = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z| ?[+-]\d\d:?\d\d| UTC)?`;
const LEVEL = "TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL";
/** After a time: a level, a thread, syslog's host and program, Android's and Go's ids, a container's stream, a logger. */
const LOG_FIELD = String.raw`${LEVEL}|\[[^\]\n"',;={]{1,60}\]|[\w.-]{1,60} [\w./-]{1,60}\[\d{1,7}\]| {0,2}\d{1,5} +\d{1,5} [VDIWEF]| {0,7}\d{1,7} \w+\.go:\d+\]|std(?:out|err) [FP]|\w+\.[\w.$]{1,100} -|- [\w.]{1,100} - (?:${LEVEL}) -|- (?:${LEVEL}) -`;
/** As GitHub's logs have them before the time. */
const JOB_AND_STEP = String.raw`(?:\w[^\t\n]{0,59}\t\w[^\t\n]{0,59}\t)?`;
const SURE = new RegExp(
  [
    String.raw` {0,8}\d{1,7}(?:\t|→| {0,3}│ ?)`,
    String.raw`${JOB_AND_STEP}\[?(?:(?:${DATE})[T ])?${TIME}\]?(?: {1,3}(?:${LOG_FIELD}):?(?= )){0,5}(?:[ \t]|(?=\r?\n))`,
    // A line of `.pgpass` starts alike.
    String.raw`[\w./-]{1,120}?\.[A-Za-z]\w{0,7}(?::\d{1,7}:(?![^\s:]+:[^\s:]+:\S+$)|-\d{1,7}-)`,
    String.raw`[\w.-]{1,60}[_-]\d{1,2} {1,30}\| ?`,
    String.raw`>(?: |(?=[>\r\n]))`,
  ].join("|"),
  "my",
);
/** Looking for the tabs takes most of the time. */
const SURE_WITHOUT_TABS = new RegExp(SURE.source.replace(JOB_AND_STEP, ""), "my");
const TWO_WORDS = "[A-Za-z][a-z]{0,20},? [A-Za-z]";
const MAY_HAVE_MARGIN = new RegExp(`(?!${TWO_WORDS})(?:@@ -|${SURE_WITHOUT_TABS.source})`, "my");
const COMMENT = / {0,40}(?:#(?![a-z]+\s|\d)|\/\/|\*(?=\s)) ?/y;
const DOUBTFUL = [
  / {0,8}\d{1,7}(?::(?!\d\d:)|-(?!\d\d-)|\|| ?(?=[\r\n]))/y,
  /[\w./-]{1,120}?\.[A-Za-z]\w{0,7}(?::\d{1,7}:|[:-])/y,
  COMMENT,
  new RegExp(String.raw`(?:${LEVEL}):[\w.]*:`, "y"),
];
const WORD = /[ \t]{0,40}(?:[^\s]{1,80}(?!\S))/y;
/** Most lines of prose start with such a word, which is no margin by itself and has nothing that varies. */
const PLAIN_WORD = /(?![a-f]{7})[A-Za-z][a-z]{0,40}(?:'[a-z]{1,2})?,?(?!\S)/y;
/** What differs from line to line in one margin: numbers with their padding, ids and levels. */
const VARYING = new RegExp(String.raw` *(?:\^?\b[\da-f]{7,}\b|\d+|(?:${LEVEL})\b)`, "g");
/** A margin ends in one of these, and the lines of a program or a list don't start alike up to one. */
const MARGIN_END = /(?:[0:\]|!<]|0\)|^\s*E|\b[AP]M)$|-$/;
const MAX_MARGIN_WORDS = 12;
/** No form of a line or a word reads farther past that word. */
const FORM_LOOKAHEAD_CHARS = 2;
const SIGN = /[ +!-]/y;
/** The heading of a hunk counts as a margin too, so that its signs are taken off only once. */
const IN_HUNK = /@@[^\r\n]*|[ +-]/y;
/** No list has these. */
const SIGN_OF_DIFF = /\+|! |-(?![-\d]| \S)/y;
const FILE = /^[\w./-]+\.[A-Za-z]\w*(?=[:-]\d+[:-]$)/;
const RULE = /^[\s|│+:=─┼├┤┌┐└┘┬┴-]*$/;

/** Whether a line is blank, or is drawn between a table's rows. */
export const isRule = (line: string): boolean => RULE.test(line);

/** Whether what looks like a margin is a row's first cell, since the line above has as many. */
function isCellUnder(above: string, margin: string): boolean {
  if (margin.includes("\t")) return /\S\t|^\t\w+\s*$|FROM stdin/.test(above) && !/" +\d+\t/.test(above);
  return /[|│]/.test(margin) ? /[|│]/.test(above) : margin.endsWith("  ") && /\S {2,}\S/.test(above);
}

const nextLine = (text: string, start: number): number => text.indexOf("\n", start) + 1 || text.length;

function mayHaveMargin(text: string): boolean {
  for (let start = 0; start < text.length; start = nextLine(text, start))
    if (text[start] !== "\n" && fitsAt(MAY_HAVE_MARGIN, text, start)) return true;
  return false;
}

function hasSignOfDiff(text: string): boolean {
  for (let start = 0; start < text.length; start = nextLine(text, start))
    if (text[start] <= "-" && fitsAt(SIGN_OF_DIFF, text, start)) return true;
  return false;
}

function sureMarginsOf(text: string): Span[] {
  const margins: Span[] = [];
  let tab = text.indexOf("\t");
  if (tab < 0 && !mayHaveMargin(text)) return margins;
  let above = "";
  let isInHunk = false;
  for (let start = 0, next = 0; start < text.length; start = next) {
    next = nextLine(text, start);
    isInHunk =
      (text[start] === "@" && text.startsWith("@@ -", start)) || (isInHunk && " +-\\\r\n".includes(text[start]));
    if (tab >= 0 && tab < start) tab = text.indexOf("\t", start);
    const sure = tab >= 0 && tab < next ? SURE : SURE_WITHOUT_TABS;
    const end = skip(isInHunk ? IN_HUNK : sure, text, start);
    if (end > start && (isInHunk || above === "" || !isCellUnder(above, text.slice(start, end + 1)))) {
      margins.push({ start, end });
      above = "";
    } else if (!isRule(text.slice(start, next))) above = text.slice(start, next);
  }
  return margins;
}

/** A text without its sure margins, and those of them that have words. Gives nothing if it has none. */
export function marginViews(text: string): View[] {
  const margins = sureMarginsOf(text);
  if (margins.length === 0) return [];
  const [lines, rest] = [new View(text), new View(text)];
  let done = 0;
  let lastFile: string | undefined;
  for (const { start, end } of margins) {
    const margin = text.slice(start, end);
    const file = margin.endsWith(":") || margin.endsWith("-") ? FILE.exec(margin)?.[0] : undefined;
    // Nothing goes on into another hunk, or into another file.
    lines.cut(start, end, margin.startsWith("@@") || (file && lastFile && file !== lastFile) ? BARRIER : "");
    lastFile = file ?? lastFile;
    if (!/[^\s\d>@:.,/[\]+TZ→│-]| \[/.test(margin)) continue;
    rest.cut(done, start, BARRIER);
    done = end;
  }
  rest.cut(done, text.length);
  return [lines, rest];
}

/** The form of a line's word at a place, which is the same in all lines of one margin. */
function wordFormAt(text: string, at: number): string | undefined {
  const end = skip(WORD, text, at);
  return end > at ? text.slice(at, end).replace(VARYING, "0") : undefined;
}

/**
 * Whether the word at a place starts as an earlier one does but for its digits, so that no form tells the two apart.
 * In a log that is so for most lines, and costs a tenth of finding their form.
 */
function repeatsWord(text: string, at: number, { start, end }: Span): boolean {
  const length = end - start + FORM_LOOKAHEAD_CHARS;
  if (end === start || at + length > text.length) return false;
  for (let offset = 0; offset < length; offset++) {
    const code = codeAt(text, at + offset);
    const earlier = codeAt(text, start + offset);
    if (code !== earlier && !(isDigit(code) && isDigit(earlier))) return false;
  }
  return true;
}

const NO_WORD: Span = { start: 0, end: 0 };
const wordAt = (text: string, start: number): Span => ({ start, end: skip(WORD, text, start) });

/** Where the words at some places end, if all have this form. */
function endsOfAlike(text: string, places: number[], form: string): number[] | undefined {
  const ends: number[] = [];
  let word = wordAt(text, places[0]);
  for (const at of places) {
    if (at !== word.start && !repeatsWord(text, at, word)) {
      if (wordFormAt(text, at) !== form) return undefined;
      word = wordAt(text, at);
    }
    ends.push(at + word.end - word.start);
  }
  return ends;
}

/** The margins of lines that start alike: the words that all have in common, as far as those can end a margin. */
function commonMarginsOf(text: string, starts: number[]): Span[] {
  let ends: number[] = [];
  for (let count = 0, places = starts; count < MAX_MARGIN_WORDS; count++) {
    const form = wordFormAt(text, places[0]);
    const wordEnds = form === undefined ? undefined : endsOfAlike(text, places, form);
    if (form === undefined || wordEnds === undefined) break;
    places = wordEnds;
    if (MARGIN_END.test(form) && (count > 0 || form.trim() !== "-")) ends = places;
  }
  return ends.map((end, index) => ({ start: starts[index], end: text[end] === " " ? end + 1 : end }));
}

/** The doubtful margins of a run of lines with one form, which is a pattern or else that of their first word. */
function marginsOfRun(text: string, starts: number[], form: RegExp | string | undefined, end: number): Span[] {
  if (typeof form === "string") return commonMarginsOf(text, starts);
  if (form === SIGN && !hasSignOfDiff(text.slice(starts[0], end))) return [];
  // What a program's comments say is judged best with the program in view.
  const around = (): string =>
    text.slice(Math.max(0, starts[0] - CODE_REACH_CHARS), starts[0]) + text.slice(end, end + CODE_REACH_CHARS);
  if (form === COMMENT && SIGN_OF_CODE.test(around())) return [];
  return form ? starts.map((start) => ({ start, end: skip(form, text, start) })) : [];
}

/** @param isAlone Whether no neighbour can start with the same word, so that only a pattern counts. */
function formOfLine(
  text: string,
  start: number,
  forms: readonly RegExp[],
  isAlone: boolean,
): RegExp | string | undefined {
  if (text[start] === "\n") return undefined;
  if (fitsAt(PLAIN_WORD, text, start)) return isAlone ? undefined : text.slice(start, PLAIN_WORD.lastIndex);
  return forms.find((pattern) => fitsAt(pattern, text, start)) ?? (isAlone ? undefined : wordFormAt(text, start));
}

/**
 * Only the runs of lines that have a doubtful margin, without it.
 * @param marginEnds Takes the end of each margin but a run's first, by its start.
 */
export function doubtfulMarginView(text: string, marginEnds: Map<number, number>): View | undefined {
  const forms = hasSignOfDiff(text) ? [...DOUBTFUL, SIGN] : DOUBTFUL;
  let view: View | undefined;
  let done = 0;
  let starts: number[] = [];
  let runForm: RegExp | string | undefined;
  const endRun = (end: number): void => {
    // One line has nothing in common with others.
    if (typeof runForm === "string" && starts.length < 2) return;
    const margins = marginsOfRun(text, starts, runForm, end);
    if (margins.length === 0) return;
    view ??= new View(text);
    view.cut(done, starts[0], BARRIER);
    for (const margin of margins) view.cut(margin.start, margin.end);
    for (const margin of margins.slice(1)) marginEnds.set(margin.start, margin.end);
    done = end;
  };
  /** The first word of one of the run's lines. */
  let word = NO_WORD;
  for (let start = 0, next = 0; start < text.length; start = next) {
    next = nextLine(text, start);
    const repeats = repeatsWord(text, start, word);
    const isAlone = typeof runForm !== "string" && (next === text.length || text[next] === "\n");
    const form = repeats ? runForm : formOfLine(text, start, forms, isAlone);
    if (form === runForm) {
      if (form === undefined) continue;
      starts.push(start);
      if (!repeats) word = wordAt(text, start);
    } else {
      endRun(start);
      starts = [start];
      runForm = form;
      word = NO_WORD;
    }
  }
  endRun(text.length);
  view?.cut(done, text.length);
  return view;
}

/** The pieces of a span that lie outside these margins, one for each line. */
export function outsideMargins<T extends Span>(text: string, span: T, marginEnds: ReadonlyMap<number, number>): T[] {
  const first = text.lastIndexOf("\n", span.start) + 1;
  if (!marginEnds.has(first) && !marginEnds.has(text.indexOf("\n", span.start) + 1)) return [span];
  let next = first;
  return text
    .slice(first, span.end)
    .split("\n")
    .flatMap((line) => {
      const start = Math.max(span.start, skip(/[ \t]*/y, text, marginEnds.get(next) ?? next));
      const end = next + line.trimEnd().length;
      next += line.length + 1;
      return end > start ? { ...span, start, end } : [];
    });
}

/** A quick test that every single line with a doubtful margin passes. */
export const mayStartWithMargin = (line: string): boolean => /^\W|^\S*[\d:]/.test(line);
