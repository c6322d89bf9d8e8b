/** Cuts lines into the pieces that a template keeps or leaves open. No piece is a part of a word, a number or a pseudonym. */
import { CLOCK, DATE, HINT, PLACEHOLDER, TIME } from "./syntax.ts";

const WORD = String.raw`[\p{L}\p{M}\p{N}_]+`;
const HEX = String.raw`[a-fA-F\d]{1,8}(?![\p{L}\p{M}\p{N}_])`;
/** A reader looks for an id, an address or a version as a whole, so each is one piece. */
const ID = String.raw`(?:${HEX}(?::${HEX})+|${WORD})(?:(?:-|(?<=\d)\.(?=\d))${WORD})*`;
/** RFC 5321 §4.5.3.1.1 limits the part before the `@`, which keeps the search for one short. */
const MAIL_ADDRESS = String.raw`\w[\w.+-]{0,63}@${WORD}(?:[.-]${WORD})+`;
/** Restoring takes off a hint only where it follows its pseudonym, and decrypting needs all of a value. */
const OWN_HINT = String.raw`(?=\[)(?<=_\d+)${HINT}`;
const CIPHERTEXT = String.raw`(?<=ENCRYPTED)\|[\w|]+`;
const PIECE = new RegExp(`${PLACEHOLDER.source}|${MAIL_ADDRESS}|${ID}(?:${OWN_HINT}|${CIPHERTEXT})?| +|[^]`, "gu");

const DATE_WORD = "Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec";
const DATE_PART = String.raw`(?:\d{1,8}|${DATE_WORD})`;
const TIME_OF_DAY = new RegExp(String.raw`(?<![\d.]|(?<!\d{4}):)${CLOCK}(?![\d:])`);
const DATE_BEFORE = new RegExp(
  String.raw`(?<![\w.])(?:(?:(?:${DATE_WORD}),? +){1,2}\d\d?|${DATE_PART}(?:[-/.]${DATE_PART}){1,2}|\d{4}(?:\d{4})?)(?=[-T:_ ] ?$)`,
);
/** A line tells its time near its start. */
const MAX_TIME_OFFSET = 120;
const MAX_PIECES = 400;

/** Pieces are known by numbers. These three stand for no text of their own. */
export const [OPEN, DATE_PIECE, TIME_PIECE] = [0, 1, 2];

export interface Line {
  text: string;
  /** Its place in the block. */
  index: number;
  pieces: number[];
  date: string | undefined;
  time: string | undefined;
}

/** A guess that costs no call of the tokenizer. */
function estimateTokens(piece: string): number {
  if (piece === " ") return 0.1;
  if (piece.length === 1) return piece < "\x80" && !/\w/.test(piece) ? 0.6 : 1;
  let tokens = 0;
  for (const [run] of piece.matchAll(/\d+|[A-Z]?[a-z]+|[A-Z]+| +|./gs)) {
    if (run[0] === " " || run === "_") tokens += run.length > 1 ? 1 : 0.3;
    else tokens += Math.ceil(run.length / (run[0] <= "9" ? 3 : run[run.length - 1] <= "Z" ? 4 : 8));
  }
  return tokens;
}

/** The distinct pieces of one block. */
export class Pieces {
  readonly texts = ["", DATE, TIME];
  readonly prices = [0, 5, 1];
  /** Whether each holds a digit, and so is likely to vary. */
  readonly isNumeric = [false, false, false];
  private readonly numbers = new Map<string, number>();

  lineOf(text: string, index: number): Line {
    const clock = TIME_OF_DAY.exec(text.slice(0, MAX_TIME_OFFSET + 20));
    const pieces: number[] = [];
    if (!clock || clock.index > MAX_TIME_OFFSET)
      return { text, index, pieces: this.cut(text, pieces), date: undefined, time: undefined };
    const date = DATE_BEFORE.exec(text.slice(0, clock.index));
    if (date) this.cut(text.slice(0, date.index), pieces).push(DATE_PIECE);
    this.cut(text.slice(date ? date.index + date[0].length : 0, clock.index), pieces).push(TIME_PIECE);
    this.cut(text.slice(clock.index + clock[0].length), pieces);
    return { text, index, pieces, date: date?.[0], time: clock[0] };
  }

  /** Whether a template can hold a piece as it is. */
  canStay(piece: number): boolean {
    return piece <= TIME_PIECE || this.texts[piece].length === 1 || !PLACEHOLDER.test(this.texts[piece]);
  }

  textOf(pieces: readonly number[], line?: Line): string {
    let text = "";
    for (const piece of pieces) {
      if (line && piece <= TIME_PIECE) text += piece === DATE_PIECE ? line.date : line.time;
      else text += this.texts[piece];
    }
    return text;
  }

  priceOf(pieces: readonly number[]): number {
    let price = 0;
    for (const piece of pieces) price += this.prices[piece];
    return price;
  }

  /** The rest of a very long line is one piece. */
  private cut(text: string, pieces: number[]): number[] {
    PIECE.lastIndex = 0;
    for (let at = 0; at < text.length; at = PIECE.lastIndex) {
      const isRest = pieces.length >= MAX_PIECES && text[at] === " ";
      pieces.push(this.numberOf(isRest ? text.slice(at) : (PIECE.exec(text) as RegExpExecArray)[0]));
      if (isRest) break;
    }
    return pieces;
  }

  private numberOf(text: string): number {
    let piece = this.numbers.get(text);
    if (piece === undefined) {
      piece = this.texts.push(text) - 1;
      this.numbers.set(text, piece);
      this.prices.push(estimateTokens(text));
      this.isNumeric.push(/\d/.test(text));
    }
    return piece;
  }
}
