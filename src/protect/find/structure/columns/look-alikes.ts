/**
 * A column of things may have a person in it, as a list of payees does. So a cell that reads like a name is left only
 * if the other cells explain it: "Morris Park" ends in a word that "Prospect Park" and "Borough Park" show to be a
 * thing's. A cell that doesn't read like a name as a whole, such as "Garcia Wedding", may hold one, and is searched.
 */

import { likelihoodOfCell } from "./cells.ts";

const TWO_WORDS = /^\p{Lu}\p{L}+ \p{Lu}\p{L}+$/u;
const MIN_NAME_LIKELIHOOD = 0.5;
/** The word itself is no thing's from here on: "Call Maria", "Email Maria". */
const MAX_WORD_LIKELIHOOD = 0.5;
const MIN_WITNESSES = 2;
/** It bounds the work for a block of records. The cells past it are searched. */
const MAX_CELLS_ASKED = 256;

const readsLikeName = (cell: string): boolean => (likelihoodOfCell(cell) ?? 0) >= MIN_NAME_LIKELIHOOD;

function findLookAlikes(cells: readonly string[]): Set<string> {
  const asked = new Set<string>();
  for (const cell of cells) if (cell.includes(" ") && asked.add(cell).size === MAX_CELLS_ASKED) break;
  const byLastWord = Map.groupBy(asked, (cell) => cell.slice(cell.lastIndexOf(" ") + 1));
  const lookAlikes = new Set<string>();
  for (const [word, group] of byLastWord) {
    if (group.length <= MIN_WITNESSES || (likelihoodOfCell(word) ?? 1) >= MAX_WORD_LIKELIHOOD) continue;
    const names = group.filter(readsLikeName);
    const witnesses = group.length - names.length;
    if (witnesses < Math.max(MIN_WITNESSES, names.length)) continue;
    for (const name of names) lookAlikes.add(name);
  }
  return lookAlikes;
}

/** Gives the test of whether one of these cells only looks like a name. */
export function lookAlikesAmong(cells: readonly string[]): (cell: string) => boolean {
  let lookAlikes: Set<string> | undefined;
  return (cell) => {
    if (!TWO_WORDS.test(cell)) return false;
    lookAlikes ??= findLookAlikes(cells);
    return lookAlikes.has(cell);
  };
}
