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
const ANGLE_STEP = Math.PI / 12;

export const shareBaseline = (a: Phrase, b: Phrase): boolean =>
  Math.abs(a.y - b.y) <= BASELINE_TOLERANCE * Math.max(a.size, b.size);

export const gapBetween = (a: Phrase, b: Phrase): number => Math.max(b.left - a.right, a.left - b.right) / a.size;

export function areNeighbours(a: Phrase, b: Phrase): boolean {
  const gap = gapBetween(a, b);
  return shareBaseline(a, b) && gap < CELL_GAP && gap > -MAX_OVERLAP;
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

/** A page's phrases in the order in which they are drawn: one list for each direction that text runs in. */
export function phrasesOf(page: readonly DrawnText[]): Phrase[][] {
  const directions = new Map<number, Phrase[]>();
  const isOverprint = overprintFinder();
  let hasSpace = false;
  for (const drawn of page) {
    hasSpace ||= /^\s/.test(drawn.str);
    if (drawn.str.trim() === "") continue;
    const piece = placed(drawn);
    if (isOverprint(piece)) continue;
    const direction = (Math.round(angleOf(drawn) / ANGLE_STEP) + 48) % 24;
    const phrases = directions.getOrInsertComputed(direction, () => []);
    const last = phrases.at(-1);
    if (last && areNeighbours(last, piece)) extend(last, piece, hasSpace);
    else phrases.push(piece);
    hasSpace = /\s$/.test(drawn.str);
  }
  return [...directions.values()];
}
