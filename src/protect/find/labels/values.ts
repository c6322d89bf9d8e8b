import { isDescription, isExpression, isNameOfCredential, isPlaceholder, LOOK, lookOf } from "../credential.ts";
import { memberRole } from "../keys.ts";
import { isChosen, type Place } from "./judgement.ts";
import { type Line, lineAfter, lineStartingAt, linesUnder } from "./lines.ts";
import { enclosingQuote, literalAt } from "./literals.ts";
import type { Label, LabelSearch, Span } from "./search.ts";

/** A label, and what stands between it and its value. */
export interface Assignment {
  label: Label;
  /** With its spaces, and with the quote that closes the label. */
  separator: string;
  /** Where the value starts. */
  start: number;
}

const ESCAPED_QUOTE = String.raw`\\+["']|&quot;|&#(?:34|39|x2[27]);`;
/** A comma or a semicolon ends a value only before a space or the next setting: a password may hold one. */
const WORD_END = new RegExp(
  String.raw`[\s。、]|["\x60](?!\w)|${ESCAPED_QUOTE}|\\+[rn]|<\/|&amp;|[&,;](?=(?:[A-Z][a-z]{1,20} ){0,2}[\w.[\]%-]{1,80}=|[\w-]{1,40}:|[\s"']|[^\0-\x7f]|$)`,
  "g",
);
const PARAMETER_END = new RegExp(String.raw`[\s"'&#<>]|${ESCAPED_QUOTE}|\\+[rn]`, "g");
const LINE_END = /[\r\n]|[ \t]{1,40}(?:#|\/\/) /g;
const SPACE = /\s/g;
/** The next label on a line, or a remark. */
const FIELD_END = /[,;|] {0,3}\p{L}[\p{L} _.-]{0,30}[:=]| [\w.-]{1,40}(?:=|: )|\\[rn"]|"| [(<|&\\-]|\t| {3}/u;
const IS_ESCAPED_QUOTE = new RegExp(ESCAPED_QUOTE, "y");
/** YAML's anchors and tags, and a type between a name and its value. */
const PROPERTIES = /(?:(?:&[A-Za-z][\w-]{0,60}|!!\w{1,20}|!(?:vault|unsafe|binary))(?:[ \t]+|(?=[\r\n]|$))){1,2}/y;
const ANNOTATION =
  /[&A-Za-z][\w.&'?]{0,60}(?:[[<(][^=\n]{1,80}[\]>)]| str)?(?: \| [\w.[\]]{1,40}){0,3}(?: = |=(?=["']))/y;
const BLOCK_START = /(?:[|>][+\d-]{0,2}|\(|\\)?[ \t]*(?:#[^\n]{0,200})?(?:\r?\n|$)/y;
const HEREDOC = /<<[-~<]?["']?([A-Z_]{2,20})["']?[ \t]*\r?\n/y;
const CHANGE = /[ \t]{1,8}(?:->|=>|→|-->|to)[ \t]{1,8}/y;
const ITEM_GAP = /\s{0,200},?\s{0,200}/y;
const BARE_ITEM = /[^\s,[\]{}()"']{1,200}(?=\s{0,8}[,\]])/y;
const MEMBER = /(["']?)([\w./-]{1,253})\1:(?:[ \t]+|(?=[\r\n]|$))/y;
const SCHEME = /(?:Bearer|Basic|Token|Bot|Api-?Key|Key|OAuth|JWT|SSWS|Negotiate|NTLM|Splunk|DPoP) +(?![\w-]+=["\w])/iy;
const PARAMETERS =
  /(?:[\w-]{2,30} +)?[\w.$-]{1,80}=(?:"[^"\n]*"|[^\s"'`;,\\]*)(?:(?:[;,] ?|;)[\w.$-]{1,80}(?:=(?:"[^"\n]*"|[^\s"'`;,\\]*))?){0,200}/y;
const HEADER = /(?:authorization|cookie)$/;
const CAPITALIZED_WORDS =
  /\p{Lu}[\p{L}'’-]{0,40}(?: (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}'’-]{0,40}(?![\p{L}'’-]|[:=])){0,3}/uy;
const GROUPED_DIGITS = /[+(]{0,2}[A-Z]{0,4}\d[\dA-Z]{0,20}(?:(?:[ ./-]|\) ?| \()[A-Z]{0,4}\d[\dA-Z]{0,20}){1,8}(?!\w)/y;
const SPACED_KINDS = ["name", "address", "birthdate"];
const MAX_ITEMS = 1000;
const MAX_EXPRESSION_CHARS = 200;

/** Leaves out the punctuation of the sentence or the brackets around a value. */
export function trimmed(search: LabelSearch, { start, end }: Span): Span {
  const isBracketed = /[([{<]/.test(search.textOf({ start, end }));
  const punctuation = isBracketed ? ".,;:' " : ".,;:' )]}>";
  let last = end;
  while (last > start && end - last < 8 && punctuation.includes(search.text[last - 1])) last--;
  return { start, end: last };
}

export function wordAt(search: LabelSearch, start: number): Span {
  return { start, end: search.indexOf(WORD_END, start) };
}

/** Strings in an expression that stand out as credentials: `env.TOKEN || "…"`, `getenv("NAME", "…")`, `Secret("…")`. */
function readFallbacks(search: LabelSearch, label: Label, start: number): void {
  if (label.kind !== "secret") return;
  const expression = /^[^\n;]*/.exec(search.text.slice(start, start + MAX_EXPRESSION_CHARS))?.[0] ?? "";
  for (const { 0: match, 1: lead, index } of expression.matchAll(/([^"']*)(?:"[^"]*"?|'[^']*'?)/gy)) {
    const literal = literalAt(search, start + index + lead.length);
    if (!literal || /\w["']? ?[:=] ?$/.test(lead.replace(/default ?[=:]|value ?=/, "")) || match.endsWith("["))
      continue;
    const value = search.textOf(literal);
    const isFallback =
      /(?:\|\||\?\?|\bor|\?:|\bdefault ?[=:(]) ?$/.test(lead) ||
      (/^, ?$/.test(lead) && /env/i.test(expression.slice(0, index)));
    const isWrapped = /(?:Secret\w*|Some|String(?:::from)?|from)\($/.test(lead);
    const least = (isFallback || isWrapped) && isChosen(label) ? LOOK.word : LOOK.password;
    const look = lookOf(value);
    if (look >= (isFallback || isWrapped ? least : LOOK.random) && !isNameOfCredential(value) && /^\S+$/.test(value))
      search.offer(label, literal, "quoted");
  }
}

function readList(search: LabelSearch, label: Label, open: number): number {
  let at = open + 1;
  for (let count = 0; count < MAX_ITEMS; count++) {
    at += search.matchAt(ITEM_GAP, at)?.[0].length ?? 0;
    const literal = literalAt(search, at);
    const length = literal ? literal.after - at : (search.matchAt(BARE_ITEM, at)?.[0].length ?? 0);
    if (length === 0 || search.text[at + length] === ":") break;
    const isAlone = count === 0 && search.text[at + length] === "]";
    if (literal) search.offer(label, literal, "quoted");
    else search.offer(label, { start: at, end: at + length }, isAlone || isChosen(label) ? "setting" : "passing");
    at += length;
  }
  return open + 1;
}

/** Every line of a YAML block scalar. Gives where the block ends. */
function readBlock(search: LabelSearch, label: Label, line: Line): number {
  let end = line.end;
  for (const inner of linesUnder(search.text, line)) {
    end = inner.end;
    const span = { start: inner.content, end };
    if (label.role.accepts) search.offer(label, span, "field");
    else if (!isPlaceholder(search.textOf(span))) search.report(label.kind, span);
  }
  return end;
}

function readHeredoc(search: LabelSearch, label: Label, first: Line, mark: string): number {
  let end = first.end;
  for (let line = lineAfter(search.text, first); line; line = lineAfter(search.text, line)) {
    if (search.text.startsWith(mark, line.content)) break;
    end = line.end;
    search.offer(label, { start: line.content, end }, "field");
  }
  return end;
}

/** What is indented under a label: a list, a mapping, or the value alone. Gives where it ends. */
export function readNested(search: LabelSearch, label: Label, parent: Line, isDeclared = false): number {
  let done = parent.end;
  for (const line of linesUnder(search.text, parent)) {
    if (line.content < done) continue;
    const member = search.matchAt(MEMBER, line.content);
    if (!member && !line.isItem && line.start > parent.next && !isDeclared) break;
    if (!member) {
      const span = literalAt(search, line.content) ?? {
        start: line.content,
        end: search.indexOf(LINE_END, line.content),
      };
      search.offer(label, span, span.start > line.content ? "quoted" : "setting");
      continue;
    }
    const key = search.keys.read(member[2]);
    const role = isDeclared ? label.role : memberRole(label.role, key);
    const inner = role === key.role ? undefined : search.label(member[2], line.content, key, role);
    const start = line.content + member[0].length;
    if (!inner) done = Math.max(line.end, ...[...linesUnder(search.text, line)].slice(-1).map(({ end }) => end));
    else if (start < line.end)
      done = readValue(search, { label: { ...inner, key: label.key }, separator: ": ", start }, isDeclared);
  }
  return done;
}

/** A value that starts on the line after its label. */
function readBelow(search: LabelSearch, { label, start }: Assignment, indicator: string): number {
  const line = lineStartingAt(search.text, label.start);
  if (line && /^[|>]/.test(indicator)) return readBlock(search, label, line);
  const lineEnd = start + indicator.length;
  const next = lineEnd + (search.matchAt(/\s{0,80}/y, lineEnd)?.[0].length ?? 0);
  const literal = literalAt(search, next);
  if (literal && search.text[literal.after] !== ":" && literal.start - next < 3) {
    if (line || /[=(\\]/.test(search.before(lineEnd, indicator.length + 3))) search.offer(label, literal, "quoted");
    return start;
  }
  const [first] = line ? linesUnder(search.text, line) : [];
  if (line && first && !search.isInCode(label.start)) {
    readNested(search, label, line);
    return start;
  }
  // A prompt or a form, with the answer alone on the next line.
  const word = { start: next, end: search.indexOf(SPACE, next) };
  if (
    word.end === search.indexOf(LINE_END, next) &&
    !/[:=]$|^[\w.-]+[:=]./.test(search.textOf(word)) &&
    !search.isInCode(next)
  )
    search.offer(label, word, "passing");
  return start;
}

/** The credentials of `Authorization` and `Cookie`, with their scheme. */
function readHeader(search: LabelSearch, { label, start }: Assignment): number | undefined {
  const scheme = search.matchAt(SCHEME, start)?.[0];
  if (scheme) {
    const token = trimmed(search, wordAt(search, start + scheme.length));
    const value = search.textOf(token);
    const isNamed = isExpression(value) || /^(?:token|auth\w*|header|scheme|credentials?|[A-Z_]+)$|^[{<$[]/.test(value);
    return !isNamed && search.offer(label, { start, end: token.end }, "field") ? token.end : start;
  }
  const parameters = search.matchAt(PARAMETERS, start)?.[0];
  if (!parameters || /=(?:\$?\{|%s|$)/.test(parameters.slice(0, 80).replace(/==?$/, "x"))) return undefined;
  return search.offer(label, { start, end: start + parameters.length }, "field") ? start + parameters.length : start;
}

/** A value of several words, where the label starts its line. */
function restOfLine(search: LabelSearch, { label, separator, start }: Assignment, word: Span): Span | undefined {
  const rest = search.textOf({ start, end: search.indexOf(LINE_END, start) });
  const length = rest.search(FIELD_END);
  const value = (length < 0 ? rest : rest.slice(0, length)).trimEnd();
  if (start + value.length <= word.end || rest.length > MAX_EXPRESSION_CHARS) return undefined;
  if (label.kind !== "secret") return trimmed(search, { start, end: start + value.length });
  const isSentence = isDescription(value) || /^\S+[,.;] | (?:[|&?+=→]|=>|\|\||&&|\?\?) /.test(value);
  const isComplete = lookOf(search.textOf(word)) >= (separator === "=" ? LOOK.password : LOOK.random);
  return isSentence || isComplete || !isChosen(label) ? undefined : { start, end: start + value.length };
}

/** Where a value without quotes ends, and how plainly it is a value. */
function bareValue(search: LabelSearch, assignment: Assignment): [Span, Place] {
  const { label, separator, start } = assignment;
  const { text } = search;
  if (separator.replace("]", "") === "=" && /(?:[?&]|&amp;)(?:[\w.-]+\[)?$/.test(search.before(label.start, 40)))
    return [{ start, end: search.indexOf(PARAMETER_END, start) }, "field"];
  const line = lineStartingAt(
    text,
    label.start - (/(?:export|set|ENV|ARG) $/.exec(search.before(label.start, 8))?.[0].length ?? 0),
  );
  let word = wordAt(search, start);
  // Alone on its line, a setting's value is all that follows, whatever characters it has.
  const wholeEnd = search.indexOf(SPACE, start);
  const isWholeLine =
    label.kind === "secret" && line !== undefined && wholeEnd >= Math.min(line.end, search.indexOf(LINE_END, start));
  if (isWholeLine && !/[;&,][\w ]+=.|[,;"']$|\\[rn].*[:=]|\\n$|<\//.test(search.textOf({ start, end: wholeEnd })))
    word = { start, end: wholeEnd };
  else word = trimmed(search, word);
  const isTight = separator === "=";
  const isListed = /^[,)]|^ ?[;}]/.test(text.slice(word.end, word.end + 2));
  const isEnvironment = isTight && /^[A-Z][A-Z\d_]*$/.test(label.text) && !(isListed && search.isInCode(start));
  if (line && (label.kind === "secret" || SPACED_KINDS.includes(label.kind)) && !isExpression(search.textOf(word))) {
    const rest = restOfLine(search, assignment, word);
    if (rest) return [rest, "setting"];
  }
  if (label.kind !== "secret") {
    const words = search.matchAt(label.kind === "name" ? CAPITALIZED_WORDS : GROUPED_DIGITS, start)?.[0] ?? "";
    if (start + words.length > word.end) word = { start, end: start + words.length };
  }
  if (isEnvironment && !isExpression(search.textOf(word)) && !/^\$[a-z_]+$/i.test(search.textOf(word)))
    return [word, "field"];
  if (isTight)
    return [
      word,
      /\(\s*(?:[\w.]+(?:=[^\s,]+)?, ?)*$/.test(search.before(label.start, 100)) && isListed ? "passing" : "setting",
    ];
  const endsLine = /^\.?[ \t]*(?:[\r\n]|$|#|\\n|["'](?!\w))/.test(text.slice(word.end, word.end + 12));
  const endsClause =
    isChosen(label) && separator.includes(":") && /^(?:[,;.] | \()/.test(text.slice(word.end, word.end + 2));
  const isInBraces = /\{[^}\n]*$/.test(search.before(label.start, 100));
  const isSetting =
    (endsLine && (line !== undefined || isChosen(label) || label.kind !== "secret")) || (endsClause && !isInBraces);
  return [word, isSetting ? "setting" : "passing"];
}

function readScalar(search: LabelSearch, assignment: Assignment, isDeclared: boolean): number {
  const { label, separator, start } = assignment;
  const literal = literalAt(search, start);
  if (literal) {
    // In `log("password:", password)` the quote closes a string.
    const isCloser = !/^["'`]/.test(separator) && enclosingQuote(search, label.start) === search.text[start];
    if (isCloser && /^(?:[\s,;)\]}+.%]|$)/.test(search.text.slice(start + 1, start + 2))) return start;
    return search.offer(label, literal, isDeclared ? "field" : "quoted") || isPlaceholder(search.textOf(literal))
      ? literal.after
      : start;
  }
  // Escaped quotes are read once the text has been unescaped. A comparison's other side is no value unless quoted.
  if (search.matchAt(IS_ESCAPED_QUOTE, start) || /[=!]=/.test(separator)) return start;
  if (HEADER.test(label.key.name) || search.matchAt(SCHEME, start)) {
    const end = readHeader(search, assignment);
    if (end !== undefined) return end;
  }
  const braced = separator === "=" ? search.matchAt(/\{((?:[^{}\n]|\}\}){1,200})\}(?=;)/y, start) : null;
  if (braced && search.offer(label, { start: start + 1, end: start + 1 + braced[1].length }, "passing"))
    return start + braced[0].length;
  const number = separator[0] === '"' ? search.matchAt(/-?\d+(?= ?[,}\r\n])/y, start) : null;
  const [span, place] = number
    ? [{ start, end: start + number[0].length }, "field" as const]
    : bareValue(search, assignment);
  if (search.matchAt(/\$\{[\w.]{1,80}:[-=]/y, start) && search.label(search.textOf(span).slice(2).split(":")[0], 0))
    return start;
  const isObject = search.text[start] === "{" && /^.(?:$|["'.]|\w+(?:[:,]|$))/.test(search.textOf(span));
  if (!isObject && search.offer(label, span, isDeclared ? "field" : place)) return span.end;
  const first = trimmed(search, wordAt(search, start));
  if (!isObject && first.end < span.end && search.offer(label, first, "passing")) return first.end;
  if (!isObject) readFallbacks(search, label, start);
  return search.matchAt(CHANGE, first.end) ? first.end : start;
}

/**
 * Reads what is assigned to a label, in any syntax, and gives the position from which to look for more labels.
 * @param isDeclared Whether the text has said that the value is secret, so that it needn't look the part.
 */
export function readValue(search: LabelSearch, assignment: Assignment, isDeclared = false): number {
  let { separator, start } = assignment;
  const { label } = assignment;
  if (separator.includes(":")) {
    const annotation = search.matchAt(ANNOTATION, start);
    if (annotation) separator = " = ";
    start += (annotation ?? search.matchAt(PROPERTIES, start))?.[0].length ?? 0;
  }
  const indicator = search.matchAt(BLOCK_START, start)?.[0];
  if (indicator !== undefined && !indicator.startsWith("#"))
    return separator === "=" && indicator.trim() === ""
      ? start
      : readBelow(search, { label, separator, start }, indicator);
  const heredoc = search.matchAt(HEREDOC, start);
  const line = heredoc && lineStartingAt(search.text, label.start);
  if (heredoc && line) return readHeredoc(search, label, line, heredoc[1]);
  if (
    search.matchAt(/\[(?:\s|[^\n]{0,2000}?\](?![\w!@#$%^&*]))/y, start) &&
    !search.matchAt(/\[(?:REDACTED|FILTERED|HIDDEN|MASKED)\]/iy, start)
  )
    return readList(search, label, start);
  const end = readScalar(search, { label, separator, start }, isDeclared);
  const change = end > start ? search.matchAt(CHANGE, end) : null;
  if (!change) return end;
  const after = end + change[0].length;
  if (!change[0].includes("to") || literalAt(search, after))
    return readScalar(search, { label, separator: "=", start: after }, isDeclared);
  search.offer(label, trimmed(search, wordAt(search, after)), "passing");
  return end;
}
