import type { Fitted } from "./marked.ts";

/** The document as it is chosen for some room, which is in estimated tokens. */
export interface Candidate extends Fitted {
  room: number;
  /** Measured. */
  tokens: number;
  /** With this many times the room, one more list would show all its rows. */
  shortfall: number;
}

/** Shares of the budget. */
const AIM = 0.98;
const FULL = 0.96;
const MIN_USE = 0.8;
/** A list that is this close to showing all its rows gets a try at it. */
const MAX_SHORTFALL = 1.3;
const MAX_TRIES = 12;
/** Each try costs as much as the last and gains less, so each lowers by this much the share that is enough. */
const FULL_STEP = 0.02;
const MAX_GROWTH = 4;
const NARROWER = [0.9, 0.8];

/** The room at which the budget should be reached, kept off the bounds so that each try narrows the range. */
function nextRoom(under: Candidate | undefined, over: Candidate | undefined, budget: number): number {
  const aim = AIM * budget;
  if (!over) return (under as Candidate).room * Math.min(MAX_GROWTH, aim / Math.max(1, (under as Candidate).tokens));
  const { room = 0, tokens = 0 } = under ?? {};
  const share = (aim - tokens) / (over.tokens - tokens);
  return room + Math.min(under ? 0.85 : 0.97, Math.max(0.15, share)) * (over.room - room);
}

/**
 * Finds the room whose choice fills the budget. More room mostly gives more tokens, so it guesses in proportion, and
 * narrows down between the best candidate that fits and the least that doesn't. If none fits, it gives the barest.
 * @param candidateFor The fields that all rows show are chosen for `widthShare` of the room.
 */
export function search(budget: number, candidateFor: (room: number, widthShare: number) => Candidate): Candidate {
  let under: Candidate | undefined;
  let over: Candidate | undefined;
  let fullest: Candidate | undefined;
  const tryRoom = (room: number, widthShare = 1): void => {
    const candidate = candidateFor(room, widthShare);
    if (candidate.tokens > budget) over = candidate;
    else under = candidate;
    if (candidate.tokens <= budget && candidate.tokens > (fullest?.tokens ?? -1)) fullest = candidate;
  };
  tryRoom(0.9 * budget);
  for (let tries = 1; tries < MAX_TRIES; tries++) {
    if ((under?.tokens ?? 0) >= Math.max(MIN_USE, FULL - (tries - 1) * FULL_STEP) * budget) break;
    if (over && over.room - (under?.room ?? 0) < 1) break;
    if (!under && tries === 2) {
      tryRoom(0);
      if (!under) return over as Candidate;
    }
    tryRoom(nextRoom(under, over, budget));
  }
  if (!under) tryRoom(0);
  if (!under || !fullest) return over as Candidate;
  if (under.shortfall <= MAX_SHORTFALL) {
    const before = under;
    tryRoom(under.room * under.shortfall * 1.01);
    // The rows only just fit now, so what the budget has left goes to their totals.
    if (under !== before && under.tokens < FULL * budget) tryRoom(nextRoom(under, undefined, budget));
  }
  // One more field in every row may be too much. Then the rows stay as wide as they are, and the rest gets the room.
  const widthRoom = under.room;
  for (let part = 1; over && under.tokens < MIN_USE * budget && widthRoom > 0 && part > 0.2; part /= 2) {
    const room = under.room + part * (FULL * budget - under.tokens);
    tryRoom(room, widthRoom / room);
  }
  // Where any more room jumps past the budget, narrower rows leave the rest a different share.
  for (const share of NARROWER) if (over && fullest.tokens < MIN_USE * budget) tryRoom(widthRoom * share, share);
  return under.tokens >= MIN_USE * budget ? under : fullest;
}
