import { charactersMark } from "../../budget/marks.ts";
import { literalPattern } from "../../value/literal-pattern.ts";
import { linesOf } from "./lists.ts";

/** Of a longer line, such as minified JSON or a page of prose, only what is around each match is given. */
const MAX_LINE_CHARACTERS = 1000;
const CONTEXT_CHARACTERS = 150;
/** With these, no word, pseudonym or character is split. */
const WORD_END = /[\p{L}\p{N}_|]{0,200}$/u;
const WORD_START = /^[\udc00-\udfff]?[\p{L}\p{N}_|]{0,200}/u;

function widened(line: string, start: number, end: number): [start: number, end: number] {
  const from = /[\udc00-\udfff]/.test(line.charAt(start)) ? start - 1 : start;
  const before = WORD_END.exec(line.slice(Math.max(0, from - 400), from))?.[0] ?? "";
  const after = WORD_START.exec(line.slice(end, end + 402))?.[0] ?? "";
  return [from - before.length, end + after.length];
}

function excerptsOf(line: string, pattern: RegExp): string {
  const length = line.trimEnd().length;
  let shown = "";
  let done = 0;
  for (const { index, 0: match } of line.matchAll(pattern)) {
    const from = Math.max(done, index - CONTEXT_CHARACTERS);
    const [start, end] = widened(line, from, Math.min(length, index + match.length + CONTEXT_CHARACTERS));
    if (start <= done) shown += line.slice(done, end);
    else shown += charactersMark("", [...line.slice(done, start)].length, line.slice(start, end));
    done = Math.max(done, end);
  }
  if (done >= length) return shown + line.slice(done);
  return charactersMark(shown, [...line.slice(done, length)].length, "") + line.slice(length);
}

/** The lines that hold a text in any letter case, each behind its number. */
export function matchingLines(text: string, find: string, firstLine: number): string[] {
  const lowerCase = find.toLowerCase();
  const pattern = new RegExp(literalPattern(find), "giu");
  return linesOf(text).flatMap((line, index) => {
    if (!line.toLowerCase().includes(lowerCase)) return [];
    return `${firstLine + index}: ${line.length > MAX_LINE_CHARACTERS ? excerptsOf(line, pattern) : line}`;
  });
}
