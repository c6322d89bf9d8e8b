import type { Label } from "./label.ts";
import { isBlank, lineStartingAt, linesBelow, siblingsOf } from "./lines.ts";
import { type LabelSearch, labelWith } from "./search.ts";
import { readNested, readValue } from "./values.ts";

/** The keys whose value says what a sibling is: `name`, `ParameterKey`, `path`, `type`, `kind`, `sensitive`. */
const NAMING_KEY = /(?:name|key|path|type|kind|id|for|field|label|header|property|variable|sensitive|secure|secret)$/i;
const NAME =
  /["']?([\p{L}/_][\p{L}\p{M}\p{N}_./:$[\]-]{0,120}(?: [\p{L}\p{M}]{1,20}){0,3}?)(?:["'<,;}]|\r?\n|$| +[\w-]+[=:]| -| #)/uy;
const VALUE_KEY = String.raw`(?:\w{0,30}[vV]alue|VALUE|val|content|default)`;
const VALUE_HERE = new RegExp(
  String.raw`(?<![\w-])(?:(${VALUE_KEY})(["']? {0,40}(?:=>|[:=])[ \t]{0,8})|--value )`,
  "g",
);
const VALUE_LINE = new RegExp(String.raw`["']?(${VALUE_KEY})(["']? {0,40}(?:=>|[:=])[ \t]{0,8})`, "y");
const DATA_LINE = /["']?(?:data|stringData)["']?:[ \t]*(\{[^\n]{1,4000}\})?/y;
const INLINE_MEMBER = /[\w.-]["']?: +["']?([^\s"',{}]+)/g;
const RECORD_EDGE = /[{}<>()\n]/;
const MAX_PART_HEADERS = 5;
const MAX_SIBLING_LINES = 12;
const MAX_MANIFEST_LINES = 2000;
const MAX_RECORD_CHARS = 300;

export const isNamingKey = (key: string): boolean => NAMING_KEY.test(key);

function readAt(search: LabelSearch, label: Label, match: RegExpExecArray, offset: number): void {
  const [member, key = "", separator = "="] = match;
  const start = offset + match.index + member.length;
  const keyStart = start - separator.length - key.length;
  const isLiteral = /["']/.test(search.text.charAt(start));
  const isDeclared =
    (isLiteral || label.meaning === search.vocabulary.declared) && (separator === "=" || !search.isInCode(start));
  readValue(search, { label: { ...label, start: keyStart }, separator, start, isDeclared });
}

/** The member `value` on the same line and in the same record as a name. Says whether there is one. */
function readOnSameLine(
  search: LabelSearch,
  label: Label,
  keyText: string,
  keyStart: number,
  nameEnd: number,
): boolean {
  const isInRecord = (gap: string): boolean =>
    !RECORD_EDGE.test(gap.replace(/="[^"\n]*"/g, "")) && !gap.includes(keyText);
  const after = search.text.slice(nameEnd, nameEnd + MAX_RECORD_CHARS);
  const [next] = after.matchAll(VALUE_HERE);
  if (next && isInRecord(after.slice(0, next.index))) {
    readAt(search, label, next, nameEnd);
    return true;
  }
  const before = search.before(keyStart, MAX_RECORD_CHARS);
  const previous = [...before.matchAll(VALUE_HERE)].at(-1);
  if (!previous || !isInRecord(before.slice(previous.index))) return false;
  readAt(search, label, previous, keyStart - before.length);
  return true;
}

/** The member `value` of the record that has a name at this place: on its line, or on a line of the same mapping. */
export function readSiblingValue(
  search: LabelSearch,
  label: Label,
  keyText: string,
  keyStart: number,
  nameEnd: number,
): void {
  const { text } = search;
  if (readOnSameLine(search, label, keyText, keyStart, nameEnd)) return;
  const line = lineStartingAt(text, keyStart);
  if (!line) return;
  for (const direction of ["down", "up"] as const) {
    let isFound = false;
    for (const sibling of siblingsOf(text, line, direction, MAX_SIBLING_LINES)) {
      if (search.matchAt(/["']?(\w+)/y, sibling.content)?.[1] === keyText) break;
      const match = search.matchAt(VALUE_LINE, sibling.content);
      // A diff has the old value and the new one.
      if (match) readAt(search, label, match, 0);
      else if (isFound) break;
      isFound ||= match !== null;
    }
    if (isFound) return;
  }
}

/** Every value under `data` and `stringData` of a Kubernetes Secret. */
function readManifest(search: LabelSearch, label: Label): void {
  const line = lineStartingAt(search.text, label.start);
  if (!line) return;
  for (const direction of ["down", "up"] as const) {
    for (const sibling of siblingsOf(search.text, line, direction, MAX_MANIFEST_LINES)) {
      if (search.matchAt(/["']?kind\b/y, sibling.content)) break;
      const data = search.matchAt(DATA_LINE, sibling.content);
      if (data) readNested(search, label, sibling, true);
      for (const { 0: member, 1: value, index } of data?.[1]?.matchAll(INLINE_MEMBER) ?? []) {
        const end = DATA_LINE.lastIndex - (data?.[1].length ?? 0) + index + member.length;
        search.offer(label, { start: end - value.length, end }, "field");
      }
    }
  }
}

/** RFC 7578 §4.2: a part's body follows its headers and an empty line. */
function readPart(search: LabelSearch, label: Label, nameEnd: number): number {
  let end = nameEnd;
  let headers = 0;
  let isInBody = false;
  for (const line of linesBelow(search.text, nameEnd)) {
    if (search.text.slice(line.start, line.content + 2).endsWith("--") || headers > MAX_PART_HEADERS) break;
    if (isInBody && search.offer(label, { start: line.content, end: line.end }, "field")) end = line.end;
    else if (isInBody && !isBlank(line)) break;
    isInBody ||= isBlank(line);
    if (!isInBody) headers++;
  }
  return end;
}

/** What a member such as `name: DB_PASSWORD` or `sensitive: true` says of the value beside it. */
export function labelNamedBy(search: LabelSearch, key: string, name: string, start: number): Label | undefined {
  const isDeclared = /sensitive$|^(?:is_?)?(?:secure|secret)$/i.test(key) ? name === "true" : name === "SecureString";
  if (isDeclared || (key === "kind" && name === "Secret"))
    return labelWith(search.vocabulary.declared, "secret", start);
  return search.label(name.slice(name.lastIndexOf("/") + 1), start);
}

/**
 * Where a member's value is itself a label, reads the value that belongs to it. Gives where that ends, if more labels
 * needn't be looked for before there.
 */
export function readNamedSibling(search: LabelSearch, key: string, keyStart: number, start: number): number {
  const match = isNamingKey(key) ? search.matchAt(NAME, start) : null;
  const label = match && labelNamedBy(search, key, match[1], keyStart);
  if (!label) return start;
  const nameEnd = start + match[0].indexOf(match[1]) + match[1].length;
  if (key === "kind" && label.meaning === search.vocabulary.declared) readManifest(search, label);
  else if (/form-data; ?$/i.test(search.before(keyStart, 12))) return readPart(search, label, nameEnd);
  else readSiblingValue(search, label, key, keyStart, nameEnd);
  return start;
}
