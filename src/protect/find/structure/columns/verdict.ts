/**
 * Judges a column by its cells. The mean likelihood of a sample has to reach a bar, which is the lower the more the
 * column's key and neighbours suggest people. Beside an email, Alice, Bob and a name that no list has are all people;
 * under `col3`, it takes several cells that are plainly names. A column that misses the bar may still be mixed, and
 * then each of its cells is judged alone.
 */

import { MAX_NAME_LENGTH } from "../../../kinds/name.ts";
import {
  distinctCells,
  hasNameShape,
  isCapitalizedPhrase,
  isUnlistedWord,
  isVacant,
  type likelihoodOfCell,
  sampleOf,
} from "./cells.ts";
import type { Expectation } from "./expectation.ts";
import { lookAlikesAmong } from "./look-alikes.ts";

/** What a column's cells are. Those of which it says nothing are searched as any other text is. */
export interface Verdict {
  isPerson?(cell: string): boolean;
  /** Whether a cell is a thing's name, however much it looks like a person's. */
  isThing?(cell: string): boolean;
}

interface Bar {
  /** The mean likelihood from which all cells are people. */
  mean: number;
  /** The key and the neighbours count as `weight` further cells, each of this likelihood. */
  prior: { weight: number; likelihood: number };
  /** What a cell counts for whose script can't be judged. */
  unreadable: number;
  /** The most that a cell counts for that is one word, which no list has as a name. Brands look like such names. */
  unlisted: number;
  /** The likelihood from which a cell of a mixed column is a person. */
  cell: number;
  /** How many plain names in the sample show that a column is mixed. */
  signsOfMix: number;
}

const UNEXPECTED: Bar = {
  mean: 0.6,
  prior: { weight: 0.75, likelihood: 0 },
  unreadable: 0.5,
  unlisted: 0.35,
  cell: 0.5,
  signsOfMix: 3,
};
const BARS: Record<Exclude<Expectation, "certain">, Bar> = {
  expected: {
    mean: 0.22,
    prior: { weight: 1, likelihood: 0.45 },
    unreadable: 0.6,
    unlisted: 1,
    cell: 0.2,
    signsOfMix: 0,
  },
  probable: {
    mean: 0.5,
    prior: { weight: 1, likelihood: 0.45 },
    unreadable: 0.6,
    unlisted: 1,
    cell: 0.4,
    signsOfMix: 0,
  },
  possible: {
    mean: 0.55,
    prior: { weight: 0.5, likelihood: 0 },
    unreadable: 0.5,
    unlisted: 0.35,
    cell: 0.5,
    signsOfMix: 2,
  },
  goods: UNEXPECTED,
  none: UNEXPECTED,
};
const PLAIN_NAME = 0.8;
const MIN_SHARE_OF_MIX = 0.25;
/** So many names at a column's end show that it is turning into people. */
const RUN_OF_NAMES = 3;
/** Packages, hosts and tags borrow given names too, so a lone word in lower case says less. */
const LONE_LOWER_CASE = /^\p{Ll}+$/u;
const LOWER_CASE_DISCOUNT = 0.8;
const CAPITALIZED_WORD = /^\p{Lu}[\p{L}\p{M}'’-]*$/u;
const MIN_CELLS_OF_THINGS = 5;

export const PEOPLE: Verdict = {
  isPerson: (cell) => cell.length <= MAX_NAME_LENGTH && /\p{L}/u.test(cell) && !isVacant(cell),
};
export const NO_VERDICT: Verdict = {};
const WORDS: Verdict = { isPerson: (cell) => hasNameShape(cell) && !isVacant(cell) };
const GOODS: Verdict = { isThing: isCapitalizedPhrase };

/** @param own The cell's likelihood by itself. */
function likelihoodUnder(bar: Bar, cell: string, own: number | undefined): number {
  const likelihood =
    own !== undefined && own > bar.unlisted && isUnlistedWord(cell) ? bar.unlisted : (own ?? bar.unreadable);
  return likelihood > 0 && LONE_LOWER_CASE.test(cell) ? likelihood * LOWER_CASE_DISCOUNT : likelihood;
}

function arePeople({ mean, prior }: Bar, sample: readonly string[], likelihoods: readonly number[]): boolean {
  // The benefit of the doubt is for what is written as names are.
  const isAsNames = sample.every((cell) => CAPITALIZED_WORD.test(cell) || isCapitalizedPhrase(cell));
  const credit = prior.weight * prior.likelihood * (isAsNames ? 1 : 0.75);
  const sum = likelihoods.reduce((total, likelihood) => total + likelihood, credit);
  return sum >= mean * (sample.length + prior.weight);
}

function isMixed(
  bar: Bar,
  cells: readonly string[],
  likelihoods: readonly number[],
  likelihoodOf: (cell: string) => number,
): boolean {
  if (bar.signsOfMix === 0) return true;
  const signs = likelihoods.filter((likelihood) => likelihood >= PLAIN_NAME).length;
  if (signs >= bar.signsOfMix && signs >= likelihoods.length * MIN_SHARE_OF_MIX) return true;
  // A sample starts with the last cell.
  if (likelihoods[0] < PLAIN_NAME) return false;
  const last = distinctCells(cells, RUN_OF_NAMES);
  return last.length === RUN_OF_NAMES && last.every((cell) => likelihoodOf(cell) >= PLAIN_NAME);
}

/** Whether one cell is too few for a column of which so little is expected to be people. */
export const needsSeveralCells = (expectation: Expectation): boolean => expectation === "none";

/**
 * @param namesSomething Whether its key says that each cell is something's name, as opposed to a remark.
 * @param ownLikelihoodOf `likelihoodOfCell`, or a cache of it.
 */
export function verdictOn(
  cells: readonly string[],
  expectation: Expectation,
  namesSomething: boolean,
  ownLikelihoodOf: typeof likelihoodOfCell,
): Verdict {
  const sample = sampleOf(cells);
  if (expectation === "certain") return sample.filter(hasNameShape).length * 2 > sample.length ? PEOPLE : WORDS;
  const bar = BARS[expectation];
  const likelihoodOf = (cell: string): number => likelihoodUnder(bar, cell, ownLikelihoodOf(cell));
  const likelihoods = sample.map(likelihoodOf);
  if (arePeople(bar, sample, likelihoods)) return PEOPLE;
  if (isMixed(bar, cells, likelihoods, likelihoodOf))
    return { isPerson: (cell) => likelihoodOf(cell) >= bar.cell && !isVacant(cell) };
  if (expectation === "goods") return GOODS;
  return namesSomething && sample.length >= MIN_CELLS_OF_THINGS ? { isThing: lookAlikesAmong(cells) } : NO_VERDICT;
}
