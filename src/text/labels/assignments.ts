import { eachMatch } from "../patterns.ts";
import type { Label } from "./label.ts";
import { amongNameParts } from "./name-parts.ts";
import type { LabelSearch } from "./search.ts";
import { isNamingKey, readNamedSibling } from "./siblings.ts";
import { readValue } from "./values.ts";

const SEPARATOR = /[:=]|<(?=- )/g;
/** Read backwards from a separator: a key, a hint or a type, its closing quote or bracket, and spaces or dots. */
const KEY =
  /(?<=(?<![\p{L}\p{M}\p{N}_])([\p{L}_][\p{L}\p{M}\p{N}_.-]{0,79}?)((?: ?\([^()\n]{1,40}\)| \[[^[\]\n]{1,40}\]|\[\d{0,4}\]| (?:string|text|varchar\(\d+\))(?= =))?[?*]?(?:["'`]{0,1}\]|["'`])?(?:[ \t]{0,60}|\.{2,60} ?)[?!]?))/uy;
const LONGER_KEY = /(?<=(?<![\p{L}\p{M}\p{N}_.-])([\p{L}\p{M}\p{N}_.-]{1,80}))/uy;
const WORDS_BEFORE = /(?<=(?<![\p{L}\p{M}\p{N}_.-])((?:[\p{L}\p{M}]{1,20}[ '’]){1,3}))/uy;
const OPERATOR = /(?:=>|<-|:=|={1,3}|:(?![:/]\/?\/|:))[ \t]{0,60}/y;
/** A shell's default, and Spring's. */
const DEFAULT = /:?[-=]?([^{}\s"']{1,200})\}/y;

/** The label that ends with a word, which the words before it may complete ("API key") or undo ("next page token"). */
function labelEndingIn(search: LabelSearch, word: string, start: number): Label | undefined {
  // In `\npassword` the first letter belongs to an escape.
  if (search.text[start - 1] === "\\" && /^[nrt]./.test(word)) return search.label(word.slice(1), start + 1);
  const alone = search.label(word, start);
  const before = /[\s'’]/.test(search.text.charAt(start - 1)) ? search.matchAt(WORDS_BEFORE, start)?.[1] : undefined;
  if (before === undefined || (alone && alone.meaning.words.length > 1)) return alone;
  const whole = search.label(before + word, start - before.length);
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

/** Finds `key=value`, `key: value`, `"key": …`, `'key' => …`, `user[key]=…`, `key <- …` and `key == "…"`. */
export function findAssignments(search: LabelSearch): void {
  const { text } = search;
  eachMatch(SEPARATOR, text, ({ index }) => {
    const literalEnd = readAfterLiteral(search, index);
    if (literalEnd !== undefined) SEPARATOR.lastIndex = literalEnd;
    if (
      literalEnd !== undefined ||
      index === 0 ||
      (text[index] === ":" && /\d/.test(text.charAt(index + 1)) && /\d/.test(text[index - 1]))
    )
      return;
    const ending = search.matchAt(KEY, index);
    if (!ending) return;
    const gap = ending[2];
    const keyEnd = index - gap.length;
    const word = (search.matchAt(LONGER_KEY, keyEnd)?.[1] ?? ending[1]).replace(/^[.-]+/, "");
    const keyStart = keyEnd - word.length;
    const label = amongNameParts(search, word, keyStart, labelEndingIn(search, word, keyStart));
    if (!label && !isNamingKey(word)) return;
    const operator = search.matchAt(OPERATOR, index)?.[0];
    if (operator === undefined) return;
    const start = index + operator.length;
    const separator = gap.replace(/^ ?[([].*[)\]]|^ \w+(?:\(\d+\))?/, "") + operator.replace("<-", "=");
    let done = readNamedSibling(search, word, keyStart, start);
    if (label && search.before(keyStart, 2) === "${") {
      const fallback = search.matchAt(DEFAULT, index);
      const end = index + (fallback?.[0].length ?? 0) - 1;
      if (fallback && !/^[?$]/.test(fallback[1]))
        search.offer(label, { start: end - fallback[1].length, end }, "field");
    } else if (label && !isOtherSyntax(search, label, separator, start))
      done = Math.max(done, readValue(search, { label, separator, start }));
    SEPARATOR.lastIndex = Math.max(start, done);
  });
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
