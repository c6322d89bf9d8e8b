/**
 * Tells where a phrase may start. A window of four characters moves over a text, and a filter says which lists have a
 * phrase that starts with those. All lists are in one filter, so the kinds that search a text share one pass over it.
 */

import { codeAt } from "../value/code-at.ts";
import { foldedAt } from "./letters.ts";

export const WINDOW = 4;
const FILTER_BITS = 16;
/** V8 compiles a function that is called often better than a loop that runs for long. */
const STRETCH_CHARS = 1024;
const LIST_BITS = 8;
/** The lists that search only pieces of a text have this bit in common, so that they add nothing to a shared scan. */
export const PIECE_BIT = 1 << (LIST_BITS - 1);
const SHARED_BITS = PIECE_BIT - 1;
/** Between two Latin letters, a place is surely inside a word. */
const IS_LETTER = new Uint8Array(256).fill(1, 0x61, 0x7b);

/** The low byte has the lists whose phrase may start a word, and the high byte those whose phrase may end a compound. */
const filter = new Uint16Array(1 << FILTER_BITS);
/**
 * The same by the first two bytes. The low half is for phrases that are shorter than a window. The high half is for the
 * others, and takes back most of what `filter` says by chance.
 */
const pairFilter = new Int32Array(1 << 16);
/** Two bits for each slot of `filter`, for whether either byte has a list. They stay in the processor's cache. */
const filledSlots = new Int32Array(1 << (FILTER_BITS - 4));
/** For each UTF-16 unit that has been met, its byte in a window. */
const BYTES = new Uint8Array(0x10000);
let listCount = 0;
let last: { text: string; starts: Starts } | undefined;

/** Pairs of a place and the bits of the lists whose phrases may start there, in the order of the text. */
export type Starts = readonly number[];

function learnByte(text: string, at: number): number {
  const code = foldedAt(text, at);
  const byte = code > 0 && code < 128 ? code : 128 | (code & 127);
  BYTES[codeAt(text, at)] = byte;
  return byte;
}

const byteAt = (text: string, at: number): number =>
  at < text.length ? BYTES[codeAt(text, at)] || learnByte(text, at) : 0;

export function windowAt(text: string, at: number): number {
  return (byteAt(text, at) << 24) | (byteAt(text, at + 1) << 16) | (byteAt(text, at + 2) << 8) | byteAt(text, at + 3);
}

const slotOf = (window: number): number => Math.imul(window, 0x9e3779b1) >>> (32 - FILTER_BITS);

/** Further lists share a bit, which only costs them some needless looks. */
export const newSharedBit = (): number => 1 << (listCount++ % (LIST_BITS - 1));

export function addToFilter(phrase: string, listBit: number, mayEndCompound: boolean): void {
  const window = windowAt(phrase, 0);
  const bits = listBit | (mayEndCompound ? listBit << LIST_BITS : 0);
  const pair = window >>> 16;
  if (phrase.length >= WINDOW) {
    const slot = slotOf(window);
    filter[slot] |= bits;
    filledSlots[slot >>> 4] |= (mayEndCompound ? 3 : 1) << (2 * slot);
    pairFilter[pair] |= bits << 16;
  } else for (let second = 0; second < (phrase.length === 1 ? 256 : 1); second++) pairFilter[pair + second] |= bits;
  if (listBit !== PIECE_BIT) last = undefined;
}

/**
 * Adds the starts in a stretch, and gives where it stopped. That is earlier if it sees a character that hasn't been
 * met, since a call to learn it would halve the loop's speed.
 */
function addStarts(starts: number[], text: string, from: number, to: number, listBits: number): number {
  const { length } = text;
  let window = windowAt(text, from);
  let wasLetter = from > 0 ? IS_LETTER[byteAt(text, from - 1)] : 0;
  for (let at = from; at < to; at++) {
    const isLetter = IS_LETTER[window >>> 24];
    const ofPair = pairFilter[window >>> 16];
    const slot = slotOf(window);
    const isInside = wasLetter & isLetter;
    const isFilled = (filledSlots[slot >>> 4] >>> (2 * slot + isInside)) & 1;
    const likely = (((ofPair >>> 16) & -isFilled) | ofPair) >>> (isInside * LIST_BITS);
    if (likely & listBits) {
      const lists = ((((ofPair >>> 16) & filter[slot]) | ofPair) >>> (isInside * LIST_BITS)) & listBits;
      if (lists !== 0) starts.push(at, lists);
    }
    wasLetter = isLetter;
    window <<= 8;
    if (at + WINDOW >= length) continue;
    const byte = BYTES[codeAt(text, at + WINDOW)];
    if (byte === 0) return at + 1;
    window |= byte;
  }
  return to;
}

export function startsIn(text: string, listBits: number): Starts {
  const starts: number[] = [];
  const { length } = text;
  for (let at = 0; at < length;) at = addStarts(starts, text, at, Math.min(length, at + STRETCH_CHARS), listBits);
  return starts;
}

/** `startsIn` for a text that several lists search in turn. It is kept until `forgetSharedText`. */
export function sharedStartsIn(text: string): Starts {
  if (last?.text !== text) last = { text, starts: startsIn(text, SHARED_BITS) };
  return last.starts;
}

export function forgetSharedText(): void {
  last = undefined;
}
