/**
 * TOON in a reply. Outside a fence it is a run of fields and of the lines indented below them. A sentence can look
 * like a field, so the run's first and last lines are judged by their key and their value:
 *
 *   Result:                  a label: a capital among keys in lower case, and nothing below it
 *   users[1]{id,name}:
 *     1,Ada
 *   Note: Bo has left.       a remark: such a key, and a sentence
 */
import { TamisError, type Warn } from "../../value/errors.ts";
import { collect } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import type { ReaderOptions } from "../format.ts";
import { readLines } from "../toon/decode.ts";
import { Decoder } from "../toon/decoder.ts";
import { MAY_BE_CUT_OFF } from "../toon/errors.ts";
import { readingOf } from "../toon/options.ts";
import { type Block, cutOff, pastMargin } from "./candidate.ts";
import { indentOf, isBlank, nextFilled, startsAsFence, textOfRows } from "./lines.ts";

const WORD = String.raw`[\p{L}\p{N}_$@][\p{L}\p{M}\p{N}_.$@/-]*`;
const KEY = String.raw`"(?:[^"\\]|\\.){0,1000}"|(?!\d+\. )${WORD}(?: ${WORD}){0,2}`;
const HEADER = String.raw`\[#?\d+:?[\t|]?\](?:\{.*\})?`;
const FIELD = new RegExp(`^ *(${KEY})?(${HEADER})?:(?: +(.*))?$`, "u");
/** A sentence, and a header on the same line. */
const INTRODUCTION = new RegExp(String.raw`^\p{Lu}[^:"[]*: +(?=(?:${WORD})?${HEADER}:)`, "u");
const PART_OF_KEY = /^[\p{Ll}_"][\w.]*(?<!\.)$/u;
const SENTENCE = /^\S*\s.*[.!?:]$/;
const BRACKETED = /^ *(?:\{|\[(?!\]$))/;

interface Field {
  row: number;
  key: string;
  hasHeader: boolean;
  value: string;
  hasChildren: boolean;
}

const isCapitalized = ({ key }: Field): boolean => /^\p{Lu}/u.test(key);

function fieldOf(line: string, row: number): Field | undefined {
  const [, key = "", header, value = ""] = FIELD.exec(line.trimEnd()) ?? [];
  const field = { row, key, hasHeader: header !== undefined, value, hasChildren: false };
  // `[1]: https://…` and `[2]: Smith, 2020` are footnotes.
  if (key === "") return header !== undefined && !/^https?:|, /.test(value) ? field : undefined;
  if (!isCapitalized(field)) return field;
  const isPhrase = / \p{Ll}/u.test(key) && (value === "" || SENTENCE.test(value));
  return isPhrase || BRACKETED.test(value) ? undefined : field;
}

/** Whether all that starts at the margin of a text is a field, and whether the text has a header of TOON's. */
export function likenessToToon(lines: readonly string[]): { isFields: boolean; hasHeader: boolean } {
  const filled = lines.filter((line) => !isBlank(line) && !line.startsWith("#"));
  const outer = filled.filter((line) => indentOf(line) === 0);
  return {
    isFields: outer.length > 0 && outer.every((line) => fieldOf(line, 0) !== undefined),
    hasHeader: filled.some((line) => fieldOf(line.replace(/^ *- /, ""), 0)?.hasHeader),
  };
}

/** The first indented line shows how wide a level is. */
function indentIn(text: string): number | undefined {
  return /^ +(?=\S)/m.exec(text)?.[0].length;
}

/** @param isLast Whether the reply ends with this text, so that what it lacks was cut off. */
export function readToon(text: string, margin: number, isLast: boolean, options: ReaderOptions, warn: Warn): Value {
  const reading = readingOf({ ...options, indent: indentIn(text) });
  const lastLine = text.trimEnd().split("\n").length;
  let isEnding = false;
  const refuseCut: Warn = (warning) => {
    const isCut = isEnding && isLast && warning.message.endsWith(MAY_BE_CUT_OFF);
    if (isCut) throw cutOff("this header declares more than follows it", (warning.line as number) - 1);
    warn(warning);
  };
  try {
    return collect("Decoding", (sink) => {
      const decoder = new Decoder({ ...reading, warn: refuseCut }, sink);
      readLines(decoder, text);
      isEnding = true;
      decoder.end();
    });
  } catch (error) {
    const isAtEnd = isLast && !isEnding && error instanceof TamisError && error.line === lastLine;
    const hasTooMuch = isAtEnd && /one more|Quote cells/.test(error.message);
    if (isAtEnd && !hasTooMuch) error.message += " The reply ends on this line, and may be cut off.";
    throw pastMargin(error, margin);
  }
}

/** A line that can't start TOON, but belongs to it directly after a field: a comment, or a long key in lower case. */
function isInner(line: string, next = ""): boolean {
  if (fieldOf(line, 0)) return false;
  return /^ *# /.test(line) ? fieldOf(next, 0) !== undefined : /^ *\p{Ll}[^:.]*: \S/u.test(line);
}

/** The fields at the margin of the line at `row`, and the index of the line after them and their children. */
function runAt(lines: readonly string[], row: number): { fields: Field[]; end: number } {
  const margin = indentOf(lines[row]);
  const fields: Field[] = [];
  let end = row;
  for (let at = row; at < lines.length && !startsAsFence(lines[at]); at = nextFilled(lines, end)) {
    const line = lines[at];
    const parent = fields.at(-1);
    if (parent && (indentOf(line) > margin || line[margin] === "\t")) {
      if (!parent.hasHeader && !parent.hasChildren && BRACKETED.test(line)) break;
      parent.hasChildren = true;
    } else if (!(parent && at === end && isInner(line, lines[at + 1]))) {
      const field = indentOf(line) === margin ? fieldOf(line, at) : undefined;
      if (!field || (!parent && !field.hasHeader && BRACKETED.test(field.value))) break;
      fields.push(field);
    }
    end = at + 1;
  }
  return { fields, end };
}

/** @param isApart Whether a blank line lies between the field and the others. */
function isProse(field: Field, isApart: boolean, amongLowerCase: boolean): boolean {
  if (field.hasChildren && field.value === "") return false;
  if (field.hasHeader) return isCapitalized(field) && isApart && SENTENCE.test(field.value);
  if (field.value === "") return isCapitalized(field) || field.key.includes(" ");
  if (!isCapitalized(field)) return false;
  return SENTENCE.test(field.value) ? isApart || amongLowerCase : isApart && amongLowerCase;
}

/** The fields that are left without the labels and remarks at either end. */
function withoutProse(lines: readonly string[], fields: Field[]): Field[] {
  const amongLowerCase = !fields.every(isCapitalized);
  const followsBlank = (index: number): boolean =>
    index === fields.length || isBlank(lines[fields[index].row - 1] ?? "");
  const first = fields.findIndex((field, index) => !isProse(field, followsBlank(index + 1), amongLowerCase));
  const last = fields.findLastIndex((field, index) => !isProse(field, followsBlank(index), amongLowerCase));
  return first < 0 ? [] : fields.slice(first, last + 1);
}

/** Whether this line is indented below one that isn't TOON, as the second line of a list's item is. */
function continuesItem(lines: readonly string[], row: number): boolean {
  const above = lines[row - 1] ?? "";
  return !isBlank(above) && indentOf(above) < indentOf(lines[row]) && !above.trimEnd().endsWith(":");
}

/** Takes off a sentence that introduces a header on the same line. */
export const withoutIntroduction = (line: string): string => line.replace(INTRODUCTION, "");

/** The TOON in the run of fields that starts on this line, if any, and the index of the line after the run. */
export function toonAt(lines: readonly string[], start: number): { block?: Block; end: number } {
  const run = runAt(lines, start);
  const fields = withoutProse(lines, run.fields);
  const last = fields.at(-1);
  if (!last || continuesItem(lines, start)) return { end: run.end };
  const { row } = fields[0];
  const margin = " ".repeat(indentOf(lines[row]));
  let end = run.fields.find((field) => field.row > last.row)?.row ?? run.end;
  const isOpen = last.value === "" && !last.hasChildren;
  if (isOpen && fields.length === 1 && !last.hasHeader) return { end: run.end };
  // YAML's list under a key would otherwise be left out, and the key read as an empty object.
  if (isOpen && lines[end]?.startsWith(`${margin}- `)) end++;
  const after = nextFilled(lines, end);
  const isLast = after === lines.length;
  const endsInKey = after === lines.length - 1 && after === end && PART_OF_KEY.test(lines[end].trim());
  const hasHeader = lines.slice(row, end).some((line) => fieldOf(line.replace(/^ *- /, ""), 0)?.hasHeader);
  const isSingle = end === row + 1;
  const isFootnote = isSingle && last.key === "" && last.value !== "";
  const isMention = isFootnote || (!hasHeader && (isSingle || fields.every(isCapitalized)));
  const doubtful = [row - 1, after].filter(
    (index) => /^[^.!?]*: \S/.test(lines[index] ?? "") && (index <= end || index < run.end),
  );
  const read: Block["read"] = (options, warn) => {
    if (endsInKey) throw cutOff("its last line is the start of a key", end);
    const value = readToon(textOfRows(lines, row, end, margin), margin.length, isLast, options, warn);
    for (const index of doubtful)
      warn({ message: "This line was taken for a sentence, and left out.", line: index + 1 });
    if (isLast && isOpen && !last.hasHeader) {
      warn({ message: "The reply ends with a key, which was read as an empty object. It may be cut off.", line: end });
    }
    return value;
  };
  return { block: { row, end, isMention, read }, end: run.end };
}
