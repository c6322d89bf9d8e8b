/**
 * A column of things may have a person in it, as a list of payees does. So a cell that reads like a name is left only
 * if the other cells explain it: "Morris Park" ends in a word that "Prospect Park" and "Borough Park" show to be a
 * thing's. A cell that doesn't read like a name as a whole, such as "Garcia Wedding", may hold one, and is searched.
 */

import { likelihoodOfCell } from "./cells.ts";

const TWO_WORDS = /^\p{Lu}\p{L}+ (\p{Lu}\p{L}+)$/u;
const MIN_NAME_LIKELIHOOD = 0.5;
/** The word itself is no thing's from here on: "Call Maria", "Email Maria". */
const MAX_WORD_LIKELIHOOD = 0.8;
const MIN_WITNESSES = 2;
const MAX_CELLS_ASKED = 12;

const readsLikeName = (cell: string): boolean => (likelihoodOfCell(cell) ?? 0) >= MIN_NAME_LIKELIHOOD;

/** For each word, some of the distinct cells that have it after their first. */
function cellsByWord(cells: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const cell of new Set(cells)) {
    for (const word of cell.split(" ").slice(1)) {
      const list = index.get(word);
      if (!list) index.set(word, [cell]);
      else if (list.length < MAX_CELLS_ASKED) list.push(cell);
    }
  }
  return index;
}

function isWordOfThings(word: string, cells: readonly string[]): boolean {
  if (cells.length <= MIN_WITNESSES || (likelihoodOfCell(word) ?? 1) >= MAX_WORD_LIKELIHOOD) return false;
  const witnesses = cells.filter((cell) => !readsLikeName(cell)).length;
  return witnesses >= Math.max(MIN_WITNESSES, cells.length / 2);
}

/** Gives the test of whether one of these cells only looks like a name. */
export function lookAlikesAmong(cells: readonly string[]): (cell: string) => boolean {
  let index: Map<string, string[]> | undefined;
  const areOfThings = new Map<string, boolean>();
  return (cell) => {
    const word = TWO_WORDS.exec(cell)?.[1];
    if (word === undefined) return false;
    index ??= cellsByWord(cells);
    if (!areOfThings.has(word)) areOfThings.set(word, isWordOfThings(word, index.get(word) ?? []));
    return areOfThings.get(word) === true && readsLikeName(cell);
  };
}
