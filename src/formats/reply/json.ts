/** Data in brackets: JSON, and dense text that has no legend and no shapes. */
import type { TamisError, Warn } from "../../value/errors.ts";
import type { TextPosition } from "../../value/excerpt.ts";
import type { Value } from "../../value/value.ts";
import { decodeDenseReply } from "../dense/reply.ts";
import { JsonParser } from "../json/parser.ts";
import { startsAsFence } from "./lines.ts";

/** A place in a list of lines, both from 0. */
export interface Cursor {
  row: number;
  column: number;
}

/** As the encoder writes it. An object of JavaScript has a space after its colon, and is no dense text. */
const BARE_DENSE = /^[[\s]*(?:\{[\p{L}_][^\s,:"'{}]*:[^\s']|\[\d+:\n)/u;
const MARK = /["[\]{}]|(?<=^|\s)\/[/*]/g;

/** Where what opens before `from` ends: a string or a comment, and at the latest with its line. */
function endOf(opening: string, line: string, from: number): number {
  if (opening === "//") return line.length;
  if (opening === "/*") return line.includes("*/", from) ? line.indexOf("*/", from) + 2 : line.length;
  let at = from;
  while (at < line.length && line[at] !== '"') at += line[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** The brackets of a line outside its strings and comments, and the marks that open those, each with its end. */
function* marksOf(line: string, from: number): Generator<{ mark: string; end: number }> {
  for (let end = from; ;) {
    MARK.lastIndex = end;
    const mark = MARK.exec(line)?.[0];
    if (mark === undefined) return;
    end = "[]{}".includes(mark) ? MARK.lastIndex : endOf(mark, line, MARK.lastIndex);
    yield { mark, end };
  }
}

/** Where the brackets that open at `start` have all closed. If they never do, a fence or the reply ends them. */
export function endOfBrackets(lines: readonly string[], start: Cursor): Cursor & { isClosed: boolean } {
  let depth = 0;
  let { row } = start;
  for (let from = start.column; ; from = 0, row++) {
    for (const { mark, end } of marksOf(lines[row], from)) {
      if (mark === "[" || mark === "{") depth++;
      else if (mark === "]" || mark === "}") depth--;
      if (depth === 0) return { row, column: end, isClosed: true };
    }
    const isLast = row + 1 === lines.length || startsAsFence(lines[row + 1]);
    if (isLast) return { row, column: lines[row].length, isClosed: false };
  }
}

export function textBetween(lines: readonly string[], start: Cursor, end: Cursor): string {
  if (start.row === end.row) return lines[start.row].slice(start.column, end.column);
  const inner = lines.slice(start.row + 1, end.row);
  return [lines[start.row].slice(start.column), ...inner, lines[end.row].slice(0, end.column)].join("\n");
}

/** Blames a cut on the reply, where the parser would think of a download. */
class ReplyParser extends JsonParser {
  override fail(message: string): TamisError {
    const endsEarly = this.at >= this.text.length;
    return super.fail(endsEarly ? "The JSON ends before it is complete. The reply looks cut off." : message);
  }
}

function valuesIn(parser: JsonParser, isList: boolean): Value {
  const values = [parser.value(0)];
  while (isList && parser.peek() !== -1) values.push(parser.value(0));
  if (parser.peek() !== -1) throw parser.unexpected("the end of the JSON");
  return isList ? values : values[0];
}

/** Whether a text is one value of RFC 8259 JSON. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export const isBareDense = (text: string): boolean => BARE_DENSE.test(text.slice(0, 400));

/** @param isList Whether the text is JSON Lines. */
export function readBracketed(text: string, { row, column }: Cursor, warn: Warn, isList = false): Value {
  if (isBareDense(text)) return decodeDenseReply("\n".repeat(row) + " ".repeat(column) + text);
  const origin: TextPosition = { line: row + 1, column: column + 1 };
  const value = valuesIn(new ReplyParser(text, { origin, lenient: true, warn }), isList);
  const hasComment = text.split("\n").some((line) => marksOf(line, 0).some(({ mark }) => mark.startsWith("/")));
  if (hasComment) {
    warn({ message: "The JSON has comments, which were skipped. One may stand for data.", line: origin.line });
  }
  return value;
}
