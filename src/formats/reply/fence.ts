/** A Markdown fence holds data if its label says so or, with a label that says nothing, if all of it looks so. */
import { TamisError } from "../../value/errors.ts";
import { opensAsJson } from "../json/opening.ts";
import { type Candidate, cutOff } from "./candidate.ts";
import { denseAt, opensDense } from "./dense.ts";
import { endOfBrackets, isBareDense, isJson, readBracketed } from "./json.ts";
import { indentOf, isBlank, nextFilled, withoutMargin } from "./lines.ts";
import { likenessToToon, readToon } from "./toon.ts";

const OPENING = /^([ \t>]*)(?![ \t>])([^`~]*)(`{3,}|~{3,})[ \t]*([\w+#-]*)([^`]*)$/;
const LIST_MARKER = /^(?:[-*+]|\d+[.)]) +$/;
const MAX_OPENING_CHARACTERS = 2000;
const JSON_LABEL = /^json[c5]?$/;
const JSON_LINES_LABEL = /^(?:jsonl|ndjson|jsonlines)$/;
const NEUTRAL_LABEL = /^(?:|te?xt|plain|plaintext|output|data)$/;

interface Fence {
  row: number;
  /** What stands before each of its lines. */
  margin: string;
  marks: string;
  label: string;
}

export function fenceAt(lines: readonly string[], row: number): Fence | undefined {
  if (lines[row].length > MAX_OPENING_CHARACTERS) return undefined;
  const [, indent, lead, marks, label, rest] = OPENING.exec(lines[row]) ?? [];
  // Data on the fence's own line is found as it is in a sentence.
  if (marks === undefined || /^\s*(?:\[|\{\s*(?:"|$))/.test(rest)) return undefined;
  const isAfterMarker = LIST_MARKER.test(lead);
  const endsSentence = isBlank(rest) && (label !== "" || /[:.!] *$/.test(lead));
  if (lead !== "" && !isAfterMarker && !endsSentence) return undefined;
  return { row, margin: indent + " ".repeat(isAfterMarker ? lead.length : 0), marks, label: label.toLowerCase() };
}

/** What stands before a closing fence on this line, if it has one. That may be data's last bracket. */
function beforeClosing(line: string, marks: string): string | undefined {
  const at = line.indexOf(marks);
  if (at < 0) return undefined;
  const before = line.slice(0, at).trimEnd();
  const after = line.slice(at).replace(/^[`~]+/, "");
  if (before === "") return isBlank(after) || /^ +\p{Lu}\p{Ll}/u.test(after) ? "" : undefined;
  return isBlank(after) && /[\]}]$/.test(before) ? before : undefined;
}

/** The lines inside a fence from `row` on, and the index of its closing line. */
function bodyOf(lines: readonly string[], fence: Fence, row: number): { body: string[]; close: number } {
  const body: string[] = [];
  for (let close = row; close < lines.length; close++) {
    const line = withoutMargin(lines[close], fence.margin);
    const last = beforeClosing(line, fence.marks);
    body.push(last ?? line);
    if (last !== undefined) return { body, close };
  }
  throw cutOff("the fence that opens on this line is never closed", fence.row);
}

/** One candidate for each value, since only a label makes them JSON Lines. */
function jsonIn(body: string[], row: number, margin: number, isList: boolean): Candidate[] {
  const starts = [nextFilled(body, 0)];
  while (!isList && /^\s*[[{]/.test(body[starts.at(-1) as number] ?? "")) {
    const end = endOfBrackets(body, { row: starts.at(-1) as number, column: 0 });
    const next = nextFilled(body, end.row + 1);
    if (!isBlank(body[end.row].slice(end.column)) || !/^\s*[[{]/.test(body[next] ?? "")) break;
    starts.push(next);
  }
  const text = (index: number): string => {
    const own = body.slice(starts[index], starts[index + 1]);
    return own.map((line) => " ".repeat(margin) + line).join("\n");
  };
  return starts.map((start, index) => ({
    row: row + start,
    isMention: false,
    read: (_options, warn) => readBracketed(text(index), { row: row + start, column: 0 }, warn, isList),
  }));
}

/** Whether a text is all in brackets, as data is and a program isn't. */
function isBracketed(body: string[]): boolean {
  const text = body.join("\n").trim();
  if (!opensAsJson(text, true) && !isBareDense(text)) return /^[[{]/.test(text) && isJson(text);
  return !/[;)]$/.test(text);
}

function candidatesIn(body: string[], { row: opening, margin, label }: Fence): Candidate[] {
  const row = opening + 1;
  const first = nextFilled(body, 0);
  if (first === body.length) return [];
  const inner = " ".repeat(indentOf(body[first]));
  const lines = body.map((line) => withoutMargin(line, inner));
  const { isFields, hasHeader } = likenessToToon(lines);
  const isNeutral = NEUTRAL_LABEL.test(label);
  const isJsonLabel = JSON_LABEL.test(label) || JSON_LINES_LABEL.test(label);
  // Models label TOON as what it resembles.
  const isToon = isFields && hasHeader && (isNeutral || isJsonLabel || /^(?:ya?ml|csv)$/.test(label));
  const isKnownToon = isToon || (label === "toon" && !opensAsJson(lines[first], false));
  if (!isKnownToon && (isJsonLabel || label === "toon" || (isNeutral && isBracketed(lines)))) {
    return jsonIn(body, row, margin.length, JSON_LINES_LABEL.test(label));
  }
  if (isKnownToon || (isNeutral && isFields)) {
    const text = "\n".repeat(row) + lines.join("\n");
    const read: Candidate["read"] = (options, warn) =>
      readToon(text, margin.length + inner.length, false, options, warn);
    const mayBeMessage = /^\p{Lu}/u.test(lines[first]) || nextFilled(lines, first + 1) === lines.length;
    return [{ row: row + first, isMention: !isKnownToon && mayBeMessage, read }];
  }
  const isLiteral = /^(?:js|javascript)$/.test(label) && isJson(body.join("\n"));
  return isLiteral ? jsonIn(body, row, margin.length, false).map((each) => ({ ...each, isMention: true })) : [];
}

/** What a fence holds, and the index of the line after it. */
export function readFence(lines: readonly string[], fence: Fence): { candidates: Candidate[]; end: number } {
  const { margin, label } = fence;
  const first = nextFilled(lines, fence.row + 1, margin);
  const mayBeDense = NEUTRAL_LABEL.test(label) || JSON_LABEL.test(label);
  if (first < lines.length && (label === "dense" || (mayBeDense && opensDense(lines, first, margin)))) {
    const block = denseAt(lines, first, margin);
    const { body, close } = bodyOf(lines, fence, block.end);
    if (!body.every(isBlank)) {
      throw new TamisError("input", "Text follows the dense text inside its fence.", { line: block.end + 1 });
    }
    return { candidates: [block], end: close + 1 };
  }
  const { body, close } = bodyOf(lines, fence, fence.row + 1);
  return { candidates: candidatesIn(body, fence), end: close + 1 };
}
