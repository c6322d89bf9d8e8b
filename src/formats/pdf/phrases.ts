/** What PDF.js gives for a piece of text that is drawn in one go. */
export interface DrawnText {
  str: string;
  dir: string;
  transform: number[];
  width: number;
  height: number;
}

/** Words on one baseline with no wide gap between them. `left` and `right` run along the text, and `y` down across it. */
export interface Phrase {
  text: string;
  left: number;
  right: number;
  y: number;
  /** The font's size, which is the unit of every distance that is judged. */
  size: number;
  isRightToLeft: boolean;
  /** Whether it starts a cell, however close the text before it comes. */
  startsCell?: boolean;
}

const SPACE_GAP = 0.15;
/** A wider gap lies between two cells. */
const CELL_GAP = 0.8;
/** An accent overlaps its letter. Beyond this, one text is drawn over another. */
const MAX_OVERLAP = 0.9;
/** Raised and lowered letters stay on their line. */
const BASELINE_TOLERANCE = 0.5;
/** Bold is sometimes made by drawing the same text again, this close. */
const OVERPRINT_DISTANCE = 0.1;
/** A space between words is narrower. */
const NARROW_CELL_GAP = 0.4;
/** Text that is clipped at its cell's edge runs on under the next, farther than kerning moves a letter. */
const CLIPPED_OVERLAP = 0.25;
/** How many pieces away a row may be that shows where a column starts. */
const COLUMN_REACH = 40;
const ALIGNMENT_TOLERANCE = 0.02;
const ANGLE_STEP = Math.PI / 12;

export const shareBaseline = (a: Phrase, b: Phrase): boolean =>
  Math.abs(a.y - b.y) <= BASELINE_TOLERANCE * Math.max(a.size, b.size);

export const gapBetween = (a: Phrase, b: Phrase): number => Math.max(b.left - a.right, a.left - b.right) / a.size;

export function areNeighbours(a: Phrase, b: Phrase): boolean {
  const gap = gapBetween(a, b);
  return shareBaseline(a, b) && gap < CELL_GAP && gap > -MAX_OVERLAP && !b.startsCell;
}

/** Gives a function that tells whether a piece was drawn before, on the same spot. */
function overprintFinder(): (piece: Phrase) => boolean {
  const lastSpots = new Map<string, { left: number; y: number }>();
  return ({ text, left, y, size }) => {
    const last = lastSpots.get(text);
    lastSpots.set(text, { left, y });
    return last !== undefined && Math.hypot(left - last.left, y - last.y) < OVERPRINT_DISTANCE * size;
  };
}

/** Adds a neighbour to a phrase, on the side where it stands. */
export function extend(phrase: Phrase, next: Phrase, hasSpace = false): void {
  const space = hasSpace || gapBetween(phrase, next) > SPACE_GAP ? " " : "";
  phrase.isRightToLeft ||= next.isRightToLeft;
  const isOnTheRight = next.left + next.right >= phrase.left + phrase.right;
  const follows = phrase.isRightToLeft ? !isOnTheRight : next.left >= phrase.left;
  phrase.text = follows ? phrase.text + space + next.text : next.text + space + phrase.text;
  if (next.size > phrase.size) [phrase.y, phrase.size] = [next.y, next.size];
  phrase.left = Math.min(phrase.left, next.left);
  phrase.right = Math.max(phrase.right, next.right);
}

function angleOf({ transform: [a, b], dir }: DrawnText): number {
  return Math.atan2(b, a) - (dir === "ttb" ? Math.PI / 2 : 0);
}

function placed(drawn: DrawnText): Phrase {
  const [a, b, c, d, x, y] = drawn.transform;
  const isMirrored = a * d < b * c;
  const angle = angleOf(drawn);
  const left = x * Math.cos(angle) + y * Math.sin(angle);
  return {
    text: drawn.str.trim(),
    left,
    right: left + Math.abs(drawn.dir === "ttb" ? drawn.height : drawn.width),
    y: (x * Math.sin(angle) - y * Math.cos(angle)) * (isMirrored ? -1 : 1),
    size: Math.hypot(c, d) || 1,
    isRightToLeft: drawn.dir === "rtl",
  };
}

/** Marks the pieces that nearly touch the cell before them, and start just where a cell of a row nearby does. */
function markNarrowCells(pieces: Phrase[]): void {
  const gaps = pieces.map((piece, at) =>
    at > 0 && shareBaseline(pieces[at - 1], piece) ? gapBetween(pieces[at - 1], piece) : 0,
  );
  for (const [at, piece] of pieces.entries()) {
    const isApart = (gaps[at] >= NARROW_CELL_GAP && gaps[at] < CELL_GAP) || gaps[at] < -CLIPPED_OVERLAP;
    if (!isApart || piece.text.length < 3 || !/\p{L}{3}\W?$/u.test(pieces[at - 1].text.slice(-5))) continue;
    const from = Math.max(0, at - COLUMN_REACH);
    const startsAlike = (other: Phrase, offset: number): boolean =>
      gaps[from + offset] >= CELL_GAP && Math.abs(other.left - piece.left) < ALIGNMENT_TOLERANCE * piece.size;
    piece.startsCell = pieces.slice(from, at + COLUMN_REACH).some(startsAlike);
  }
}

/** @param afterSpace The pieces before which a space was drawn. */
function joined(pieces: Phrase[], afterSpace: Set<Phrase>): Phrase[] {
  markNarrowCells(pieces);
  const phrases: Phrase[] = [];
  for (const piece of pieces) {
    const last = phrases.at(-1);
    if (last && areNeighbours(last, piece)) extend(last, piece, afterSpace.has(piece));
    else phrases.push(piece);
  }
  return phrases;
}

/** A page's phrases in the order in which they are drawn: one list for each direction that text runs in. */
export function phrasesOf(page: readonly DrawnText[]): Phrase[][] {
  const directions = new Map<number, Phrase[]>();
  const afterSpace = new Set<Phrase>();
  const isOverprint = overprintFinder();
  let hasSpace = false;
  for (const drawn of page) {
    hasSpace ||= /^\s/.test(drawn.str);
    if (drawn.str.trim() === "") continue;
    const piece = placed(drawn);
    if (isOverprint(piece)) continue;
    const direction = (Math.round(angleOf(drawn) / ANGLE_STEP) + 48) % 24;
    directions.getOrInsertComputed(direction, () => []).push(piece);
    if (hasSpace) afterSpace.add(piece);
    hasSpace = /\s$/.test(drawn.str);
  }
  return [...directions.values()].map((pieces) => joined(pieces, afterSpace));
}
