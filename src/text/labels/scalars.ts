import { isExpression, isPlaceholder, isRandom } from "../value-forms.ts";
import { bareValue, ESCAPED_QUOTE, wordAt } from "./bare-values.ts";
import { readAfterString, readAfterWord } from "./continuations.ts";
import { readBraces } from "./groups.ts";
import type { Label } from "./label.ts";
import { enclosingQuote, literalAt } from "./literals.ts";
import type { Assignment, LabelSearch } from "./search.ts";

const IS_ESCAPED_QUOTE = new RegExp(ESCAPED_QUOTE, "y");
/** Between an old value and a new one. */
const CHANGE = /[ \t]{1,8}(?:->|=>|→|-->|to)[ \t]{1,8}/y;
const HEADER = /(?:authorization|cookie)$/;
const SCHEME = /(?:Bearer|Basic|Token|Bot|Api-?Key|Key|OAuth|JWT|SSWS|Negotiate|NTLM|Splunk|DPoP) +(?![\w-]+=["\w])/iy;
/** Any word is a scheme before a random token. */
const OTHER_SCHEME = /[A-Za-z][A-Za-z-]{1,30} (?![\w-]+=["\w])/y;
const REMARK = /\([\p{L} ]{1,40}\) {1,8}/uy;
const NO_TOKEN = /^(?:token|auth\w*|header|scheme|credentials?|[A-Z_]+)$|^[{<$[]/;
const PARAMETER_VALUE = String.raw`(?:"[^"\n]{0,4000}"|[^\s"'\x60;,\\]*)`;
/** A list of cookies, or a scheme's parameters. */
const PARAMETERS = new RegExp(
  String.raw`(?:[\w-]{2,30} )?[\w.$-]{1,80}=(?!\$?\{|%s)${PARAMETER_VALUE}(?:[;,] ?[\w.$-]{1,80}(?:=${PARAMETER_VALUE})?){0,200}`,
  "y",
);
/** ODBC quotes with braces. */
const BRACED = /\{(?:[^{}\n]|\}\}){1,200}\}(?=;)/y;
const JSON_NUMBER = /-?\d{1,40}(?= ?[,}\r\n])/y;
const OBJECT = /\{(?:\s|$|["'.]|\w{1,80}[:,\s])/y;
const VARIABLE_WITH_DEFAULT = /\$\{([\w.]{1,80}):/y;
/** The next string of an expression, and what stands before it. */
const TO_NEXT_STRING = /[^"'\n;\\]{0,120}(?=["'])/y;
const FALLBACK = /(?:\|\||\?\?|\bor|\?:|\bdefault ?[=:(]|(?:Secret\w*|Some|String|from)\() ?$/;
const MAX_EXPRESSION_STRINGS = 3;

/** Strings in an expression that stand out as credentials: `env.TOKEN || "…"`, `getenv("NAME", "…")`, `Secret("…")`. */
function readExpression(search: LabelSearch, label: Label, start: number): void {
  for (let at = start, count = 0; count < MAX_EXPRESSION_STRINGS; count++) {
    const lead = search.matchAt(TO_NEXT_STRING, at)?.[0];
    const literal = lead === undefined ? undefined : literalAt(search, at + lead.length);
    if (lead === undefined || !literal) return;
    const isFallback = FALLBACK.test(lead) || (/^, ?$/.test(lead) && /env/i.test(search.textOf({ start, end: at })));
    // The string may be another key's value.
    if (!isFallback && /[:=,] ?$/.test(lead)) return;
    search.offer(label, literal, "quoted", isFallback ? "fallback" : lead.endsWith("(") ? "wrapped" : "operand");
    // What follows a sentence fills it in.
    if (search.textOf(literal).includes(" ")) return;
    at = literal.after;
  }
}

/** The credentials of `Authorization` and `Cookie`, with their scheme. Gives `undefined` for any other form. */
function readHeader(search: LabelSearch, { label, start }: Assignment): number | undefined {
  const afterWord = search.skip(OTHER_SCHEME, start);
  const tokenStart = isRandom(search.textOf(wordAt(search, afterWord))) ? afterWord : start;
  return readCredentials(search, label, start, Math.max(tokenStart, search.skip(SCHEME, start)));
}

function readCredentials(search: LabelSearch, label: Label, start: number, tokenStart: number): number | undefined {
  const token = wordAt(search, tokenStart);
  if (tokenStart > start && (isExpression(search.textOf(token)) || NO_TOKEN.test(search.textOf(token)))) return start;
  const end = tokenStart > start ? token.end : search.skip(PARAMETERS, start);
  if (end === start) return undefined;
  return search.offer(label, { start, end }, "field") ? end : start;
}

function readBare(search: LabelSearch, assignment: Assignment): number {
  const { label, separator, start, isDeclared } = assignment;
  const headerEnd =
    HEADER.test(label.meaning.name) || search.matchAt(/Bearer |Basic /y, start)
      ? readHeader(search, assignment)
      : undefined;
  if (headerEnd !== undefined) return headerEnd;
  const bracedEnd = separator === "=" ? search.skip(BRACED, start) : start;
  if (bracedEnd > start && search.offer(label, { start: start + 1, end: bracedEnd - 1 }, "passing")) return bracedEnd;
  const numberEnd = separator[0] === '"' ? search.skip(JSON_NUMBER, start) : start;
  if (numberEnd > start) return search.offer(label, { start, end: numberEnd }, "field") ? numberEnd : start;
  if (search.matchAt(OBJECT, start)) {
    if (label.meaning.extent === "opaque") readBraces(search, label, start);
    return start;
  }
  // A variable with a default has a label of its own.
  if (search.label(search.matchAt(VARIABLE_WITH_DEFAULT, start)?.[1] ?? "", start)) return start;
  const [span, syntax] = bareValue(search, assignment);
  if (search.offer(label, span, isDeclared ? "field" : syntax)) return readAfterWord(search, label, span);
  const word = wordAt(search, start);
  if (word.end < span.end && search.offer(label, word, "passing")) return word.end;
  const afterRemark = search.skip(REMARK, start);
  if (afterRemark > start) search.offer(label, wordAt(search, afterRemark), "passing");
  if (label.meaning.extent === "opaque") readExpression(search, label, start);
  return search.matchAt(CHANGE, word.end) ? word.end : start;
}

function readOne(search: LabelSearch, assignment: Assignment): number {
  const { label, separator, start, isDeclared } = assignment;
  const isComparison = /[=!]=/.test(separator);
  if (isComparison && label.meaning.extent !== "opaque") return start;
  const literal = literalAt(search, start);
  // Escaped quotes are read once the text has been unescaped.
  if (!literal) return isComparison || search.matchAt(IS_ESCAPED_QUOTE, start) ? start : readBare(search, assignment);
  // In `log("password:", password)` the quote closes a string.
  const isCloser = !/^["'`]/.test(separator) && enclosingQuote(search, label.start) === search.text[start];
  if (isCloser && search.matchAt(/[\s,;)\]}+.%]|$/y, start + 1)) return start;
  const isValue = search.offer(label, literal, isDeclared ? "field" : "quoted");
  if (isValue && !isComparison) return readAfterString(search, label, literal);
  return isValue || isPlaceholder(search.textOf(literal)) ? literal.after : start;
}

/** Reads a string or a word, and the one that it is changed to. Gives where that ends, or else the start. */
export function readScalar(search: LabelSearch, assignment: Assignment): number {
  const end = readOne(search, assignment);
  const change = end > assignment.start ? search.matchAt(CHANGE, end)?.[0] : undefined;
  if (change === undefined) return end;
  const start = end + change.length;
  if (!change.includes("to") || literalAt(search, start))
    return readOne(search, { ...assignment, separator: "=", start });
  search.offer(assignment.label, wordAt(search, start), "passing");
  return end;
}
