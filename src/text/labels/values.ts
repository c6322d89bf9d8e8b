import { extentOfBrackets } from "../json.ts";
import type { Span } from "../spans.ts";
import { isPlaceholder } from "../value-forms.ts";
import { LINE_END, SPACE } from "./bare-values.ts";
import { readAfterString } from "./continuations.ts";
import type { Label } from "./label.ts";
import { isBlank, type Line, lineAfter, lineFrom, lineStartingAt, linesBelow, linesUnder } from "./lines.ts";
import { literalAt } from "./literals.ts";
import { readScalar } from "./scalars.ts";
import { type Assignment, type LabelSearch, labelWith } from "./search.ts";

/** YAML's anchors and tags. */
const PROPERTIES =
  /(?:(?:&[A-Za-z][\w-]{0,60}|!!\w{1,20}|!(?:vault|unsafe|binary))(?:[ \t]+(?![ \t#])|(?=\r?\n\s))){1,2}/y;
/** A type between a name and its value. */
const ANNOTATION =
  /[&A-Za-z][\w.&'?]{0,60}(?:[[<(][^=\n]{1,80}[\]>)]| str)?(?: \| [\w.[\]]{1,40}){0,3}(?: = |=(?=["']\S))/y;
/** The rest of a line whose value starts on the next. */
const TO_NEXT_LINE = /(?:[|>][+\d-]{0,2}|\(|\\)?[ \t]{0,80}(?:(?<=\s)# [^\n]{0,200})?(?:\r?\n|$)/y;
const HEREDOC = /<<[-~<]?["']?([A-Z_]{2,20})["']?[ \t]{0,80}(?:[\r\n]|\\[rn])/y;
const LIST = /\[(?:\s|["']|(?!(?:redacted|filtered|hidden|masked)\])[^\n[\]]{0,2000}\](?![\w!@#$%^&*]))/iy;
const ITEM_GAP = /\s{0,200},?\s{0,200}/y;
const BARE_ITEM = /[^\s,[\]{}()"']{1,200}(?=\s{0,8}[,\]])/y;
const NOT_SPACE = /\S/g;
const FENCE = /```\w{0,20}\r?\n/y;
const QUOTATION_MARK = /> /y;
const MEMBER = /(["']?)([\w./-]{1,253})\1:(?:[ \t]{1,80}|(?=[\r\n]|$))/y;

function readList(search: LabelSearch, label: Label, open: number): void {
  for (let at = search.skip(ITEM_GAP, open + 1), isFirst = true; ; isFirst = false) {
    const literal = literalAt(search, at);
    const end = literal?.after ?? search.skip(BARE_ITEM, at);
    if (end === at || search.text[end] === ":") return;
    const isSetting = label.meaning.isPassword || (isFirst && search.text[end] === "]");
    if (literal) search.offer(label, literal, "quoted");
    else search.offer(label, { start: at, end }, isSetting ? "setting" : "passing");
    at = search.skip(ITEM_GAP, end);
  }
}

/** Each line of a YAML block scalar on its own, so that the indentation stays. Gives where the block ends. */
function readBlock(search: LabelSearch, label: Label, line: Line): number {
  let last = line;
  for (last of linesUnder(search.text, line)) {
    const span = { start: last.content, end: last.end };
    if (!label.meaning.isCertain) search.offer(label, span, "field");
    else if (!isPlaceholder(search.textOf(span))) search.report(label.meaning.kind, span);
  }
  return last.end;
}

function readHeredoc(search: LabelSearch, label: Label, first: Line, mark: string): number {
  let { end } = first;
  for (let line = lineAfter(search.text, first); line; line = lineAfter(search.text, line)) {
    if (search.text.startsWith(mark, line.content)) break;
    end = line.end;
    search.offer(label, { start: line.content, end }, "field");
  }
  return end;
}

/** What is indented under a label: a list, a mapping, or the value alone. */
export function readNested(search: LabelSearch, label: Label, parent: Line, isDeclared = false): void {
  /** Lines that are indented more belong to a member that is done with. */
  let doneColumn = Number.POSITIVE_INFINITY;
  for (const line of linesUnder(search.text, parent)) {
    if (line.column > doneColumn) continue;
    const member = search.matchAt(MEMBER, line.content);
    doneColumn = member ? line.column : Number.POSITIVE_INFINITY;
    if (!member) {
      if (!line.isItem && line.start > parent.next) return;
      const literal = literalAt(search, line.content);
      const span = literal ?? { start: line.content, end: search.indexOf(LINE_END, line.content) };
      search.offer(label, span, literal ? "quoted" : "setting");
      continue;
    }
    const inner = labelWith(isDeclared ? label.meaning : label.meaning.member(member[2]), member[2], line.content);
    const start = line.content + member[0].length;
    if (inner && start < line.end) readValue(search, { label: inner, separator: ": ", start, isDeclared });
    else if (inner?.meaning.isCertain) doneColumn = Number.POSITIVE_INFINITY;
  }
}

/** The line itself, or the one after a blank line and the opening of a Markdown code block. */
function lineWithContent(search: LabelSearch, first: Line | undefined): Line | undefined {
  const line = first && isBlank(first) ? lineAfter(search.text, first) : first;
  return line && search.matchAt(FENCE, line.content) ? lineAfter(search.text, line) : line;
}

/** A value that starts on the line after its label. */
function readBelow(search: LabelSearch, { label, separator, start }: Assignment, rest: string): number {
  const line = lineStartingAt(search.text, label.start);
  if (line && /^[|>]/.test(rest)) return readBlock(search, label, line);
  if (!rest.endsWith("\n")) return start;
  const [below] = linesBelow(search.text, start);
  const content = lineWithContent(search, below)?.content;
  if (content === undefined) return start;
  const next = search.skip(QUOTATION_MARK, content);
  const literal = literalAt(search, next);
  // Three quotes under a colon open a program's documentation.
  if (literal && search.text[literal.after] !== ":" && literal.after - literal.end < 3) {
    const isValue = (line || /[=(\\]/.test(separator + rest)) && search.offer(label, literal, "quoted");
    if (isValue) readAfterString(search, label, literal);
    return start;
  }
  if (search.isInCode(label.start)) return start;
  const [first] = line ? linesUnder(search.text, line) : [];
  const word = { start: next, end: search.indexOf(SPACE, next) };
  if (line && first) readNested(search, label, line);
  // A prompt or a form has the answer alone on the next line.
  else if (word.end === search.indexOf(LINE_END, next) && !/:$|^[\w.-]+[:=][^=]/.test(search.textOf(word)))
    search.offer(label, word, "passing");
  return start;
}

/** Brackets, or the lines under a label, as one value. Gives where that ends, or nothing for any other value. */
function readWhole(search: LabelSearch, assignment: Assignment): number | undefined {
  const { text } = search;
  const { label, separator, start } = assignment;
  if (search.isTaken(start)) return start;
  let span: Span | undefined;
  const rest = search.matchAt(TO_NEXT_LINE, start)?.[0];
  if (rest === undefined) span = "{[".includes(text[start]) ? { start, end: extentOfBrackets(text, start).end } : span;
  else if (separator.startsWith('"') && rest.trim() === "") {
    const next = search.indexOf(NOT_SPACE, start);
    const content = lineFrom(text, text.lastIndexOf("\n", next) + 1).content;
    if (content > start && !search.matchAt(TO_NEXT_LINE, content))
      return readValue(search, { ...assignment, start: content });
  } else {
    const line = lineStartingAt(text, label.start);
    const under = line ? [...linesUnder(text, line)] : [];
    if (under.length > 0) span = { start: under[0].content, end: under[under.length - 1].end };
  }
  return span && (search.offer(label, span, "field") ? span.end : undefined);
}

/** Reads what is assigned to a label, in any syntax, and gives the position from which to look for more labels. */
export function readValue(search: LabelSearch, given: Assignment): number {
  const wholeEnd = given.label.meaning.extent === "all" ? readWhole(search, given) : undefined;
  if (wholeEnd !== undefined) return wholeEnd;
  const assignment = { ...given };
  if (given.separator.includes(":")) {
    const afterType = search.skip(ANNOTATION, given.start);
    if (afterType > given.start) assignment.separator = " = ";
    assignment.start = search.skip(PROPERTIES, afterType);
  }
  const { label, separator, start } = assignment;
  const rest = search.matchAt(TO_NEXT_LINE, start)?.[0];
  if (rest !== undefined) return separator === "=" && rest.trim() === "" ? start : readBelow(search, assignment, rest);
  const mark = search.matchAt(HEREDOC, start)?.[1];
  const line = mark === undefined ? undefined : lineStartingAt(search.text, label.start);
  if (mark !== undefined) return line ? readHeredoc(search, label, line, mark) : start;
  if (!search.matchAt(LIST, start)) return readScalar(search, assignment);
  readList(search, label, start);
  return start;
}
