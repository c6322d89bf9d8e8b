import { documentIn } from "../formats/json/in-text.ts";
import { JsonParser } from "../formats/json/parser.ts";
import { TamisError } from "../value/errors.ts";
import { tooDeep } from "../value/limits.ts";
import type { Container, Value } from "../value/value.ts";
import { matchAt } from "./patterns.ts";
import type { Span } from "./spans.ts";

/** A JSON object or array that stands in a text. */
export interface JsonSpan<T = Container> extends Span {
  value: T;
}

/** A value and its place in its JSON text. A container's `members` keep repeated keys. */
export interface JsonNode extends JsonSpan<Value> {
  key?: JsonNode;
  members?: JsonNode[];
}

/** After a word or a bracket, `[` opens an index. */
const OPENING = /\{\s{0,256}"|\[(?<![\w\])]\[)\s{0,256}["{[\d-]/g;
/** Failed attempts may read the text so many times over, which keeps the search linear. */
const MAX_REREADS = 8;
const CLOSERS: Record<string, string | undefined> = { "{": "}", "[": "]" };

/**
 * Each outermost JSON object or array in a text. Of JSON that breaks off, those are the parts that are whole.
 * @param read Reads the text between two brackets, or gives `undefined` if that is no JSON.
 */
export function* jsonIn<T>(text: string, read: (json: string) => T | undefined): Generator<JsonSpan<T>> {
  let allowance = MAX_REREADS * text.length;
  for (let from = 0; ;) {
    const start = matchAt(OPENING, text, from)?.index;
    if (start === undefined) return;
    const { end, isClosed } = extentOfBrackets(text, start);
    const value = isClosed ? read(text.slice(start, end)) : undefined;
    if (value) yield { start, end, value };
    else allowance -= end - start;
    from = value || allowance < 0 ? end : start + 1;
  }
}

export const jsonSpansIn = (text: string): Generator<JsonSpan> => jsonIn(text, documentIn);

/** The end of a string whose opening quote is at `start`, or of its line. */
function endOfQuoted(text: string, start: number): number {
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

function expect(parser: JsonParser, char: string): void {
  if (parser.peek() !== char.charCodeAt(0)) throw new TamisError("input", "Not JSON.");
  parser.at++;
}

function readNode(parser: JsonParser, depthLeft: number): JsonNode {
  const closer = CLOSERS[String.fromCharCode(parser.peek())];
  const start = parser.at;
  if (closer === undefined) return { start, value: parser.value(0), end: parser.at };
  if (depthLeft === 0) throw tooDeep();
  const members: JsonNode[] = [];
  for (parser.at++; parser.peek() !== closer.charCodeAt(0);) {
    if (members.length > 0) expect(parser, ",");
    const key = closer === "}" ? readNode(parser, depthLeft - 1) : undefined;
    if (key) expect(parser, ":");
    members.push(Object.assign(readNode(parser, depthLeft - 1), { key }));
  }
  const value =
    closer === "}"
      ? Object.fromEntries(members.map((node) => [String(node.key?.value), node.value]))
      : members.map((node) => node.value);
  return { start, end: ++parser.at, value, members };
}

/** Reads JSON with the place of each value. Gives nothing for a text that is none, or is over a limit. */
export function nodeOf(json: string, maxDepth: number): JsonNode | undefined {
  try {
    return readNode(new JsonParser(json), maxDepth);
  } catch (error) {
    if (error instanceof TamisError) return undefined;
    throw error;
  }
}
