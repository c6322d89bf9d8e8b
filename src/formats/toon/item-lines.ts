/** Finds the items of a list, or the rows of a table, by their indentation alone. */

export interface ItemLines {
  items: number;
  lines: number;
}

const SPACE = 32;
const HASH = 35;

/** How many spaces the line at `start` begins with, counted up to one more than `most`. */
function spacesAt(text: string, start: number, most: number): number {
  let count = 0;
  while (count <= most && start + count < text.length && text.charCodeAt(start + count) === SPACE) count++;
  return count;
}

/** Whether a line has exactly this indentation, and is neither blank nor a comment. */
function startsItem(text: string, start: number, spaces: number): boolean {
  if (spacesAt(text, start, spaces) !== spaces || start + spaces >= text.length) return false;
  const code = text.charCodeAt(start + spaces);
  return code > SPACE && code !== HASH;
}

/** Gives -1 if there is none. The text begins with a line. */
export function firstItemStart(text: string, spaces: number): number {
  let start = 0;
  while (!startsItem(text, start, spaces)) {
    start = text.indexOf("\n", start) + 1;
    if (start === 0) return -1;
  }
  return start;
}

/** For a text that has one. */
export function lastItemStart(text: string, spaces: number): number {
  let start = text.lastIndexOf("\n") + 1;
  while (!startsItem(text, start, spaces)) start = start < 2 ? 0 : text.lastIndexOf("\n", start - 2) + 1;
  return start;
}

/** Counts whole lines, unless one of them neither starts an item nor lies within one. */
export function itemLines(text: string, from: number, to: number, spaces: number): ItemLines | undefined {
  const counts = { items: 0, lines: 0 };
  for (let start = from; start < to; start = text.indexOf("\n", start) + 1) {
    counts.lines++;
    if (spacesAt(text, start, spaces) > spaces) continue;
    if (!startsItem(text, start, spaces)) return undefined;
    counts.items++;
  }
  return counts;
}
