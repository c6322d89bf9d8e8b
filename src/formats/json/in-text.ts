import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";
import { type Container, isContainer } from "../../value/value.ts";
import { JsonParser } from "./parser.ts";
import { scan } from "./scan.ts";
import { writeJson } from "./write.ts";

/**
 * The document in a text that is strictly a JSON object or array, or JSON Lines of them, which give an array. JSON that
 * is over a limit throws, since as plain text it would pass the rules untouched.
 */
export function documentIn(text: string): Container | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const parser = new JsonParser(text);
  if (text.startsWith("\ufeff")) parser.at++;
  const records: Container[] = [];
  try {
    for (let end = parser.at; parser.peek() !== -1; end = parser.at) {
      if (records.length > 0 && !text.slice(end, parser.at).includes("\n")) return undefined;
      const record = parser.value(0);
      if (!isContainer(record)) return undefined;
      records.push(record);
    }
  } catch (error) {
    if (error instanceof TamisError && error.code === "input") return undefined;
    throw error;
  }
  return records.length === 1 ? records[0] : records;
}

/** Whether a JSON text has more keys than the document that it gave, which holds only a repeated key's last value. */
export function repeatsKey(text: string, document: Container): boolean {
  return scan(text, true, LIMITS.depth).keys > scan(writeJson(document), true, LIMITS.depth).keys;
}

/** A JSON object or array that stands in a text. */
export interface JsonSpan {
  start: number;
  end: number;
  value: Container;
}

const OPENING = /\{\s{0,256}"|\[\s{0,256}["{[\d-]/g;
/** Failed attempts may read the text so many times over, which keeps the search linear. */
const MAX_REREADS = 8;

/** Each outermost JSON object or array in a text. Of JSON that breaks off, those are the parts that are whole. */
export function* jsonSpansIn(text: string): Generator<JsonSpan> {
  let allowance = MAX_REREADS * text.length;
  for (let from = 0; ; ) {
    OPENING.lastIndex = from;
    const start = OPENING.exec(text)?.index;
    if (start === undefined) return;
    const { end, isClosed } = extentOfBrackets(text, start);
    const value = isClosed ? documentIn(text.slice(start, end)) : undefined;
    if (value) yield { start, end, value };
    else allowance -= end - start;
    from = value || allowance < 0 ? end : start + 1;
  }
}

/** The end of a string whose opening quote is at `start`, or of its line. */
export function endOfQuoted(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start] && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return Math.min(at, text.length);
}

/** Where the bracket at `start` is closed, or else the end of the text. Brackets in strings don't count. */
export function extentOfBrackets(text: string, start: number): { end: number; isClosed: boolean } {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfQuoted(text, at);
    else if (char === "{" || char === "[") depth++;
    else if ((char === "}" || char === "]") && --depth === 0) return { end: at + 1, isClosed: true };
  }
  return { end: text.length, isClosed: false };
}
