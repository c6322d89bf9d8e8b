/**
 * Writes a paragraph's runs as one text, which detection reads next. So nothing is escaped, emphasis is left out, and
 * the marks of links and notes move outwards until they stand in no value: `ann@` and a link on `x.test` become
 * `[ann@x.test](…)`.
 */
import type { Run } from "./blocks.ts";
import { shownTarget } from "./links.ts";

/** Hints for breaking lines. Joiners count only beside ASCII, since other scripts and emoji are spelled with them. */
const INVISIBLE = /[\0\xad\u200b\u2060\ufeff]|\u034f|(?<![^\s -~])[\u200c\u200d]+/g;
const OTHER_SPACE = /[\xa0\u2000-\u200a\u202f]/g;
const OTHER_LINE_END = /\r\n?|[\v\f\x85\u2028\u2029]/g;

/** Scripts that have no spaces between words, and their punctuation. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\uff01-\uff0f\uff1a`;
const WORD = String.raw`[^\s${UNSPACED}]{0,200}`;
/** One more group of a number, or one more word of a name. */
const NEXT_PART = String.raw`(?:(?<=\d) (?=\d)|(?<=\p{Lu}\p{L}{0,30}) (?=\p{Lu}))${WORD}`;
const REST_OF_VALUE = new RegExp(`${WORD}(?:${NEXT_PART}){0,8}`, "uy");
/** A sentence's first word has a capital in any case. */
const PART_BEFORE = String.raw`${WORD}\d (?=\d)|(?<=[\p{L},:] )\p{Lu}\p{L}{0,30} (?=\p{Lu})`;
const START_OF_VALUE = new RegExp(`(?<=((?:${PART_BEFORE}){0,8}${WORD}))`, "uy");
const OPENING = /^[([{"'“‘«„]*/;
const CLOSING = /[.,;:!?)\]}"'”’»]{0,20}$/;

/** A link over a stretch of the text, or a note at its end. */
interface Mark {
  start: number;
  end: number;
  link?: string;
  note?: string;
}

const cleaned = (text: string): string =>
  text.replace(INVISIBLE, "").replace(OTHER_SPACE, " ").replace(OTHER_LINE_END, "\n").replaceAll("\u2011", "-");

/** Makes one run of those that are written alike. */
function joinedRuns(runs: Run[]): Run[] {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    const isAlike =
      last && last.link === run.link && !last.isStruck === !run.isStruck && !last.isSuperscript === !run.isSuperscript;
    if (isAlike && last.note === undefined && run.note === undefined) last.text += run.text;
    else if (run.text !== "" || run.note !== undefined) joined.push({ ...run });
  }
  return joined;
}

/** Without these signs, 10² would be 102, and a price that is struck out would count. */
function textOfRun(run: Run): string {
  const plain = cleaned(run.text);
  const text = run.isSuperscript && /^[-−+]?\d/.test(plain) ? `^${plain}` : plain;
  return run.isStruck ? text.replace(/\S(?:.*\S)?/g, "~~$&~~") : text;
}

function textAndMarks(runs: Run[]): { text: string; marks: Mark[] } {
  let text = "";
  const marks: Mark[] = [];
  for (const run of joinedRuns(runs)) {
    const { link, note } = run;
    const start = text.length;
    text += textOfRun(run);
    const last = marks.at(-1);
    if (note !== undefined) marks.push({ start: text.length, end: text.length, note });
    else if (link !== undefined && last?.link === link && last.end === start) last.end = text.length;
    else if (link !== undefined) marks.push({ start, end: text.length, link });
  }
  return { text, marks };
}

/** The links that say more than their text, without the spaces at their ends. A paragraph names each target once. */
function shownLinks(text: string, marks: Mark[]): Mark[] {
  const seen = new Set<string>();
  return marks.flatMap(({ start, end, link }) => {
    const label = text.slice(start, end);
    if (link === undefined || label.trim() === "" || seen.has(link)) return [];
    seen.add(link);
    const target = shownTarget(link, label.trim());
    if (target === undefined) return [];
    return { start: end - label.trimStart().length, end: start + label.trimEnd().length, link: target };
  });
}

function startOfValue(text: string, at: number, least: number): number {
  START_OF_VALUE.lastIndex = at;
  const start = Math.max(least, at - (START_OF_VALUE.exec(text)?.[1].length ?? 0));
  return start + (OPENING.exec(text.slice(start, at))?.[0].length ?? 0);
}

function endOfValue(text: string, at: number, most: number): number {
  REST_OF_VALUE.lastIndex = at;
  const end = Math.min(most, at + (REST_OF_VALUE.exec(text)?.[0].length ?? 0));
  return at + text.slice(at, end).trimEnd().replace(CLOSING, "").length;
}

/** A note on a label goes after the label's value. */
function placeOfNote(text: string, at: number): number {
  const end = endOfValue(text, at, text.length);
  const value = /^ ?[:=\t].*/.exec(text.slice(end, end + 200));
  return value ? endOfValue(text, end + value[0].length, text.length) : end;
}

function insertionsOf(text: string, marks: Mark[]): [at: number, sign: string][] {
  const insertions: [number, string][] = [];
  const links = shownLinks(text, marks);
  let end = 0;
  for (const [index, link] of links.entries()) {
    insertions.push([startOfValue(text, link.start, end), "["]);
    end = endOfValue(text, link.end, links[index + 1]?.start ?? text.length);
    insertions.push([end, `](${link.link})`]);
  }
  for (const { end, note } of marks) if (note !== undefined) insertions.push([placeOfNote(text, end), `[^${note}]`]);
  return insertions.sort(([one], [other]) => one - other);
}

/** The text alone, with no mark of a link or a note. */
export const plainText = (runs: Run[]): string => textAndMarks(runs).text;

export function markedText(runs: Run[]): string {
  const { text, marks } = textAndMarks(runs);
  let marked = "";
  let done = 0;
  for (const [at, sign] of insertionsOf(text, marks)) {
    marked += text.slice(done, at) + sign;
    done = at;
  }
  return marked + text.slice(done);
}
