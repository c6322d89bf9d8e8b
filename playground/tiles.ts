import type { Part } from "./messages.ts";
import { type Box, squarify } from "./squarify.ts";

export interface Tile extends Box {
  part: Part;
  depth: number;
  /** Whether its children are drawn inside it. */
  isOpen: boolean;
}

// In CSS pixels.
const HEADING = 22;
const INSET = 3;
const SMALLEST = 5;
const OPENS_AT = { width: 90, height: 64 };
/** Labels are wide, so boxes are laid out as if the map were this much narrower. */
const STRETCH = 1.8;
/** What sensitive parts get, at least, of the room that they share with their siblings. */
const LEAST_SHARE = { each: 0.04, together: 0.12 };

/** A list stands for its items, so that its tile shows their fields at once. */
export function contentOf(part: Part): Part[] {
  const [only, other] = part.children;
  return only && !other && only.path.endsWith("[*]") ? contentOf(only) : part.children;
}

export const isSensitive = (part: Part): boolean => part.findings.length > 0 || part.children.some(isSensitive);

/** The heaviest first. A sensitive part may be drawn larger than it is, or one key in a large input would not show. */
function weighed(parts: Part[]): { part: Part; weight: number }[] {
  const sensitive = new Set(parts.filter(isSensitive));
  const total = parts.reduce((sum, { tokens }) => sum + tokens, 0);
  const least = total * Math.min(LEAST_SHARE.each, LEAST_SHARE.together / sensitive.size);
  return parts
    .map((part) => ({ part, weight: Math.max(part.tokens, 1, sensitive.has(part) ? least : 0) }))
    .sort((a, b) => b.weight - a.weight);
}

function tilesIn(parts: Part[], { x, y, width, height }: Box, depth: number): Tile[] {
  const entries = weighed(parts);
  const weights = entries.map(({ weight }) => weight);
  return squarify(weights, { x: 0, y, width: width / STRETCH, height }).flatMap((narrow, index) => {
    const box = { ...narrow, x: x + narrow.x * STRETCH, width: narrow.width * STRETCH };
    if (!(Math.min(box.width, box.height) >= SMALLEST)) return [];
    const { part } = entries[index];
    const content = contentOf(part);
    const isOpen = content.length > 0 && box.width >= OPENS_AT.width && box.height >= OPENS_AT.height;
    const inside = {
      x: box.x + INSET,
      y: box.y + HEADING,
      width: box.width - 2 * INSET,
      height: box.height - HEADING - INSET,
    };
    return [{ ...box, part, depth, isOpen }, ...(isOpen ? tilesIn(content, inside, depth + 1) : [])];
  });
}

/** The tiles of what a part holds, each before those inside it. */
export function tilesOf(part: Part, width: number, height: number): Tile[] {
  const content = contentOf(part);
  return tilesIn(content.length > 0 ? content : [part], { x: 0, y: 0, width, height }, 0);
}
