/**
 * A private key is its lines of base64, whatever stands around each. It starts at its first marker, or at a line that
 * is the start of a key's data, and ends at its last marker or where its lines stop. A last marker with no first one
 * takes the lines before it. So in `tail -2 server.key`, the marker gives away the line above.
 * In PuTTY's files, the headers `Private-Lines` and `Private-MAC` are the markers (PuTTY's manual, appendix C).
 */

import { eachLongWord, eachMatch, skip, tableOf } from "../../../text/patterns.ts";
import type { Span } from "../../../text/spans.ts";
import { BARRIER } from "../../../text/view.ts";
import { literalPattern } from "../../../value/literal-pattern.ts";
import type { Follower, Report } from "../kind.ts";

const PEM_MARKER = String.raw`-{4,5} ?(?:BEGIN|END) [A-Z\d ]{1,40}? ?-{4,5}`;
const PUTTY_MARKER = String.raw`Private-(?:Lines: \d{1,4}|(?:MAC|Hash): [\da-f]{40,64})`;
const WORD = String.raw`(?:(?<=\\[nrt])|(?<![\\\w+/]))[A-Za-z\d+/]{2,}=*`;
/** Its group tells a marker from a word. */
const TOKEN = new RegExp(`(${PEM_MARKER}|${PUTTY_MARKER})|${WORD}`, "g");
const OF_PRIVATE_KEY = /PRIVATE KEY|Private-(?:Lines|MAC|Hash): /;
const FIRST_MARKER = /^(?:-+ ?BEGIN|Private-Lines)/;
const BEFORE_LAST_MARKER = /^(?:\s|\\[nr]|["',+])*(?:-{4,5} ?END |Private-(?:MAC|Hash): )/;
const MAY_HAVE_KEY = /-{4} ?(?:BEGIN|END) |Private-|(?<![A-Za-z\d+/])[A-Za-z\d+/]{60}/;
/** In DER, a sequence that starts with version 0 or 1 (RFC 5208 §5, RFC 5915 §3, RFC 8017 §A.1.2); or OpenSSH's mark. */
const START_OF_DATA = /(?:^|(?<=^n|[\s_-]))(?:MII..[AQgw]IBA[A-P]|MI[GH].AgE[AB]|M[A-H].CAQ[A-H]|b3BlbnNzaC1rZXktdjE)/;
/** What may part two lines of one key in one text: line breaks, a program's quotes, and RFC 1421's headers. */
const BETWEEN_LINES = /^(?:[\s"'`+,]|\\[nrt/]?|\bb["']|[A-Z][\w-]{3,12}: [^\n\\]{1,100})*$/;
/** As base64 is, and a word is not. */
const MIXED = /[a-z].*[A-Z]|[A-Z].*[A-Z+/].*[a-z\d]|[A-Za-z]\d|\d[A-Za-z]/;
const FULL_LINE_CHARS = 60;
const MIN_LINE_CHARS = 16;
/** The shortest key that is all on one line is PuTTY's for Ed25519. */
const MIN_ONLY_LINE_CHARS = 48;
/** The most that a log may put between two lines, and what one of a record's strings counts for at least. */
const MAX_GAP_CHARS = 1000;
const STRING_CHARS = 20;
/** MIME's limit (RFC 2045 §6.8). PEM and OpenSSH stay below it. */
const MAX_LINE_CHARS = 76;
const MAX_HELD_LINES = 200;

const mayHaveMarker = (text: string): boolean => text.includes("----") || text.includes("Private-");

class KeyLines implements Follower {
  private isOpen = false;
  /** Since the last line or marker. */
  private gap = Number.POSITIVE_INFINITY;
  private followsFullLine = false;
  private hasLongLine = false;
  /** Lines that are a key's if a last marker follows, or a first marker that is one's if a line follows. */
  private held: (() => void)[] = [];

  get isIdle(): boolean {
    return this.gap > MAX_GAP_CHARS;
  }

  get awaitsRecord(): boolean {
    return !this.isIdle && (this.isOpen || (this.held.length > 0 && !this.hasLongLine));
  }

  /** A string of several lines is searched by itself. */
  wants(text: string): boolean {
    return text.length <= MAX_GAP_CHARS && this.mayGoOnIn(text) && text.lastIndexOf("\n", text.length - 2) < 0;
  }

  private mayGoOnIn(text: string): boolean {
    if (!this.isIdle) return true;
    if (text.length < FULL_LINE_CHARS) return text.length >= MIN_LINE_CHARS && mayHaveMarker(text);
    let hasLongWord = false;
    eachLongWord(text, FULL_LINE_CHARS, IN_BASE64, () => {
      hasLongWord = true;
    });
    return (hasLongWord || mayHaveMarker(text)) && MAY_HAVE_KEY.test(text);
  }

  read(text: string, report: Report): void {
    let last = 0;
    eachMatch(TOKEN, text, (token, end) => {
      const gap = this.gap + token.index - last;
      if (gap > MAX_GAP_CHARS || text.slice(last, token.index).includes(BARRIER)) this.close();
      const isNext = (): boolean =>
        gap <= 200 && this.gap <= STRING_CHARS && BETWEEN_LINES.test(text.slice(last, token.index));
      const hide = (): void => report(token.index, end);
      const isOfKey = token[1]
        ? this.readMarker(token[1], hide)
        : this.readWord(token[0], text.slice(end, end + 40), isNext, hide);
      if (isOfKey) [this.gap, last] = [0, end];
    });
    this.gap += text.length - last + STRING_CHARS;
  }

  private readMarker(marker: string, hide: () => void): boolean {
    const isPrivate = OF_PRIVATE_KEY.test(marker);
    const begins = FIRST_MARKER.test(marker);
    const hasLines = this.isOpen ? this.held.length === 0 : this.held.length > 0;
    if (isPrivate && !begins && hasLines) this.release(hide);
    this.close();
    this.isOpen = isPrivate && begins;
    if (this.isOpen) this.held.push(hide);
    return this.isOpen;
  }

  private readWord(word: string, after: string, isNext: () => boolean, hide: () => void): boolean {
    const isFull = word.length >= FULL_LINE_CHARS && /[a-z]/.test(word) && /[A-Z]/.test(word);
    const isStarted = this.isOpen || this.followsFullLine;
    if (!isFull && !(isStarted && this.isShortLine(word, after, isNext))) return false;
    if (!this.isOpen && START_OF_DATA.test(word)) [this.isOpen, this.held] = [true, []];
    this.followsFullLine = isFull || (this.followsFullLine && !word.endsWith("="));
    this.hasLongLine = word.length > MAX_LINE_CHARS;
    if (this.isOpen) this.release(hide);
    else if (this.held.push(hide) > MAX_HELD_LINES) this.held.shift();
    return true;
  }

  /** A key's last line is shorter, and so is one that was cut off. */
  private isShortLine(word: string, after: string, isNext: () => boolean): boolean {
    if (/^(?:[\w:(]|[.-]\w)/.test(after)) return false;
    const isMixed = MIXED.test(word) && !/^[\da-f]+$/.test(word);
    const isWholeBase64 =
      word.length % 4 === 0 && (word.endsWith("=") ? !/^["'][\w+/-]/.test(after) : word.length > 4 && isMixed);
    const isOnlyLine = this.isOpen && this.held.length > 0 && word.length >= MIN_ONLY_LINE_CHARS;
    if ((this.followsFullLine || isOnlyLine) && isWholeBase64) return true;
    const endsKey = BEFORE_LAST_MARKER.test(after);
    const isCutOff = isMixed && /^(?:\.{3}|…|["']|\\?\s*$)/.test(after);
    return ((isMixed && word.length >= MIN_LINE_CHARS) || endsKey || isCutOff) && isNext();
  }

  private release(last: () => void): void {
    for (const hide of this.held.splice(0)) hide();
    last();
  }

  private close(): void {
    if (this.held.length > 0) this.held = [];
    this.isOpen = this.followsFullLine = false;
  }
}

/** Between both markers, lines of one word each are a key's, however they look. */
const WHOLE_KEY =
  /-{4,5} ?BEGIN [A-Z\d ]{0,24}PRIVATE KEY[A-Z ]{0,7}-{4,5}(?:\r?\n *(?:(?:Proc-Type|DEK-Info): )?(?:[^\s"']{1,200})?){1,400}?\r?\n[ \t]*-{4,5} ?END [A-Z\d ]{1,40}-{4,5}/g;

const IN_BASE64 = tableOf(/[\w+/-]/);
const MIN_ENCODED_CHARS = 40;
/** A run of base64, which may be wrapped. */
const BASE64 =
  /[\w+/-]+(?:\r?\n *[\w+/-]{60,})*(?:\r?\n *(?:[\w+/-]{4})*(?:[\w+/-]{2,3}(?==)|[\w+/-]{4}(?=\r?\n|$)))?=*/y;

/** What base64 makes of a text at each of its three alignments, less the characters that depend on its neighbours. */
const encodingsOf = (text: string): string[] =>
  [0, 1, 2].map((shift) => btoa(text.slice(shift, shift + 3 * Math.floor((text.length - shift) / 3))));

/** A Kubernetes Secret may hold a file that holds a key in base64 itself. */
const ENCODED_MARKER = new RegExp(
  ["PRIVATE KEY-----", "Private-Lines: "]
    .flatMap(encodingsOf)
    .flatMap((once) => [once, ...encodingsOf(once)])
    .map(literalPattern)
    .join("|"),
);

export function findPrivateKeys(text: string, report: Report): void {
  let mayHaveKey = OF_PRIVATE_KEY.test(text);
  let done = 0;
  eachLongWord(text, MIN_ENCODED_CHARS, IN_BASE64, (start) => {
    if (start < done) return;
    done = skip(BASE64, text, start);
    const run = text.slice(start, done);
    if (ENCODED_MARKER.test(run.replace(/\s/g, ""))) report(start, done);
    mayHaveKey ||= START_OF_DATA.test(run);
  });
  if (!mayHaveKey) return;
  eachMatch(WHOLE_KEY, text, ({ index }, end) => report(index, end));
  const lines: Span[] = [];
  new KeyLines().read(text, (start, end) => {
    const last = lines.at(-1);
    if (last && BETWEEN_LINES.test(text.slice(last.end, start))) last.end = end;
    else lines.push({ start, end });
  });
  for (const { start, end } of lines) report(start, end);
}

/** Follows a key that has a string for each line: in a list, or in the records of a log. */
export const followPrivateKeys = (): Follower => new KeyLines();
