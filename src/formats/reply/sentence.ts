/** Tells data in brackets from the brackets of prose: citations, links, placeholders, intervals and check boxes. */
import type { Candidate } from "./candidate.ts";
import { type Cursor, endOfBrackets, isBareDense, isJson, readBracketed, textBetween } from "./json.ts";

/** An object's start, also as JavaScript or Python has it, so that nothing inside a faulty one passes for the data. */
const STRUCTURE =
  /^(?:\[\s*)*(?:\{\s*(?:["'“]|[\p{L}_$][\p{L}\p{N}_$-]*\s*:|\/[/*]|$)|\[\s*(?:\{\s*\}\s*[,\]]|\/[/*]|\d+:$|$))/u;
const LIST_OF_TEXTS = /^(?:\[\s*)+["']/;
const LIST_OF_SCALARS = /^(?:\[\s*)+(?:(?:-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)\s*(?:[,\]]|$))+/;
/** An interval, such as `[0, 1)`. */
const HALF_OPEN = /^\[[^[\]{"(]*\)/;
const EMPTY = /^(?:\[\s*\]|\{\s*\})/;
const CITATION = /^\[\d{1,3}(?:, ?\d{1,3})*\]$/;
/** What stands before an answer, and not before a citation. */
const INTRODUCTION = /(?:[:=`>]|\b(?:is|are))[\s*]*$/;
const SOURCES = /\b(?:sources?|references?|citations?|see)\b[^.]{0,12}$/i;
/** A brace and a word that the rest of a sentence never closes. */
const STRAY_BRACE = /^\{\s*\p{L}+: [^[{]*[^[{,]$/u;
/** What shows that a value is only a part of something larger. */
const CONTINUATION = /^\s*(?:[\]}]|,\s*(?:[{[]|"[^"]*"\s*:))/;
const CONTEXT_CHARACTERS = 200;

function opensData(head: string): boolean {
  if (STRUCTURE.test(head) || LIST_OF_TEXTS.test(head) || EMPTY.test(head) || isBareDense(head)) return true;
  return LIST_OF_SCALARS.test(head) && !HALF_OPEN.test(head);
}

/** What a bracketed text is, by the rest of its line on either side. */
function roleOf(text: string, before: string, after: string): "data" | "mention" | "prose" {
  const isAlone = /^[\s>]*$/.test(before) && after.trim() === "";
  if (isAlone) return CITATION.test(text) && !text.includes(",") ? "mention" : "data";
  if (after.startsWith("(")) return "prose";
  if (EMPTY.test(text)) return INTRODUCTION.test(before) ? "mention" : "prose";
  if (CITATION.test(text)) {
    const isAnswer = INTRODUCTION.test(before) && !SOURCES.test(before) && (text.includes(",") || /[`>]$/.test(before));
    return isAnswer ? "mention" : "prose";
  }
  if (text.includes("\n")) return "data";
  const isCodeSpan = /(?<!`)`$/.test(before) && after.startsWith("`");
  const hasMembers = /\{\s*"/.test(text) && isJson(text);
  return hasMembers && !isCodeSpan ? "data" : "mention";
}

/** What the bracket at `start` opens, and where the search goes on. */
export function bracketedAt(lines: readonly string[], start: Cursor): { candidate?: Candidate; next: Cursor } {
  const { row, column } = start;
  const before = lines[row].slice(Math.max(0, column - CONTEXT_CHARACTERS), column);
  const isIndex = lines[row][column] === "[" && /[\w)\]]$/.test(before) && !/```\w*$/.test(before);
  const head = lines[row].slice(column, column + CONTEXT_CHARACTERS);
  const isStray = /\S/.test(before) && !head.includes("}") && STRAY_BRACE.test(head);
  if (isIndex || isStray || !opensData(head)) return { next: { row, column: column + 1 } };
  const end = endOfBrackets(lines, start);
  const after = lines[end.row].slice(end.column, end.column + CONTEXT_CHARACTERS);
  const text = textBetween(lines, start, end);
  // Whatever else the reply holds, its last data is faulty, and reading it throws.
  if (!end.isClosed && end.row === lines.length - 1) readBracketed(text, start, () => {});
  const role = end.isClosed ? roleOf(text, before, after) : "data";
  if (role === "prose") return { next: end };
  // With what follows it, such a part fails to parse, and the error points at the cause.
  const isPart = CONTINUATION.test(after);
  const whole = isPart ? text + after : text;
  const candidate: Candidate = {
    row,
    isMention: role === "mention",
    read: (_options, warn) => readBracketed(whole, start, warn),
  };
  return { candidate, next: end };
}
