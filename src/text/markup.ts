import { isAscii } from "./letters.ts";
import { fitsAt } from "./patterns.ts";
import { replacedView, type View } from "./view.ts";

/** The escape character, and how logs and scripts write it. */
const ESC = String.raw`(?:\x1b|\\{1,4}(?:u001[bB]|x1[bB]|0?33|e)|\^\[|\u241b|#033)`;
/** ECMA-48 §5.4 and §8.3.89. Colour codes often lose their escape character on being pasted. */
const TERMINAL_CODE = String.raw`${ESC}(?:\[[\d;:?]{0,40}[A-Za-z]|\(B|\][^\x07\x1b\n]{0,2000}(?:\x07|\x1b\\))|\[\d\d?(?:;\d{1,3}){0,9}m(?!\])`;
const ATTRIBUTES = "(?: [^<>]{0,500})?/?>";
const INLINE_TAG = `</?(?:[abius]|em|strong|code|kbd|samp|tt|span|font|mark|small|sup|sub|wbr|ins|del|label)${ATTRIBUTES}`;
/** White space after a table's tags means nothing. */
const BLOCK_TAG = `</?(?:br|p|div|li|[uod]l|h[1-6]|pre)${ATTRIBUTES}|</?(?:table|thead|tbody|t[rdh]|d[td])${ATTRIBUTES}\\s{0,200}`;
const CDATA = String.raw`<!\[CDATA\[|\]\]>(?=\s{0,40}<)`;
const EMPHASIZED = String.raw`[^\s*](?:[^*\n]{0,300}[^\s*])?`;
const NO_WORD = String.raw`(?:^|[^\w*]|[\d[]m)`;
const STARS = String.raw`\*(?<=${NO_WORD}\*)\*{0,2}(?=${EMPHASIZED}\*{1,3}(?![\w*]))|\*{1,3}(?![\w*])(?<=${NO_WORD}\*{1,3}${EMPHASIZED}\*{1,3})`;
const STRUCK = String.raw`[^\s~](?:[^~\n]{0,300}[^\s~])?`;
const TILDES = `~~(?:(?=${STRUCK}~~)|(?<=~~${STRUCK}~~))`;
/** Underscores belong to names too, so only those that close a label count. */
const UNDERSCORES = "_(?<=[A-Za-z]:_)_?(?= )";
const INVISIBLE = String.raw`[\xad\u061c\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]`;
const SPACE = String.raw`[\xa0\u2000-\u200a\u202f\u205f\u3000]`;
/** A long dash also parts words, and is a hyphen only between digits. */
const HYPHEN = String.raw`[\u2010-\u2012\u2212\ufe63]|[\u2013-\u2015\u30fc](?<=\p{Nd}.)(?=\p{Nd})`;
/** The commas and stops of Arabic and Hindi. */
const PUNCTUATION: Record<string, string> = { "،": ",", "؛": ";", "؟": "?", "।": "." };
const OTHER_FORM = String.raw`[\uff01-\uff5e${Object.keys(PUNCTUATION).join("")}]|[^\P{Nd}0-9]`;
/** A letter whose accents, or a Korean syllable whose sounds, are characters of their own. */
const DECOMPOSED = String.raw`[\u0300-\u036f\u3099\u309a\u1161-\u11c2]{1,8}`;
/** A few words in a script without capitals, which no program's syntax has. */
const CASELESS_LABEL = String.raw`\p{Lo}[\p{Lo}\p{Lm}\p{M} ]{0,30}`;
const DEVANAGARI = String.raw`[\u0900-\u0963]`;
/** What forms in such scripts have in place of a colon: `【姓名】王伟`, `[お名前] 山田`, `नाम - राहुल`. */
const LABEL_END = [
  `】(?<=(?<![:：] ?)【${CASELESS_LABEL}.)(?: ?[:：])?`,
  String.raw`[\]］](?<=(?:^|\n)[\[［]${CASELESS_LABEL}.)(?: ?[:：]|(?![(\[]| ?=))`,
  `:-(?<=${DEVANAGARI} ?..)`,
  String.raw`[-–—](?<=(?:^|\n)(?:${DEVANAGARI}{1,20} ){1,4}.)(?= )`,
].join("|");
/** Around anything but a label, the same brackets are quotes: `姓名：【王伟】`. */
const QUOTING_BRACKET = `【(?:(?<=[:：] ?.)|(?!${CASELESS_LABEL}】))|】`;
const IS_LABEL_END = new RegExp(LABEL_END, "uy");
const FORMATTING = [TERMINAL_CODE, INLINE_TAG, BLOCK_TAG, CDATA, STARS, TILDES, UNDERSCORES, INVISIBLE];
const PIECES = [...FORMATTING, LABEL_END, QUOTING_BRACKET, SPACE, HYPHEN, OTHER_FORM];
/** The look-ahead has all that a piece can start with, and spares other characters a try of each. */
const MARKUP = new RegExp(String.raw`(?=[\x1b#*:<[\\\]^_~\x80-\u{10ffff}-])(?:${PIECES.join("|")})`, "gu");
/** All that a text in ASCII can have. It takes a fifth of the time. */
const ASCII_MARKUP = new RegExp(FORMATTING.join("|"), "g");
const HAS_DECOMPOSED = new RegExp(DECOMPOSED);
const MARKUP_OR_DECOMPOSED = new RegExp(`${MARKUP.source}|\\p{L}${DECOMPOSED}`, "gu");
/** Each piece of markup has one of these. Latin letters and typographic quotes are none. */
const MAY_BE_MARKUP = /[\u0300-\u036f<[\]*_~\xa0\xad\u060c-\u2017\u2027-\uffff]|\(B/;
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

function plainPiece(piece: string, at: number, source: string): string {
  const code = piece.charCodeAt(0);
  if (piece[0] === "<") return textOfTag(piece, at, source);
  if (/^\p{L}/u.test(piece) && HAS_DECOMPOSED.test(piece)) return piece.normalize();
  if (fitsAt(IS_LABEL_END, source, at)) return ":";
  if (piece === "【" || piece === "】") return '"';
  if (code < 128 || code === 0x241b || IS_INVISIBLE.test(piece)) return "";
  if (code >= 0xff01 && code <= 0xff5e) return String.fromCharCode(code - FULL_WIDTH_OFFSET);
  if (/\p{Nd}/u.test(piece)) return String(valueOfDigit(piece));
  return PUNCTUATION[piece] ?? (/\s/.test(piece) ? " " : "-");
}

/**
 * A text without its colour codes, HTML formatting and Markdown emphasis, with look-alike characters as ASCII, with a
 * colon after each label, and with composed letters. Gives `undefined` if that changes nothing.
 */
export function normalizedView(text: string): View | undefined {
  if (!MAY_BE_MARKUP.test(text)) return undefined;
  if (isAscii(text)) return replacedView(text, ASCII_MARKUP, plainPiece);
  return replacedView(text, HAS_DECOMPOSED.test(text) ? MARKUP_OR_DECOMPOSED : MARKUP, plainPiece);
}
