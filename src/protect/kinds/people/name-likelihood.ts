import { CUE } from "../../tagger/cues.ts";
import type { RunReader } from "../../tagger/runs.ts";
import { slotOf } from "../../tagger/word-reader.ts";
import { tagger, withReader } from "./names-in-prose.ts";

export const MAX_NAME_LENGTH = 80;
const MAX_NAME_LIST_LENGTH = 400;
const NAME_CHARACTERS = /^\p{L}[\p{L}\p{M}'’.,/·・ -]*$/u;
/** A nickname or a remark: `Robert "Bob" Lee`, `Bob (brother)`. */
const ASIDE = / ["“(][\p{L}. ]{1,30}["”)]/gu;
const WITHOUT_CASE = /^[^\p{Lu}\p{Ll}]*$/u;
/** One word of a few signs, as in Chinese, or up to five longer ones. */
const SHORT_WITHOUT_CASE = /^(?:\S{2,8}|\S{1,12}(?: \S{1,12}){1,4})$/u;
/** The tagger can't read scripts without capitals, so there it says neither yes nor no. */
const NEUTRAL = 0.3;
const AROUND_NAMES = CUE.titles | CUE.ambiguousTitles | CUE.titlesAfter | CUE.particles;

/** A value in one letter case says nothing by its capitals. */
export function withCapitals(value: string): string {
  if (/\p{Lu}/u.test(value) && /\p{Ll}/u.test(value)) return value;
  return value.toLowerCase().replace(/(?<![\p{L}\p{M}])\p{Ll}/gu, (letter) => letter.toUpperCase());
}

/** The probability of the least likely word. */
function leastProbability(reader: RunReader): number {
  let leastOfAll = 1;
  let leastOfOwn: number | undefined;
  let next = 0;
  const count = (probability: number): void => {
    leastOfAll = Math.min(leastOfAll, probability);
    if (!(reader.wordCues[slotOf(next++)] & AROUND_NAMES)) leastOfOwn = Math.min(leastOfOwn ?? 1, probability);
  };
  for (let run = reader.next(); run; run = reader.next()) {
    while (next < run.first) count(0);
    if (leastOfOwn === 0) return 0;
    const probabilities = tagger().probabilitiesOf(reader, run);
    while (next < run.end) count(probabilities[next - run.first]);
  }
  while (next < reader.words.count) count(0);
  return leastOfOwn ?? leastOfAll;
}

/** How likely a whole value is to be one person's name, from 0 to 1, by its own words alone. */
export function nameLikelihood(value: string): number {
  const name = value.length > MAX_NAME_LENGTH ? "" : value.replace(ASIDE, "").trim();
  if (!NAME_CHARACTERS.test(name)) return 0;
  if (WITHOUT_CASE.test(name)) return SHORT_WITHOUT_CASE.test(name) ? NEUTRAL : 0;
  return withReader(withCapitals(name), leastProbability);
}

/** Whether a whole value is one name or a list of them, written with capitals. One word in lower case is an account. */
export function areNames(text: string, leastLikelihood: number): boolean {
  if (text.length > MAX_NAME_LIST_LENGTH) return false;
  const isName = (part: string): boolean =>
    /^\p{Lu}(?:.*[\p{Ll} ])|^\p{Ll}+ /u.test(part) && nameLikelihood(part) >= leastLikelihood;
  return isName(text) || (/[,;&]| and /.test(text) && text.split(/[,;] | and | & /).every(isName));
}
