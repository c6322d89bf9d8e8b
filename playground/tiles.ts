import type { PathNode } from "./messages.ts";
import { type Box, squarify } from "./squarify.ts";

export interface Tile extends Box {
  part: PathNode;
  depth: number;
  /** Whether its children are drawn inside it. */
  isOpen: boolean;
}

// In CSS pixels.
const HEADING_PIXELS = 22;
const INSET_PIXELS = 3;
const MIN_TILE_PIXELS = 5;
const OPENS_AT = { width: 90, height: 64 };
/** Labels are wide, so boxes are laid out as if the map were this much narrower. */
const WIDTH_FACTOR = 1.8;
/** What sensitive parts get, at least, of the room that they share with their siblings. */
const LEAST_SHARE = { each: 0.04, together: 0.12 };

/** A list stands for its items, so that its tile shows their fields at once. */
export function contentOf(part: PathNode): PathNode[] {
  const [only, other] = part.children;
  return only && !other && only.path.endsWith("[*]") ? contentOf(only) : part.children;
}

export const isSensitive = (part: PathNode): boolean => part.findings.length > 0 || part.children.some(isSensitive);

/** The heaviest first. A sensitive part may be drawn larger than it is, or one key in a large input would not show. */
function weighed(parts: PathNode[]): { part: PathNode; weight: number }[] {
  const sensitive = new Set(parts.filter(isSensitive));
  const total = parts.reduce((sum, { tokens }) => sum + tokens, 0);
  const least = total * Math.min(LEAST_SHARE.each, LEAST_SHARE.together / sensitive.size);
  return parts
    .map((part) => ({ part, weight: Math.max(part.tokens, 1, sensitive.has(part) ? least : 0) }))
    .sort((a, b) => b.weight - a.weight);
}

function tilesIn(parts: PathNode[], { x, y, width, height }: Box, depth: number): Tile[] {
  const entries = weighed(parts);
  const weights = entries.map(({ weight }) => weight);
  return squarify(weights, { x: 0, y, width: width / WIDTH_FACTOR, height }).flatMap((narrow, index) => {
    const box = { ...narrow, x: x + narrow.x * WIDTH_FACTOR, width: narrow.width * WIDTH_FACTOR };
    if (!(Math.min(box.width, box.height) >= MIN_TILE_PIXELS)) return [];
    const { part } = entries[index];
    const content = contentOf(part);
    const isOpen = content.length > 0 && box.width >= OPENS_AT.width && box.height >= OPENS_AT.height;
    const inside = {
      x: box.x + INSET_PIXELS,
      y: box.y + HEADING_PIXELS,
      width: box.width - 2 * INSET_PIXELS,
      height: box.height - HEADING_PIXELS - INSET_PIXELS,
    };
    return [{ ...box, part, depth, isOpen }, ...(isOpen ? tilesIn(content, inside, depth + 1) : [])];
  });
}

/** The tiles of what a part holds, each before those inside it. */
export function tilesOf(part: PathNode, width: number, height: number): Tile[] {
  const content = contentOf(part);
  return tilesIn(content.length > 0 ? content : [part], { x: 0, y: 0, width, height }, 0);
}
