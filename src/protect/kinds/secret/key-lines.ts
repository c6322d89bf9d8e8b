/**
 * A private key is its lines of base64, whatever stands around each. It starts at its first marker, or at a line that
 * is the start of a key's data, and ends at its last marker or where its lines stop. A last marker with no first one
 * takes the lines before it. So in `tail -2 server.key`, the marker gives away the line above.
 * With no lines before it, it takes those after it, as in a log that has its newest record first.
 * In PuTTY's files, the headers `Private-Lines` and `Private-MAC` are the markers (PuTTY's manual, appendix C).
 */

import { lineBreaksIn } from "../../../text/line-breaks.ts";
import { eachLongWord, eachMatch, tableOf } from "../../../text/patterns.ts";
import { BARRIER } from "../../../text/view.ts";
import type { Follower, Report } from "../kind.ts";

const PEM_MARKER = String.raw`-{4,5} ?(?:BEGIN|END) [A-Z\d ]{1,40}? ?-{4,5}`;
const PUTTY_MARKER = String.raw`Private-(?:Lines: \d{1,4}|(?:MAC|Hash): [\da-f]{40,64})`;
const WORD = String.raw`(?:(?<=\\[nrt])|(?<![\\\w+/]))[A-Za-z\d+/]{2,}=*`;
/** Its group tells a marker from a word. */
const TOKEN = new RegExp(`(${PEM_MARKER}|${PUTTY_MARKER})|${WORD}`, "g");
export const OF_PRIVATE_KEY = /PRIVATE KEY|Private-(?:Lines|MAC|Hash): /;
const FIRST_MARKER = /^(?:-+ ?BEGIN|Private-Lines)/;
const BEFORE_LAST_MARKER = /^(?:\s|\\[nr]|["',+])*(?:-{4,5} ?END |Private-(?:MAC|Hash): )/;
const MAY_HAVE_KEY = /-{4} ?(?:BEGIN|END) |Private-|(?<![A-Za-z\d+/])[A-Za-z\d+/]{60}/;
/** In DER, a sequence that starts with version 0 or 1 (RFC 5208 §5, RFC 5915 §3, RFC 8017 §A.1.2); or OpenSSH's mark. */
export const START_OF_DATA =
  /(?:^|(?<=^n|[\s_-]))(?:MII..[AQgw]IBA[A-P]|MI[GH].AgE[AB]|M[A-H].CAQ[A-H]|b3BlbnNzaC1rZXktdjE)/;
/** What may part two lines of one key in one text: line breaks, a program's quotes, and RFC 1421's headers. */
export const BETWEEN_LINES = /^(?:[\s"'`+,]|\\[nrt/]?|\bb["']|[A-Z][\w-]{3,12}: [^\n\\]{1,100})*$/;
/** As base64 is, and a word is not. */
const MIXED = /[a-z].*[A-Z]|[A-Z].*[A-Z+/].*[a-z\d]|[A-Za-z]\d|\d[A-Za-z]/;
/** A name in a program, or a path. One in a thousand random lines of 16 characters is like that, and fewer longer ones. */
const WORDS = /^(?=.{16})\/?[A-Za-z][a-z]+(?:(?:[A-Z]|\/[A-Za-z])[a-z]+|\/v\d)+=?$/;
const WORD_GOES_ON = /^(?:[\w:(]|[.-]\w)/;
const CUT_OFF = /^(?:\.{3}|…|["']|\\?\s*$)/;
export const IN_BASE64 = tableOf(/[\w+/-]/);
const FULL_LINE_CHARS = 60;
const MIN_LINE_CHARS = 16;
const MIN_SURE_LINE_CHARS = 24;
/** The shortest key that is all on one line is PuTTY's for Ed25519. */
const MIN_ONLY_LINE_CHARS = 48;
/** The most that a log may put between two lines, and what one of a record's strings counts for at least. */
const MAX_GAP_CHARS = 1000;
const STRING_CHARS = 20;
/** However wide they are, so many lines or strings may part two lines of an open key. */
const MAX_BREAKS = 2;
/** In a column, these may be the items of a record's list, or other programs' records. */
const MAX_BREAKS_IN_COLUMN = 500;
/** MIME's limit (RFC 2045 §6.8). PEM and OpenSSH stay below it. */
const MAX_LINE_CHARS = 76;
const MAX_HELD_LINES = 200;

const mayHaveMarker = (text: string): boolean => text.includes("----") || text.includes("Private-");

/** Whether a text starts a key or ends one, but not both. */
const hasLoneMarker = (text: string): boolean =>
  text.includes("PRIVATE KEY") && /BEGIN [A-Z\d ]{0,24}PRIVATE/.test(text) !== /END [A-Z\d ]{0,24}PRIVATE/.test(text);

const isMixed = (word: string): boolean => MIXED.test(word) && !/^[\da-f]+$/.test(word);

/** @param after The text that follows the word. */
function isWholeBase64(word: string, after: string): boolean {
  if (word.length % 4 !== 0 || WORD_GOES_ON.test(after)) return false;
  return word.endsWith("=") ? !/^["'][\w+/-]/.test(after) : word.length > 4 && isMixed(word);
}

const mayBeFarLine = (word: string, isAlone: boolean): boolean =>
  word.length <= MAX_LINE_CHARS && (word.length >= MIN_LINE_CHARS || word.endsWith("=") || isAlone);

/** Follows a key through a text, or through strings: those of a whole document, or of one of its columns. */
export class KeyLines implements Follower {
  private isOpen = false;
  /** Whether a last marker has opened it. */
  private isReversed = false;
  /** The characters since the last line or marker, and the ends of lines and strings among them. */
  private gap = Number.POSITIVE_INFINITY;
  private breaks = 0;
  private followsFullLine = false;
  private hasLongLine = false;
  /** Lines that are a key's if a last marker follows, or a first marker that is one's if a line follows. */
  private held: (() => void)[] = [];

  constructor(private readonly isOfColumn = false) {}

  get isIdle(): boolean {
    return this.isOutOfReach(this.gap);
  }

  get awaitsRecord(): boolean {
    return !this.isIdle && (this.isOpen || (this.held.length > 0 && !this.hasLongLine));
  }

  /** A long string, or one of several lines, is searched by itself. It counts only where a key goes on beyond it. */
  wants(text: string): boolean {
    if (text.length <= MAX_GAP_CHARS && !this.mayGoOnIn(text)) return false;
    if (text.length <= MAX_GAP_CHARS && text.lastIndexOf("\n", text.length - 2) < 0) return true;
    return (this.isOfColumn && this.isOpen && !this.isIdle) || hasLoneMarker(text);
  }

  read(text: string, report: Report): void {
    let last = 0;
    let passed = 0;
    const whole = text.trim();
    eachMatch(TOKEN, text, (token, end) => {
      const gap = this.gap + token.index - last;
      this.pass(text.slice(passed, token.index));
      passed = end;
      if (this.isOutOfReach(gap)) this.close();
      const isAlone = token[0] === whole;
      // Far from the last line, and in another field, more words are like a line by chance.
      const isFar = this.isOpen && gap > MAX_GAP_CHARS;
      if (!token[1] && isFar && !mayBeFarLine(token[0], isAlone)) return;
      if ((isFar || this.isReversed || (!this.isOfColumn && this.gap > 0)) && WORDS.test(token[0])) return;
      const isNext = (): boolean =>
        gap <= 200 && this.gap <= STRING_CHARS && BETWEEN_LINES.test(text.slice(last, token.index));
      const hide = (): void => report(token.index, end);
      const isOfKey = token[1]
        ? this.readMarker(token[1], hide)
        : this.readWord(token[0], text.slice(end, end + 40), isAlone, isNext, hide);
      if (isOfKey) [this.gap, this.breaks, last] = [0, 0, end];
    });
    this.gap += text.length - last + STRING_CHARS;
    this.breaks += 1 + lineBreaksIn(text.slice(passed));
  }

  private isOutOfReach(gap: number): boolean {
    return gap > MAX_GAP_CHARS && (!this.isOpen || this.breaks > (this.isOfColumn ? MAX_BREAKS_IN_COLUMN : MAX_BREAKS));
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

  /** Takes what stands between two words. */
  private pass(between: string): void {
    if (between.includes(BARRIER)) this.close();
    this.breaks += lineBreaksIn(between);
  }

  private readMarker(marker: string, hide: () => void): boolean {
    const isPrivate = OF_PRIVATE_KEY.test(marker);
    const begins = FIRST_MARKER.test(marker);
    const hasLines = this.isOpen ? this.held.length === 0 : this.held.length > 0;
    const { isReversed } = this;
    const endsKey = isPrivate && hasLines && (isReversed || !begins);
    if (endsKey) this.release(hide);
    this.close();
    // Only one that ends a key in the usual order is sure to start none.
    this.isOpen = isPrivate && (isReversed || !endsKey);
    this.isReversed = this.isOpen && !begins;
    if (this.isOpen) this.held.push(endsKey ? () => {} : hide);
    return this.isOpen;
  }

  private readWord(word: string, after: string, isAlone: boolean, isNext: () => boolean, hide: () => void): boolean {
    const isFull = word.length >= FULL_LINE_CHARS && /[a-z]/.test(word) && /[A-Z]/.test(word);
    if (!isFull && this.isReversed && this.held.length > 0) return this.readReversed(word, after, isAlone, hide);
    const isStarted = this.isOpen || this.followsFullLine;
    if (!isFull && !(isStarted && this.isShortLine(word, after, isNext))) return false;
    if (!this.isOpen && START_OF_DATA.test(word)) [this.isOpen, this.held] = [true, []];
    this.followsFullLine = isFull || (this.followsFullLine && !word.endsWith("="));
    this.hasLongLine = word.length > MAX_LINE_CHARS;
    if (this.isOpen) this.release(hide);
    else if (this.held.push(hide) > MAX_HELD_LINES) this.held.shift();
    return true;
  }

  /** The short line comes first, and a stream can't wait for a full one. So it is held only if it is in doubt. */
  private readReversed(word: string, after: string, isAlone: boolean, hide: () => void): boolean {
    if (this.held.length > MAX_HELD_LINES || !isWholeBase64(word, after)) return false;
    const isSure = isAlone || word.length >= MIN_SURE_LINE_CHARS || (word.endsWith("=") && /[A-Z]/.test(word));
    if (isSure) this.release(hide);
    else this.held.push(hide);
    return isSure;
  }

  /** A key's last line is shorter, and so is one that was cut off. */
  private isShortLine(word: string, after: string, isNext: () => boolean): boolean {
    if (WORD_GOES_ON.test(after)) return false;
    const isOnlyLine = this.isOpen && this.held.length > 0 && word.length >= MIN_ONLY_LINE_CHARS;
    if ((this.followsFullLine || isOnlyLine) && isWholeBase64(word, after)) return true;
    // The next string of a document may be any short id.
    const isCutOff = (this.isOfColumn || this.gap === 0) && CUT_OFF.test(after);
    const isLikely = isMixed(word) && (word.length >= MIN_LINE_CHARS || isCutOff);
    return (isLikely || BEFORE_LAST_MARKER.test(after)) && isNext();
  }

  private release(last: () => void): void {
    for (const hide of this.held.splice(0)) hide();
    last();
  }

  private close(): void {
    if (this.held.length > 0) this.held = [];
    this.isOpen = this.isReversed = this.followsFullLine = false;
  }
}
