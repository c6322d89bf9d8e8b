import { eachMatch } from "./patterns.ts";
import type { Span } from "./spans.ts";

type Range = [start: number, end: number];

/**
 * A text as its reader sees it, with a map back to the source. Each replacement is recorded with its place in both
 * texts, and the characters between two replacements correspond one to one. In `<b>ann&#64;x.org</b>` the view is
 * `ann@x.org`, and a finding of all of it maps to what stands between the tags.
 */
export class View {
  readonly text: string;
  /** The spans of the source that were left out but may hold data: tags with attributes, and links' targets. */
  readonly omitted: Range[] = [];
  private readonly starts = [0];
  private readonly ends = [0];
  private readonly sourceStarts = [0];
  private readonly sourceEnds = [0];

  constructor(source: string, pattern: RegExp, replace: (piece: string, at: number, source: string) => string) {
    let text = "";
    let done = 0;
    eachMatch(pattern, source, ({ 0: piece, index }, end) => {
      const replacement = replace(piece, index, source);
      if (replacement === piece) return;
      text += source.slice(done, index) + replacement;
      done = end;
      if (piece.length === 1 && replacement.length === 1) return;
      this.starts.push(text.length - replacement.length);
      this.ends.push(text.length);
      this.sourceStarts.push(index);
      this.sourceEnds.push(end);
      if (piece.length > 12 && /[=/:]./.test(piece.slice(2))) this.omitted.push([index + 1, end - 1]);
    });
    this.text = text + source.slice(done);
  }

  /** The same finding in the source. What was left out just before or after it stays outside. */
  toSource<T extends Span>(finding: T): T {
    return { ...finding, start: this.sourceOf(finding.start)[0], end: this.sourceOf(finding.end - 1)[1] };
  }

  /** Where one character of the view came from. */
  private sourceOf(offset: number): Range {
    let low = 0;
    for (let high = this.starts.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle;
    }
    if (offset < this.ends[low]) return [this.sourceStarts[low], this.sourceEnds[low]];
    const start = this.sourceEnds[low] + offset - this.ends[low];
    return [start, start + 1];
  }
}

function changedView(
  source: string,
  pattern: RegExp,
  replace: ConstructorParameters<typeof View>[2],
): View | undefined {
  pattern.lastIndex = 0;
  if (!pattern.test(source)) return undefined;
  const view = new View(source, pattern, replace);
  return view.text === source ? undefined : view;
}

/** The escape character, and how logs and scripts write it. */
const ESC = String.raw`(?:\x1b|\\{1,4}(?:u001[bB]|x1[bB]|0?33|e)|\^\[|\u241b|#033)`;
/** ECMA-48 §5.4 and §8.3.89. Colour codes often lose their escape character on being pasted. */
const TERMINAL_CODE = String.raw`${ESC}(?:\[[\d;:?]{0,40}[A-Za-z]|\(B|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\))|\[\d\d?(?:;\d{1,3}){0,9}m(?!\])`;
const ATTRIBUTES = "(?: [^<>]{0,500})?/?>";
const INLINE_TAG = `</?(?:[abius]|em|strong|code|kbd|samp|tt|span|font|mark|small|sup|sub|wbr|ins|del|label)${ATTRIBUTES}`;
/** White space between a table's tags means nothing, and nor does a listing's margin. */
const TO_NEXT_TAG = String.raw`[ \t\r]{0,80}\n(?:[+>\d\s:.TZ→|-]{0,120}|[\w./-]{1,120}:\d{1,7}:\s{0,80})(?=<)|\s{1,200}`;
const BLOCK_TAG = `</?(?:br|p|div|li|[uod]l|h[1-6]|pre)${ATTRIBUTES}|</?(?:table|thead|tbody|t[rdh]|d[td])${ATTRIBUTES}(?:${TO_NEXT_TAG})?`;
const CDATA = String.raw`<!\[CDATA\[|\]\]>(?=\s{0,40}<)`;
const EMPHASIZED = String.raw`[^\s*](?:[^*\n]{0,300}[^\s*])?`;
const NO_WORD = String.raw`(?:^|[^\w*]|[\d[]m)`;
const STARS = String.raw`\*(?<=${NO_WORD}\*)\*{0,2}(?=${EMPHASIZED}\*{1,3}(?![\w*]))|\*{1,3}(?![\w*])(?<=${NO_WORD}\*{1,3}${EMPHASIZED}\*{1,3})`;
/** Underscores belong to names too, so only those that close a label count. */
const UNDERSCORES = "_(?<=[A-Za-z]:_)_?(?= )";
const INVISIBLE = String.raw`[\xad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]`;
const SPACE = String.raw`[\xa0\u2000-\u200a\u202f\u205f\u3000]`;
/** A long dash also parts words, and is a hyphen only between digits. */
const HYPHEN = String.raw`[\u2010-\u2012\u2212\ufe63]|[\u2013-\u2015\u30fc](?<=\p{Nd}.)(?=\p{Nd})`;
const OTHER_FORM = String.raw`[\uff01-\uff5e]|[^\P{Nd}0-9]`;
const MARKUP = new RegExp(
  [TERMINAL_CODE, INLINE_TAG, BLOCK_TAG, CDATA, STARS, UNDERSCORES, INVISIBLE, SPACE, HYPHEN, OTHER_FORM].join("|"),
  "gu",
);
/** Each piece of markup has one of these. Latin letters and typographic quotes are none. */
const MAY_BE_MARKUP = /[<[\]*_\xa0\xad\u0660-\u2017\u2027-\uffff]|\(B/;
const IS_INLINE_TAG = new RegExp(`^${INLINE_TAG}`);
const IS_INVISIBLE = new RegExp(INVISIBLE);
const FULL_WIDTH_OFFSET = 0xfee0;

/** An HTML table reads as one in Markdown, and a definition list as labels and values. */
const TAG_TEXT: Record<string, string> = {
  td: "|",
  th: "|",
  "/td": " ",
  "/th": " ",
  tr: "\n",
  "/tr": "|\n",
  thead: "",
  "/thead": "",
  tbody: "",
  "/dt": ":",
  dd: " ",
};

function textOfTag(tag: string, at: number, source: string): string {
  const name = /^<(\/?\w+)/.exec(tag)?.[1];
  if (name === undefined || (name === "/dt" && source[at - 1] === ":")) return "";
  if (name === "/tr" && source.startsWith("<tr", at + tag.length)) return "|";
  if (!IS_INLINE_TAG.test(tag)) return TAG_TEXT[name] ?? "\n";
  // Two elements side by side are two words.
  const end = at + tag.length;
  const isBetweenWords = /\w/.test(source.charAt(at - 1)) && /^<\w[^<>]*>[\w+(]/.test(source.slice(end, end + 200));
  return name[0] === "/" && isBetweenWords ? " " : "";
}

/** Unicode gives each script's digits in order from zero, and some scripts follow one another with no gap. */
function valueOfDigit(digit: string): number {
  const code = digit.codePointAt(0) as number;
  let count = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - count - 1))) count++;
  return count % 10;
}

