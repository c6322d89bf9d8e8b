/** What a cell says by itself, and which of a column's cells are asked. */

import { isPlaceholder, oneLine } from "../../../../text/value-forms.ts";
import { MAX_NAME_LENGTH } from "../../../kinds/name.ts";
import { NAMED, traitsOf } from "../../../kinds/people/lexicon.ts";
import { nameLikelihood } from "../../../kinds/people/name-likelihood.ts";

const SAMPLE_SIZE = 24;
/** A sample with fewer distinct cells says that the column repeats itself, or is mostly placeholders. */
const MIN_DISTINCT_CELLS = 8;
/** Up to seven words, with the punctuation of initials, nicknames and "Lee, Ann". */
const NAME_SHAPE = /^\s*\p{L}[\p{L}\p{M}'’.,・·-]*(?:\s+[\p{L}\p{M}'’.,&"“”()-]+){0,6}\s*$/u;
const FILE_OR_HOST = /^\S*\.\p{Ll}\S*$/u;
const NOBODY = /^(?:unknown|unassigned|anonymous|nobody|not (?:set|available|applicable)|tbd|n\.a\.?|NaN)$/i;
/** The scripts whose names `nameLikelihood` can tell from other words. */
const READABLE = /[\p{Script=Latin}\p{Script=Cyrillic}]/u;
const CAPITALIZED_WORDS = /^\p{Lu}[\p{L}'’.-]*,?(?: (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}'’.-]*){1,3}$/u;

/** Whether a cell stands for no value: "", "N/A", "unknown". */
export const isVacant = (text: string): boolean => isPlaceholder(text) || NOBODY.test(text.trim());

/** Whether a cell is two to four capitalized words, as a full name is. */
export const isCapitalizedPhrase = (text: string): boolean =>
  text.length <= MAX_NAME_LENGTH && CAPITALIZED_WORDS.test(oneLine(text));

export const hasNameShape = (text: string): boolean =>
  text.length <= MAX_NAME_LENGTH && NAME_SHAPE.test(text) && !FILE_OR_HOST.test(text);

/** A remark in brackets doesn't count: "Oyama (Tochigi)". */
export function isUnlistedWord(text: string): boolean {
  const word = text.replace(/ \([^()]*\)\s*$/, "").trim();
  return !/\s/.test(word) && !(traitsOf(word) & NAMED);
}

/** How likely a cell is to be a name, or `undefined` for one in a script whose words can't be judged. */
export function likelihoodOfCell(text: string): number | undefined {
  if (!hasNameShape(text)) return 0;
  return READABLE.test(text) ? nameLikelihood(oneLine(text)) : undefined;
}

/** The first so many distinct cells that aren't vacant, of those that are a step apart, from the last one back. */
export function distinctCells(cells: readonly string[], count: number, step = 1): string[] {
  const seen = new Set<string>();
  const distinct: string[] = [];
  for (let place = cells.length - 1; place >= 0 && distinct.length < count; place -= step) {
    const cell = cells[Math.floor(place)];
    if (seen.has(cell)) continue;
    seen.add(cell);
    if (!isVacant(cell)) distinct.push(cell);
  }
  return distinct;
}

/** Distinct cells from all over a column. A value that fills many rows is one piece of evidence. */
export function sampleOf(cells: readonly string[]): string[] {
  const step = Math.max(1, cells.length / SAMPLE_SIZE);
  const sample = distinctCells(cells, SAMPLE_SIZE, step);
  return step > 1 && sample.length < MIN_DISTINCT_CELLS ? distinctCells(cells, SAMPLE_SIZE) : sample;
}
