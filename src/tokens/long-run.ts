import { piecesOf } from "./pieces.ts";

/** The inside of a gpt-tokenizer encoding, as far as a long run needs it. */
export interface Core {
  tokenSplitRegex: RegExp;
  /** Each token's text, or its bytes where they are not whole characters. */
  bytePairRankDecoder: readonly (string | readonly number[])[];
  countPiece(piece: string): number;
  /** Merges a text as one piece, and caches the result. */
  bytePairEncode(piece: string): number[];
}

const WINDOW_CHARACTERS = 2048;
/** The part of a window whose tokens are trusted. Those near its end may be different in the whole piece. */
const TRUSTED_SHARE = 7 / 8;

/** The core of an encoding, unless a release of the library has changed it. */
export function coreOf(api: object): Core | undefined {
  const core = (api as { bytePairEncodingCoreProcessor?: Partial<Core> }).bytePairEncodingCoreProcessor;
  const isKnown = core?.tokenSplitRegex && core.bytePairRankDecoder && core.countPiece && core.bytePairEncode;
  return isKnown ? (core as Core) : undefined;
}

const isContinuation = (byte: number): boolean => byte >> 6 === 0b10;

/** How many UTF-16 code units start in a token. */
function unitsOf(token: string | readonly number[]): number {
  if (typeof token === "string") return token.length;
  return token.reduce((units, byte) => units + (isContinuation(byte) ? 0 : byte >= 0xf0 ? 2 : 1), 0);
}

/**
 * Counts one piece in overlapping windows, or gives `undefined` if two of them disagree. A sequence of tokens is the
 * byte-pair encoding of its text exactly when each two neighbours are that of theirs, since the first merge across
 * a border would happen in the pair alone too. So windows that share a token join into the encoding of the whole.
 */
function countInWindows(piece: string, window: number, core: Core): number | undefined {
  let [start, total] = [0, 0];
  let shared: number | undefined;
  for (;;) {
    const tokens = core.bytePairEncode(piece.slice(start, start + window));
    if (shared !== undefined && tokens[0] !== shared) return undefined;
    if (start + window >= piece.length) return total + tokens.length;
    let [taken, length] = [0, 0];
    for (let index = 0, units = 0; index < tokens.length && units <= window * TRUSTED_SHARE; index++) {
      const token = core.bytePairRankDecoder[tokens[index]];
      if (typeof token === "string" || !isContinuation(token[0])) [taken, length] = [index, units];
      units += unitsOf(token);
    }
    if (taken === 0) return undefined;
    shared = tokens[taken];
    start += length;
    total += taken;
  }
}

function countLongPiece(piece: string, window: number, core: Core): number {
  return countInWindows(piece, window, core) ?? countLongPiece(piece, window * 4, core);
}

/**
 * The exact count of a text that may hold a very long run of one kind of character. The library merges such a run in
 * one heap, which takes seconds and many times its size for each megabyte.
 */
export function countLongRuns(text: string, core: Core): number {
  let total = 0;
  for (const piece of piecesOf(text, core.tokenSplitRegex)) {
    total += piece.length > WINDOW_CHARACTERS ? countLongPiece(piece, WINDOW_CHARACTERS, core) : core.countPiece(piece);
  }
  return total;
}