function plainFormOf(piece: string, at: number, source: string): string {
  const code = piece.charCodeAt(0);
  if (piece[0] === "<") return textOfTag(piece, at, source);
  if (code < 128 || code === 0x241b || IS_INVISIBLE.test(piece)) return "";
  if (code >= 0xff01 && code <= 0xff5e) return String.fromCharCode(code - FULL_WIDTH_OFFSET);
  if (/\p{Nd}/u.test(piece)) return String(valueOfDigit(piece));
  return /\s/.test(piece) ? " " : "-";
}

/**
 * A text without its colour codes, HTML formatting and Markdown emphasis, and with look-alike characters as ASCII.
 * Gives `undefined` if it has none of these.
 */
export function normalizedView(text: string): View | undefined {
  return MAY_BE_MARKUP.test(text) ? changedView(text, MARKUP, plainFormOf) : undefined;
}

const JSON_ESCAPE = String.raw`\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})`;
/** Those of Python, shells and Markdown. */
const OTHER_ESCAPE = String.raw`\\(?:x[\dA-Fa-f]{2}|['_*@.-])`;
/** One character of UTF-8. */
const PERCENT_ESCAPE = "%[0-7][\\dA-Fa-f]|%[C-Fc-f][\\dA-Fa-f](?:%[89ABab][\\dA-Fa-f]){1,3}";
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: " ",
  commat: "@",
  ndash: "–",
};
const ENTITY = String.raw`&(?:${Object.keys(ENTITIES).join("|")}|#\d{1,6}|#[xX][\dA-Fa-f]{1,5});`;
const JSON_ESCAPES = new RegExp(JSON_ESCAPE, "g");
const ALL_ESCAPES = new RegExp([JSON_ESCAPE, OTHER_ESCAPE, PERCENT_ESCAPE, ENTITY].join("|"), "g");
const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function characterOf(sequence: string): string {
  if (sequence[0] === "\\") {
    if (sequence.length > 2) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
    return CONTROLS[sequence[1]] ?? sequence[1];
  }
  if (sequence[0] === "&") {
    const name = sequence.slice(1, -1);
    return name[0] === "#" ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : ENTITIES[name];
  }
  try {
    return decodeURIComponent(sequence);
  } catch {
    return sequence;
  }
}

/** A text with one layer of backslash escapes, percent-encoding and entities read, or `undefined` if it has none. */
export function unescapedView(text: string): View | undefined {
  return changedView(text, ALL_ESCAPES, characterOf);
}

/** What stands between the quotes of a JSON string, as its value. */
export function jsonStringView(literal: string): View {
  return new View(literal, JSON_ESCAPES, characterOf);
}
