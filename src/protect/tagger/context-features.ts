import { codeAt } from "../../value/code-at.ts";
import { TRAIT } from "../kinds/people/lexicon.ts";
import { CUE } from "./cues.ts";
import { traitsOfWords } from "./listed-words.ts";
import { PLACES, REACH, type Run, type RunReader } from "./runs.ts";
import { CODE_STEP, MAX_CODE_LEVEL, SHAPE, slotOf } from "./word-reader.ts";

/** The punctuation that the tagger tells apart, each string being one sort. */
const MARKS = [
  ".",
  ",",
  ":",
  ";",
  "!?…",
  "-‐",
  "–—",
  "'’",
  '"“”„«»‘',
  "(",
  ")",
  "[]{}",
  "<>",
  "/\\",
  "&+",
  "*_#`",
  "=|",
  "@",
];
const SORT_OF_MARK = new Map(MARKS.flatMap((marks, sort) => [...marks].map((mark) => [mark.charCodeAt(0), sort])));
/** Further sorts of what stands between two words. */
const [OTHER_MARK, NO_MARK, LINE_BREAK, EDGE] = [0, 1, 2, 3].map((offset) => MARKS.length + offset);
const MARK_SORTS = MARKS.length + 4;
const MAX_PHRASE_WORDS = 3;
/** In words. */
const CAPITAL_REACH = 12;
const MAX_READ_GAP = 8;
const MAX_COUNTED_WORDS = 4;
const CUE_COUNT = Object.keys(CUE).length;
const GAPS = 2 * REACH;

/** What stands around a word, with the number of values that each feature has. */
const SIZES = {
  cueOfNeighbour: PLACES * CUE_COUNT,
  cueBeforeRun: CUE_COUNT,
  cueLaterInRun: CUE_COUNT,
  cueEarlierInRun: CUE_COUNT,
  cueAfterRun: CUE_COUNT,
  firstMarkOfGap: GAPS * MARK_SORTS * 2,
  lastMarkOfGap: GAPS * MARK_SORTS,
  placeInRun: MAX_COUNTED_WORDS * MAX_COUNTED_WORDS,
  inListedPhrase: 2,
  isWholeText: 1,
  isWithoutCapitals: 1,
  codeLevel: MAX_CODE_LEVEL / CODE_STEP,
};

/** Where the values of each feature start among all. */
const FIRST = { ...SIZES };
export const CONTEXT_FEATURES = Object.entries(SIZES).reduce((first, [name, size]) => {
  FIRST[name as keyof typeof SIZES] = first;
  return first + size;
}, 0);

function addCues(features: number[], first: number, cues: number): void {
  for (let left = cues; left !== 0; left &= left - 1) features.push(first + 31 - Math.clz32(left & -left));
}

/** Adds what stands before the word of an index. */
function addGap(features: number[], reader: RunReader, index: number, place: number): void {
  const { text, starts, ends, count } = reader.words;
  if (index < 0 || index > count) return;
  const from = index === 0 ? 0 : ends[slotOf(index - 1)];
  const to = index === count ? text.length : starts[slotOf(index)];
  let first = NO_MARK;
  let last = NO_MARK;
  let hasSpace = 0;
  for (let at = from; at < to; at++) {
    if (at - from === MAX_READ_GAP) at = Math.max(at, to - MAX_READ_GAP);
    const code = codeAt(text, at);
    if (code <= 0x20 || code === 0xa0) hasSpace = 1;
    if (code === 0x20 || code === 0xa0 || code === 0x0d) continue;
    last = code === 0x0a ? LINE_BREAK : (SORT_OF_MARK.get(code) ?? OTHER_MARK);
    if (first === NO_MARK) first = last;
  }
  if (index === 0) first = EDGE;
  if (index === count) last = EDGE;
  features.push(FIRST.firstMarkOfGap + (place * MARK_SORTS + first) * 2 + hasSpace);
  if (last !== first) features.push(FIRST.lastMarkOfGap + place * MARK_SORTS + last);
}

/** The lists that have a word together with its neighbours in the run: "Santa Monica", "Red Hat". */
function traitsOfPhrase({ words }: RunReader, { first, end }: Run, index: number): number {
  let traits = 0;
  for (let from = Math.max(first, index - MAX_PHRASE_WORDS + 1); from <= index; from++) {
    if (!(words.shapes[slotOf(from)] & SHAPE.capital)) continue;
    for (let last = Math.max(index, from + 1); last < Math.min(end, from + MAX_PHRASE_WORDS); last++)
      traits |= traitsOfWords(words, from, last);
  }
  return traits;
}

/** Puts the features of a word's surroundings into a list, as numbers below `CONTEXT_FEATURES`. */
export function readContext(features: number[], reader: RunReader, run: Run, index: number): void {
  const { first, end } = run;
  const { words, wordCues } = reader;
  const cuesAt = (at: number): number => (at >= 0 && at < words.count ? wordCues[slotOf(at)] : 0);
  features.length = 0;
  for (let place = 0; place < PLACES; place++)
    addCues(features, FIRST.cueOfNeighbour + place * CUE_COUNT, cuesAt(index - REACH + place));
  for (let place = 0; place < GAPS; place++) addGap(features, reader, index - REACH + 1 + place, place);

  const wordsBefore = Math.min(index - first, MAX_COUNTED_WORDS - 1);
  const wordsAfter = Math.min(end - 1 - index, MAX_COUNTED_WORDS - 1);
  features.push(FIRST.placeInRun + wordsBefore * MAX_COUNTED_WORDS + wordsAfter);
  if (first === 0 && end === words.count) features.push(FIRST.isWholeText);
  if (words.sinceCapital[slotOf(index)] >= CAPITAL_REACH) features.push(FIRST.isWithoutCapitals);
  const codeLevel = words.codeLevels[slotOf(Math.min(index + REACH, words.count - 1))];
  if (codeLevel > 0) features.push(FIRST.codeLevel + Math.floor((codeLevel - 1) / CODE_STEP));
  if (end - first === 1) return;

  let [earlier, later] = [0, 0];
  for (let at = first; at < index; at++) earlier |= cuesAt(at);
  for (let at = index + 1; at < end; at++) later |= cuesAt(at);
  addCues(features, FIRST.cueEarlierInRun, earlier);
  addCues(features, FIRST.cueLaterInRun, later);
  addCues(features, FIRST.cueBeforeRun, cuesAt(first - 1));
  addCues(features, FIRST.cueAfterRun, cuesAt(end));
  const traits = traitsOfPhrase(reader, run, index);
  if (traits & TRAIT.place) features.push(FIRST.inListedPhrase);
  if (traits & TRAIT.thing) features.push(FIRST.inListedPhrase + 1);
}
