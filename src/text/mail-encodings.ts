/** The encodings of mail, in a text that holds a mail's source: a saved message, a mailer's log, a quoted bounce. */
import { eachMatch, matchAt } from "./patterns.ts";
import type { Span } from "./spans.ts";
import { replacedView, type View } from "./view.ts";

/** RFC 2047 §2. The space between two of them is no part of the text (§6.2). */
const WORD = String.raw`=\?([\w.:-]{1,40})(?:\*[\w-]{1,20})?\?([bqBQ])\?([^?\r\n]{0,1000})\?=`;
const WORDS = new RegExp(WORD, "g");
const RUN_OF_WORDS = String.raw`${WORD}(?:\s{0,80}${WORD}){0,100}`;
/** RFC 2045 §6.7. A soft line break may fall between the bytes of one character. */
const SOFT_BREAK = String.raw`=[ \t]{0,8}\r?\n`;
const QUOTED_BYTES = String.raw`=[\dA-F]{2}(?:(?:${SOFT_BREAK})?=[89A-F][\dA-F]){0,1000}|${SOFT_BREAK}`;
const CHARSET = String.raw`charset=(?:3D)?"?[\w.:-]{1,40}`;
const IN_HEADERS = new RegExp(RUN_OF_WORDS, "g");
const ANYWHERE = new RegExp(`${RUN_OF_WORDS}|${CHARSET}|${QUOTED_BYTES}`, "g");

/** Its header or, since that may lie far back, a character of UTF-8 or a full line that ends in a soft break. */
const SIGN_OF_QUOTED =
  /: ?[qQ](?:uoted-[pP]rintable|UOTED-PRINTABLE)|=(?:[C-E][\dA-F]=[89AB][\dA-F]|\r?\n(?<= [^\n]{0,75}\n)(?<=\n[^\n]{73,77}\n))/;

const BASE64_HEADERS = /content-transfer-encoding:\s{0,20}base64[^\n]{0,80}\n(?:[ \t>]*[^\s>][^\n]{0,1000}\n){0,200}/gi;
const BASE64_LINE = /((?:[ \t>]{0,40}\r?\n){0,4}[ \t>]{0,40})([A-Za-z\d+/]+={0,2})[ \t]{0,8}(?:\r?\n|$)/y;
const PLAIN_WORD = /^[A-Za-z][a-z]*$/;
const MIN_FULL_LINE_CHARS = 40;
/** A stream is searched in windows, and one that lies so deep in a part no longer holds its headers. */
const HEADLESS_PART_CHARS = 768 * 1024;
const START_OF_HEADLESS_PART = /^(?:[^\n]{0,4000}\n){0,3}?(?=(?:[A-Za-z\d+/]{60,76}\r?\n){4})/;

const fromLatin1 = (binary: string): Uint8Array => Uint8Array.from(binary, (character) => character.charCodeAt(0));

function unquoted(text: string): string {
  const character = (_: string, hex?: string): string => (hex ? String.fromCharCode(Number.parseInt(hex, 16)) : "");
  return text.replace(/=(?:([\dA-F]{2})|[ \t]*\r?\n)/gi, character);
}

/** A part's label is often wrong or missing, so bytes that don't fit it are read as Windows-1252. */
function decoded(binary: string, charset: string): string {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(fromLatin1(binary));
  } catch {
    return new TextDecoder("windows-1252").decode(fromLatin1(binary));
  }
}

function bytesOfWord([, , encoding, data]: RegExpExecArray): string {
  if (encoding.toUpperCase() === "Q") return unquoted(data.replaceAll("_", " "));
  const digits = data.replace(/[^A-Za-z\d+/]/g, "");
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}

/** Some programs end a word in the middle of a character, so the bytes are joined first. */
function decodedWords(run: string): string {
  const words = [...run.matchAll(WORDS)];
  return decoded(words.map(bytesOfWord).join(""), words[0][1]);
}

/** A text with its encoded words and its quoted-printable decoded, or `undefined` if it has neither. */
export function decodedMailView(text: string): View | undefined {
  if (!text.includes("=")) return undefined;
  if (!SIGN_OF_QUOTED.test(text)) return text.includes("=?") ? replacedView(text, IN_HEADERS, decodedWords) : undefined;
  let charset = "utf-8";
  return replacedView(text, ANYWHERE, (piece) => {
    if (piece.startsWith("=?")) return decodedWords(piece);
    if (piece.startsWith("=")) return decoded(unquoted(piece), charset);
    charset = piece.replace(/^charset=(?:3D)?"?/, "").replace(/^us-ascii$/i, "utf-8");
    return piece;
  });
}

/** The lines of base64 from a place on, up to the first that isn't full. */
function linesAt(text: string, from: number): Span | undefined {
  let span: Span | undefined;
  for (let at = from, line = matchAt(BASE64_LINE, text, at); line; line = matchAt(BASE64_LINE, text, at)) {
    const [whole, margin, data] = line;
    const isFull = data.length >= MIN_FULL_LINE_CHARS;
    const isDetached = span === undefined || margin.includes("\n");
    if (!isFull && isDetached && PLAIN_WORD.test(data)) break;
    const start = at + margin.length;
    span = { start: span?.start ?? start, end: start + data.length };
    at += whole.length;
    if (!isFull) break;
  }
  return span;
}

/** The bodies of the parts in base64. They may be any file, so no search can clear them. */
export function base64Parts(text: string): Span[] {
  const parts: Span[] = [];
  if (/base64/i.test(text)) {
    eachMatch(BASE64_HEADERS, text, (_, end) => {
      const part = linesAt(text, end);
      if (part) parts.push(part);
    });
  }
  const start = text.length > HEADLESS_PART_CHARS ? START_OF_HEADLESS_PART.exec(text)?.[0].length : undefined;
  const headless = start === undefined ? undefined : linesAt(text, start);
  return headless && headless.end > HEADLESS_PART_CHARS ? [headless, ...parts] : parts;
}
