/**
 * Finds what two texts have in common. Both are cut into words and marks, the longest run of those that they share in
 * the same order is kept, and each gap becomes a hole:
 *
 *     /users/ada/repos?page=2    /users/bruno/repos?page=7    →    /users/◻/repos?page=◻
 *
 * The result, an outline, is again a text, so it can be aligned with a third. A hole is the character `HOLE`, and the
 * few control characters after it stand for fields whose values were taken out beforehand.
 */

import { isTimeOrNumber, mayMove, type Node } from "../plan/node.ts";
import type { Field } from "../plan/shape.ts";
import type { Template } from "./template.ts";

export const HOLE = "\0";
export const markOf = (source: number): string => String.fromCharCode(source + 1);

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the holes and marks
const MARK = /([\0-\x03])/;
/** A word, with what makes it one id, number or time; or any other character. */
const ATOM = /(?:[\p{L}\p{N}\p{M}_%+]|(?<=\w)-(?=\w)|(?<=\d)[.:](?=\d))+|./gsu;
/** A URL, a path or a qualified name. */
const PATH = /^[^\s/:"]*[/:][^\s"]*$/;

const MAX_TEXT_LENGTH = 20_000;
/** Beyond this many pairs of atoms, all between the common start and end is one hole. */
const MAX_ALIGNED_PAIRS = 2500;
/** Less text than this is not worth a second hole, unless it names a parameter of a URL. */
const MIN_BETWEEN_LENGTH = 12;
const MIN_END_LENGTH = 3;
const PARAMETER = /[?&;][\w-]+=$/;

export const isPath = (text: string): boolean => PATH.test(text);

/** JSON in a string is hard to read in parts, a time is one value, and the mark of a cut has to stay where the cut is. */
export function isPlainText(text: string): boolean {
  return text.length <= MAX_TEXT_LENGTH && !/^[[{]"|^\[\{|…/.test(text) && !MARK.test(text) && !isTimeOrNumber(text);
}

export const mayTemplate = (node: Node): boolean => mayMove(node) && isPlainText(node.text);

const TIME = /^(\d{4}-\d\d-\d\d)([T ])(\d\d:\d\d(?::\d\d)?)(\.\d+)?(Z| ?[-+]\d\d:?\d\d| UTC)?$/;

/** The outlines of a timestamp that leave out only an end, such as a midnight or a zone. A reader needs the date in its row. */
export function timeOutlines(text: string): string[] {
  const [, date, separator, time, fraction = "", zone = ""] = TIME.exec(text) ?? [];
  if (date === undefined) return [];
  const ends = [fraction + zone, zone].filter((end) => end.length > 1);
  return [separator + time + fraction + zone, ...ends].map((end) => HOLE + end);
}

/** The longest common subsequence, by characters, with a hole for each gap. */
function common(ours: readonly string[], theirs: readonly string[]): string {
  if (ours.length * theirs.length > MAX_ALIGNED_PAIRS) return HOLE;
  const width = theirs.length + 1;
  const best = new Uint16Array((ours.length + 1) * width);
  const weightOf = (atom: string): number => (MARK.test(atom) ? MIN_BETWEEN_LENGTH : atom.length);
  for (let i = ours.length - 1; i >= 0; i--) {
    for (let j = theirs.length - 1; j >= 0; j--) {
      const at = i * width + j;
      best[at] =
        ours[i] === theirs[j] ? best[at + width + 1] + weightOf(ours[i]) : Math.max(best[at + width], best[at + 1]);
    }
  }
  let outline = "";
  for (let i = 0, j = 0; i < ours.length || j < theirs.length;) {
    if (ours[i] === theirs[j]) {
      outline += ours[i++];
      j++;
      continue;
    }
    if (!outline.endsWith(HOLE)) outline += HOLE;
    if (j === theirs.length || (i < ours.length && best[(i + 1) * width + j] >= best[i * width + j + 1])) i++;
    else j++;
  }
  return outline;
}

/** Joins holes across short text, and then across the shortest, until few enough are left. */
function withFewHoles(outline: string, maxHoles: number): string {
  const pieces = outline.split(HOLE);
  const worthOf = (piece: string): number =>
    piece.length + (MARK.test(piece) || PARAMETER.test(piece) ? MIN_BETWEEN_LENGTH : 0);
  while (pieces.length > 2) {
    const worths = pieces.slice(1, -1).map(worthOf);
    const least = Math.min(...worths);
    if (least >= MIN_BETWEEN_LENGTH && pieces.length - 1 <= maxHoles) break;
    pieces.splice(worths.indexOf(least) + 1, 1);
  }
  // A value is easier to read with its first and last words on it.
  const least = outline.includes(" ") ? MIN_BETWEEN_LENGTH : MIN_END_LENGTH;
  for (const end of pieces.length > 1 ? [0, pieces.length - 1] : []) if (worthOf(pieces[end]) < least) pieces[end] = "";
  return pieces.join(HOLE);
}

/** The outline of two texts or outlines. */
export function align(first: string, second: string, maxHoles: number): string {
  const [ours, theirs] = [first.match(ATOM) ?? [], second.match(ATOM) ?? []];
  const shortest = Math.min(ours.length, theirs.length);
  let start = 0;
  let end = 0;
  while (start < shortest && ours[start] === theirs[start]) start++;
  while (start + end < shortest && ours[ours.length - 1 - end] === theirs[theirs.length - 1 - end]) end++;
  const middle = common(ours.slice(start, ours.length - end), theirs.slice(start, theirs.length - end));
  return withFewHoles(ours.slice(0, start).join("") + middle + ours.slice(ours.length - end).join(""), maxHoles);
}

/** The template for an outline. `partFor` makes the field of a hole, given the text before it. */
export function templateOf(
  outline: string,
  sources: readonly Field[],
  partFor: (parameter: string | undefined) => Field,
): Template {
  const pieces = outline.split(MARK);
  const template = pieces.map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece !== HOLE) return sources[piece.charCodeAt(0) - 1];
    return partFor(PARAMETER.exec(pieces[index - 1].slice(-40))?.[0].slice(1, -1));
  });
  return template.filter((piece) => piece !== "");
}
