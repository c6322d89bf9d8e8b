import { fitsAt } from "../patterns.ts";
import type { Label } from "./label.ts";
import { amongNameParts } from "./name-parts.ts";
import type { LabelSearch } from "./search.ts";
import { isNamingKey, readNamedSibling } from "./siblings.ts";
import { readValue } from "./values.ts";

const SEPARATOR = /[:=]|<(?=- )/g;
const COLON_OF_TIME = /:(?<=\d:)\d/y;
/** Most colons of a log are in times, and only a literal label can end there. */
const SEPARATOR_OUTSIDE_TIMES = /=|:(?!(?<=\d:)\d)|<(?=- )/g;
/** Read backwards from a separator: a key, a hint or a type, its closing quote or bracket, and spaces or dots. */
const KEY =
  /(?<=(?<![\p{L}\p{M}\p{N}_])([\p{L}_][\p{L}\p{M}\p{N}_.-]{0,79}?)((?: ?\([^()\n]{1,40}\)| \[[^[\]\n]{1,40}\]|\[\d{0,4}\]| (?:string|text|varchar\(\d+\))(?= =))?[?*]?(?:["'`]{0,1}\]|["'`])?(?:[ \t]{0,60}|\.{2,60} ?)[?!]?))/uy;
const LONGER_KEY = /(?<=(?<![\p{L}\p{M}\p{N}_.-])([\p{L}\p{M}\p{N}_.-]{1,80}))/uy;
const WORDS_BEFORE = /(?<=(?<![\p{L}\p{M}\p{N}_.-])((?:[\p{L}\p{M}]{1,20}[ '’]){1,3}))/uy;
/** All that the three above can read before a separator, where that is a word in ASCII with no gap after it. */
const PLAIN_CONTEXT = /(?<=([^A-Za-z '\x80-\uffff][A-Za-z ']{0,64}(?<![\w.-])[\w.-]{0,79}\w))/y;
const MIN_REPEATING_CHARS = 4096;
const OPERATOR = /(?:=>|<-|:=|={1,3}|:(?![:/]\/?\/|:))[ \t]{0,60}/y;
/** A shell's default, and Spring's. */
const DEFAULT = /:?[-=]?([^{}\s"']{1,200})\}/y;

/** The label that ends with a word, which the words before it may complete ("API key") or undo ("next page token"). */
function labelEndingIn(search: LabelSearch, word: string, start: number): Label | undefined {
  const { text } = search;
  // In `\npassword` the first letter belongs to an escape.
  if (start > 0 && text[start - 1] === "\\" && /^[nrt]./.test(word)) return search.label(word.slice(1), start + 1);
  const alone = search.label(word, start);
  if (start === 0 || !" '’".includes(text[start - 1]) || (alone && alone.meaning.words.length > 1)) return alone;
  const before = search.matchAt(WORDS_BEFORE, start)?.[1];
  if (before === undefined) return alone;
  const wholeStart = start - before.length;
  const whole = search.label(text.slice(wholeStart, start + word.length), wholeStart);
  if (!whole) {
    if (!alone?.meaning.isCertain) return undefined;
    const lastWord = before.split(/(?<=[ '’])/).at(-1);
    return search.label(lastWord + word, start) && alone;
  }
  // "Use password" says as much as "password".
  return alone?.meaning.isCertain && alone.meaning.kind === whole.meaning.kind && !whole.meaning.isCertain
    ? alone
    : whole;
}

/** Reads the value after a separator, if one of the vocabulary's literals stands before that. Gives where it ends. */
function readAfterLiteral(search: LabelSearch, index: number): number | undefined {
  const { text, vocabulary } = search;
  if (!vocabulary.literals) return undefined;
  const gap = /["'`]?\]?[ \t]*$/.exec(search.before(index, 10))?.[0] ?? "";
  const keyEnd = index - gap.length;
  const key = vocabulary.literals.find(
    (literal) => text.endsWith(literal, keyEnd) && !/\w/.test(text.charAt(keyEnd - literal.length - 1)),
  );
  const label = key && search.label(key, keyEnd - key.length);
  const operator = search.matchAt(OPERATOR, index)?.[0];
  return label && operator
    ? readValue(search, { label, separator: gap + operator, start: index + operator.length })
    : undefined;
}

/** A key with all its parts, given the last: `spring.mail.password` for `password`. */
function withEarlierParts(search: LabelSearch, lastPart: string, end: number): string {
  const start = end - lastPart.length;
  if (start === 0 || !".-".includes(search.text[start - 1])) return lastPart;
  return search.matchAt(LONGER_KEY, end)?.[1].replace(/^[.-]+/, "") ?? lastPart;
}

/** Reads the value after a separator and gives where to go on, or nothing if no label stands before it. */
function readAssignment(search: LabelSearch, index: number): number | undefined {
  const ending = search.matchAt(KEY, index);
  if (!ending) return undefined;
  const gap = ending[2];
  const keyEnd = index - gap.length;
  const word = withEarlierParts(search, ending[1], keyEnd);
  const keyStart = keyEnd - word.length;
  const label = amongNameParts(search, word, keyStart, labelEndingIn(search, word, keyStart));
  if (!label && !isNamingKey(word)) return undefined;
  const operator = search.matchAt(OPERATOR, index)?.[0];
  if (operator === undefined) return index + 1;
  const start = index + operator.length;
  const done = Math.max(start, readNamedSibling(search, word, keyStart, start));
  if (!label) return done;
  if (search.before(keyStart, 2) === "${") {
    const fallback = search.matchAt(DEFAULT, index);
    const end = index + (fallback?.[0].length ?? 0) - 1;
    if (fallback && !/^[?$]/.test(fallback[1])) search.offer(label, { start: end - fallback[1].length, end }, "field");
    return done;
  }
  const separator = gap.replace(/^ ?[([].*[)\]]|^ \w+(?:\(\d+\))?/, "") + operator.replace("<-", "=");
  if (isOtherSyntax(search, label, separator, start)) return done;
  return Math.max(done, readValue(search, { label, separator, start }));
}

/** Finds `key=value`, `key: value`, `"key": …`, `'key' => …`, `user[key]=…`, `key <- …` and `key == "…"`. */
export function findAssignments(search: LabelSearch): void {
  const { text, vocabulary } = search;
  const separator = vocabulary.literals ? SEPARATOR : SEPARATOR_OUTSIDE_TIMES;
  /** What has stood before a separator and is no label. A log has the same few in all its lines. */
  const withoutLabel = text.length < MIN_REPEATING_CHARS ? undefined : new Set<string>();
  const read = (index: number): number | undefined => {
    const context = withoutLabel && search.matchAt(PLAIN_CONTEXT, index)?.[1];
    if (context && withoutLabel.has(context)) return undefined;
    const end = readAssignment(search, index);
    if (context && end === undefined) withoutLabel.add(context);
    return end;
  };
  for (let from = 0; fitsAt(separator, text, from);) {
    const index = separator.lastIndex - 1;
    const isInTime = separator === SEPARATOR && fitsAt(COLON_OF_TIME, text, index);
    from = readAfterLiteral(search, index) ?? (isInTime ? undefined : read(index)) ?? index + 1;
  }
}

/** A part of an ARN or a path, a Markdown link's label, one branch of `a ? b : c`, an arrow function, a case. */
function isOtherSyntax(search: LabelSearch, label: Label, separator: string, start: number): boolean {
  const before = search.before(label.start, 40);
  const isOneWord = separator === ":" && !label.text.includes(" ");
  if (isOneWord && /(?<!:\d{1,7}):$|\{$/.test(before) && /[^\d\s]/.test(search.text.charAt(start))) return true;
  if (separator.startsWith("]:") || (/^["'`]? :/.test(separator) && /\? ["'`]?[\w.]*$/.test(before))) return true;
  if (/^ ?=>/.test(separator) && !before.endsWith(":") && search.isInCode(start)) return true;
  return separator.includes(":") && /(?:^|\s)case ["'`]?[\w.]*$/.test(before + label.text.replace(/\S*$/, ""));
}
