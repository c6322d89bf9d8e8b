import { isUnspacedAt, UNSPACED } from "../letters.ts";
import type { Span } from "../spans.ts";
import { isDescription, isExpression, LIKELIHOOD, secretLikelihood } from "../value-forms.ts";
import type { Syntax } from "./label.ts";
import { type Line, lineStartingAt } from "./lines.ts";
import { enclosingQuote } from "./literals.ts";
import type { Assignment, LabelSearch } from "./search.ts";

export const ESCAPED_QUOTE = String.raw`\\+["']|&quot;|&#(?:34|39|x2[27]);`;
/** A line ends before a comment. */
export const LINE_END = /[\r\n]|[ \t]{1,40}(?:#|\/\/) /g;
export const SPACE = /\s/g;
const NEXT_SETTING = String.raw`(?:[A-Z][a-z]{1,20} ){0,2}[\w.[\]%-]{1,80}=|[\w-]{1,40}:`;
/** A comma or a semicolon ends a value only before a space or the next setting: a password may hold one. */
const WORD_END = new RegExp(
  String.raw`[\s。、]|["\x60](?!\w)|${ESCAPED_QUOTE}|\\+[rn]|<\/|&amp;|[&,;](?=${NEXT_SETTING}|[\s"']|[^\0-\x7f]|$)`,
  "g",
);
const PARAMETER_END = new RegExp(String.raw`[\s"'&#<>]|${ESCAPED_QUOTE}|\\+[rn]`, "g");
/** The next label on a line, or a remark. */
const FIELD_END =
  /[,;|] {0,3}\p{L}[\p{L}\p{M} _.-]{0,30}[:=]| [\w.-]{1,40}(?:=|: )| [\p{Lo}\p{Lm}\p{M}]{1,12}:|[。、]|\\[rn"]|"| [(<|&\\-]|\t(?=.*[\t:=])| {3}|[,;]$/u;
/** In the last word of a line: another setting, or the end of a statement, a string or an element. */
const MORE_THAN_VALUE = /[;&,][A-Za-z_][a-z_ ]{2,}[A-Za-z]*=.|[,;"']$|\\[rn].*[:=]|\\n$|<\//;
const GOES_ON = /^\S+[,.;] | (?:[|&?+=→]|[=!]=+|=>|\|\||&&|\?\?) /;
const IN_QUERY = /(?:[?&]|&amp;)(?:[\w.-]+\[)?$/;
const OPEN_REMARK = /\((?:[^\n()]|\([^\n()]*\))*$/;
const OPEN_LINK = /\((?:[^\s()]|\([^\s()]*\))*$/;
const BEFORE_CLOSING_BRACKET = /^(?:[^()]|\([^()]*\))*(?=\))/;
const MAX_URL_CHARS = 2000;
const IN_ARGUMENTS = /\(\s*(?:[\w.]+(?:=[^\s,]+)?, ?)*$/;
/** No line of a program ends in the middle of a call's first argument. */
const UNCLOSED_BRACKET = /^\w+[([][\w$*.:=-]*\w$/;
const JSON_VALUE_END = /[\s,}\]\\]/g;
const SETTING_END = /[\r\n}]|[ ,;&]{1,2}[\w.-]{1,80}(?:=|: )|\\n/g;
const STRING_END = /(?<!\\)"(?=[\s,:;)\]}]|$)/g;
const KEYWORD = /(?:export|set|ENV|ARG) $/;
const ENDS_LINE = /\.?[ \t]{0,40}(?:[\r\n]|$|#|\\n|["'](?!\w))/y;
const ENDS_CLAUSE = /[,;.] | \(|\t/y;
const ENDS_ARGUMENT = /[,)]| ?[;}]/y;
const CAPITALIZED_WORDS =
  /\p{Lu}[\p{L}'’-]{0,40}(?: (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}'’-]{0,40}(?![\p{L}'’-]|[:=])){0,3}/uy;
/** A name in a script without capitals. One of Chinese, Japanese or Korean has a space after its surname at most. */
const CASELESS_WORDS = new RegExp(
  String.raw`[${UNSPACED}]{1,4} [${UNSPACED}]{1,4}(?![${UNSPACED}:=])|(?![${UNSPACED}])[\p{Lo}\p{M}]{1,20}(?: [\p{Lo}\p{M}]{1,20}(?![\p{Lo}\p{M}:=])){0,3}`,
  "uy",
);
/** After a label in such a script, a value in other letters ends where the sentence goes on. */
const UNSPACED_LETTER = new RegExp(`,?[${UNSPACED}。、]`, "g");
const GROUPED_DIGITS = /[+(]{0,2}[A-Z]{0,4}\d[\dA-Z]{0,20}(?:(?:[ ./-]|\) ?| \()[A-Z]{0,4}\d[\dA-Z]{0,20}){1,8}(?!\w)/y;
const MAX_PHRASE_CHARS = 200;

/** Leaves out the punctuation of the sentence or the brackets around a value. */
export function trimmed(search: LabelSearch, { start, end }: Span): Span {
  const isBracketed = /[([{<]/.test(search.textOf({ start, end }));
  const punctuation = isBracketed ? ".,;:' " : ".,;:' )]}>";
  let last = end;
  while (last > start && end - last < 8 && punctuation.includes(search.text[last - 1])) last--;
  return { start, end: last };
}

export function wordAt(search: LabelSearch, start: number): Span {
  return trimmed(search, { start, end: search.indexOf(WORD_END, start) });
}

/** A name, an address or a passphrase that runs to the end of its line. */
function phraseAt(search: LabelSearch, { label, separator, start }: Assignment, word: Span): Span | undefined {
  const rest = search.textOf({ start, end: search.indexOf(LINE_END, start) });
  const phrase = rest.split(FIELD_END, 1)[0].trimEnd();
  const span = { start, end: start + phrase.length };
  const first = search.textOf(word);
  if (!/[ \t]/.test(phrase) || rest.length > MAX_PHRASE_CHARS || isExpression(first)) return undefined;
  if (label.meaning.extent !== "opaque") return trimmed(search, span);
  if (!phrase.includes(" ")) return span;
  const isComplete = secretLikelihood(first) >= (separator === "=" ? LIKELIHOOD.password : LIKELIHOOD.random);
  const startsCommand = separator === "=" && / --?[a-z]/.test(rest);
  const mayBePhrase = label.meaning.isPassword || /^\S*(?:secret|SECRET)$/.test(label.text);
  if (isComplete || startsCommand || !mayBePhrase || GOES_ON.test(phrase)) return undefined;
  return isDescription(phrase, search.vocabulary.functionWords) ? undefined : span;
}

function spanInAnyScript(search: LabelSearch, assignment: Assignment, line: Line | undefined): Span {
  const { label, start } = assignment;
  const word = wordAt(search, start);
  const phrase = line && label.meaning.extent !== "digits" ? phraseAt(search, assignment, word) : undefined;
  if (phrase && !search.isInCode(start)) return phrase;
  if (label.meaning.extent !== "opaque") {
    const forms = label.meaning.extent === "capitalized" ? [CAPITALIZED_WORDS, CASELESS_WORDS] : [GROUPED_DIGITS];
    return { start, end: Math.max(word.end, ...forms.map((form) => search.skip(form, start))) };
  }
  // Alone on its line, a setting's value is all that follows, whatever characters it has.
  const whole = { start, end: search.indexOf(SPACE, start) };
  // So is a flag's, as far as the shell reads one word.
  const isFlag = assignment.separator === "=" && search.before(label.start, 3) === " --";
  if (isFlag && !/["`\\<]|[,;.')\]]$/.test(search.textOf(whole))) return whole;
  const isAlone = line !== undefined && whole.end >= Math.min(line.end, search.indexOf(LINE_END, start));
  return isAlone && !MORE_THAN_VALUE.test(search.textOf(whole)) ? whole : word;
}

function spanOf(search: LabelSearch, assignment: Assignment, line: Line | undefined): Span {
  const { label, start } = assignment;
  const span = spanInAnyScript(search, assignment, line);
  const mayRunOn = isUnspacedAt(label.text, label.text.length - 1) && /^(?:digits|opaque)$/.test(label.meaning.extent);
  const end = mayRunOn ? search.indexOf(UNSPACED_LETTER, start) : start;
  return end > start && end < span.end ? trimmed(search, { start, end }) : span;
}

function syntaxAfterEquals(search: LabelSearch, { label, start }: Assignment, span: Span): Syntax {
  const value = search.textOf(span);
  const endsArgument = search.matchAt(ENDS_ARGUMENT, span.end) !== null;
  if (endsArgument && IN_ARGUMENTS.test(search.before(label.start, 100))) return "passing";
  const isVariable = /^[A-Z][A-Z\d_]*$/.test(label.text) && !(endsArgument && search.isInCode(start));
  return isVariable && !isExpression(value) && !/^\$[a-z_]+$/i.test(value) ? "field" : "setting";
}

function syntaxAfterColon(
  search: LabelSearch,
  { label, separator }: Assignment,
  span: Span,
  line: Line | undefined,
): Syntax {
  // "passwd:name" is a name with a prefix.
  if (separator === ":" && /["']$/.test(search.before(label.start, 1))) return "passing";
  if (search.matchAt(ENDS_LINE, span.end))
    return line || label.meaning.isPassword || label.meaning.extent !== "opaque" ? "setting" : "passing";
  const isInObject = /\{[^}\n]*$/.test(search.before(label.start, 100));
  const endsClause = separator.includes(":") && search.matchAt(ENDS_CLAUSE, span.end) !== null;
  return endsClause && label.meaning.isPassword && !isInObject ? "setting" : "passing";
}

/** All that may belong to a value: up to the next setting, the end of the string that it is in, or that of its line. */
function allOfValue(search: LabelSearch, { label, separator, start }: Assignment): Span {
  const end = search.indexOf(/["']/.test(separator) ? JSON_VALUE_END : SETTING_END, start);
  const isInString = enclosingQuote(search, label.start) === '"';
  return { start, end: isInString ? Math.min(end, search.indexOf(STRING_END, start)) : end };
}

/** A query's value ends before the bracket that closes a Markdown link or a remark around its URL. */
function parameterAt(search: LabelSearch, start: number): Span {
  const end = search.indexOf(PARAMETER_END, start);
  const value = search.text.slice(start, Math.min(end, start + MAX_URL_CHARS));
  const closing = value.includes(")") ? BEFORE_CLOSING_BRACKET.exec(value)?.[0].length : undefined;
  if (closing === undefined) return { start, end };
  const opening = /^\)[.,;:]?$/.test(value.slice(closing)) ? OPEN_REMARK : OPEN_LINK;
  return { start, end: opening.test(search.before(start, MAX_URL_CHARS)) ? start + closing : end };
}

/** Where a value without quotes ends, and how plainly it is a value. */
export function bareValue(search: LabelSearch, assignment: Assignment): [Span, Syntax] {
  const { label, separator, start } = assignment;
  const before = search.before(label.start, 40);
  if (/^\]?=$/.test(separator) && IN_QUERY.test(before)) return [parameterAt(search, start), "field"];
  const line = lineStartingAt(search.text, label.start - (KEYWORD.exec(before)?.[0].length ?? 0));
  if (label.meaning.extent === "all")
    return [allOfValue(search, assignment), line && separator !== "=" ? "setting" : "passing"];
  const span = spanOf(search, assignment, line);
  const isUnclosed = line !== undefined && span.end === line.end && UNCLOSED_BRACKET.test(search.textOf(span));
  if (isUnclosed && label.meaning.extent === "opaque" && !search.isInCode(start)) return [span, "field"];
  return [
    span,
    separator === "=" ? syntaxAfterEquals(search, assignment, span) : syntaxAfterColon(search, assignment, span, line),
  ];
}
