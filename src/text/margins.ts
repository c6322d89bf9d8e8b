/**
 * A tool may put something before every line: a number, a file's name, a time, a diff's sign. Whatever spans lines is
 * read without these margins. A sure margin is simply taken off. A doubtful one, such as `12 ` or `app: `, may as well
 * be the start of its line, so its lines are read both with and without it.
 */

import { fitsAt, matchAt, skip } from "./patterns.ts";
import type { Span } from "./spans.ts";
import { BARRIER, View } from "./view.ts";

const DATE = String.raw`\d{2,4}[-/.]\d\d(?:[-/.]\d{2,4})?|[A-Z][a-z]{2} [ \d]\d|[IWEF]\d{4}`;
const TIME = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z| ?[+-]\d\d:?\d\d| UTC)?`;
const LEVEL = "TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL";
/** After a time: a level, a thread, syslog's host and program, Android's ids, a container's stream, a logger. */
const LOG_FIELD = String.raw`${LEVEL}|\[[^\]\n"',;={]{1,60}\]|[\w.-]{1,60} [\w./-]{1,60}\[\d{1,7}\]| {0,2}\d{1,5} +\d{1,5} [VDIWEF]|std(?:out|err) [FP]|\w+\.[\w.$]{1,100} -|- [\w.]{1,100} - (?:${LEVEL}) -|- (?:${LEVEL}) -`;
const SURE = new RegExp(
  [
    String.raw`(?:[^\t\n]{1,60}\t){0,2}\[?(?:(?:${DATE})[T ])?${TIME}\]?(?: {1,3}(?:${LOG_FIELD}):?(?= )){0,5}(?:[ \t]|(?=\r?\n))`,
    String.raw` {0,8}\d{1,7}(?:\t|→| {0,3}│ ?)`,
    // A line of `.pgpass` starts alike.
    String.raw`[\w./-]{1,120}?\.[A-Za-z]\w{0,7}(?::\d{1,7}:(?![^\s:]+:[^\s:]+:\S+$)|-\d{1,7}-)`,
    String.raw`[\w.-]{1,60}[_-]\d{1,2} {1,30}\| ?`,
    String.raw`>(?: |(?=[>\r\n]))`,
  ].join("|"),
  "my",
);
const MAY_HAVE_MARGIN = new RegExp(`^(?:@@ -|${SURE.source})`, "m");
const DOUBTFUL = [
  / {0,8}\d{1,7}(?:[:-]| {0,3}\| ?| |(?=[\r\n]))/y,
  /[\w./-]{1,120}?\.[A-Za-z]\w{0,7}:(?:\d{1,7}:)?/y,
  / {0,40}(?:#|\/\/) ?/y,
  new RegExp(String.raw`(?:${LEVEL})(?::[\w.]*:|:? )`, "y"),
];
/** Any other start of a line is a margin only where the next line starts alike. */
const TAG = /\S[^\n]{0,60}?(?:[:|\]]| -)(?: |(?=[\r\n]))/y;
const SIGN = /[ +-]/y;
/** The heading of a hunk counts as a margin too, so that its signs are taken off only once. */
const IN_HUNK = /@@|[ +-]/y;
/** No list has these. */
const SIGN_OF_DIFF = /^(?:\+|-(?![-\d]| \S))/m;
const RULE = /^[\s|│+:=─┼├┤┌┐└┘┬┴-]*$/;

/** Whether a line is blank, or is drawn between a table's rows. */
export const isRule = (line: string): boolean => RULE.test(line);

/** Whether what looks like a margin is a row's first cell, since the line above has as many. */
function isCellUnder(above: string, margin: string): boolean {
  if (margin.includes("\t")) return /\S\t|^\t\w+\s*$|FROM stdin;/.test(above) && !/" +\d+\t/.test(above);
  return /[|│]/.test(margin) ? /[|│]/.test(above) : margin.endsWith("  ") && /\S {2,}\S/.test(above);
}

function sureMarginsOf(text: string): Span[] {
  const margins: Span[] = [];
  if (!MAY_HAVE_MARGIN.test(text)) return margins;
  let above = "";
  let isInHunk = false;
  for (let start = 0, next = 0; start < text.length; start = next) {
    next = text.indexOf("\n", start) + 1 || text.length;
    isInHunk = text.startsWith("@@ -", start) || (isInHunk && " +-\\\r\n".includes(text[start]));
    const end = skip(isInHunk ? IN_HUNK : SURE, text, start);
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
  for (const { start, end } of margins) {
    lines.cut(start, end);
    if (!/[^\s\d>@:.,/[\]+TZ→│-]| \[/.test(text.slice(start, end))) continue;
    rest.cut(done, start, BARRIER);
    done = end;
  }
  rest.cut(done, text.length);
  return [lines, rest];
}

/** A line's doubtful margin, and what tells it from those of other forms. */
function doubtfulMarginAt(text: string, start: number): { end: number; form: RegExp | string | undefined } {
  const form =
    DOUBTFUL.find((pattern) => fitsAt(pattern, text, start)) ?? (fitsAt(SIGN, text, start) ? SIGN : undefined);
  if (form) return { end: form.lastIndex, form };
  const tag = matchAt(TAG, text, start)?.[0];
  return { end: start + (tag?.length ?? 0), form: tag?.replace(/ *\d+/g, "0").trimEnd() };
}

/** Only the runs of lines that have a doubtful margin, without it. */
export function doubtfulMarginView(text: string): View | undefined {
  let view: View | undefined;
  let done = 0;
  let run: Span[] = [];
  let runForm: RegExp | string | undefined;
  const endRun = (end: number): void => {
    const start = run[0]?.start ?? end;
    const isMargin =
      runForm === SIGN ? SIGN_OF_DIFF.test(text.slice(start, end)) : runForm instanceof RegExp || run.length > 1;
    if (runForm === undefined || !isMargin) return;
    view ??= new View(text);
    view.cut(done, start, BARRIER);
    for (const margin of run) view.cut(margin.start, margin.end);
    done = end;
  };
  for (let start = 0; start < text.length; start = text.indexOf("\n", start) + 1 || text.length) {
    const { end, form } = doubtfulMarginAt(text, start);
    if (form !== runForm) {
      endRun(start);
      [run, runForm] = [[], form];
    }
    run.push({ start, end });
  }
  endRun(text.length);
  view?.cut(done, text.length);
  return view;
}
