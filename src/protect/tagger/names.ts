import { fitsAt } from "../../text/patterns.ts";
import type { Span } from "../../text/spans.ts";
import type { Judgement } from "../../value/marked.ts";
import { NAMED, TRAIT } from "../kinds/people/lexicon.ts";
import { CUE } from "./cues.ts";
import { traitsOfWords } from "./listed-words.ts";
import { type Run, type RunReader, SURE_CUES, WEAK_CUES } from "./runs.ts";
import type { Tagger } from "./tagger.ts";
import { type Thresholds, thresholdOf } from "./thresholds.ts";
import { SHAPE, slotOf } from "./word-reader.ts";

/** The words of a name need at most this share of its score. */
const SHARE_FOR_NEIGHBOURS = 0.5;
/** What stands between two names, or between a surname and the given names that follow it. */
const BETWEEN_NAMES = / ?,| -|\//y;
/** Beside "and" and a name with this score, a word needs only a share of the threshold. */
const MIN_SCORE_OF_PARTNER = 0.9;
const SHARE_FOR_PARTNERS = 0.1;
const SMALL_WORDS = CUE.articles | CUE.conjunctions | CUE.personPrepositions | CUE.placePrepositions;
const BEFORE_NAMES = CUE.titles | CUE.ambiguousTitles | CUE.roles | CUE.greetings | CUE.verbsBefore | SMALL_WORDS;
/** A cue, a particle or an ordinary word before a name is part of it only with this score: "Prince Adeyemi". */
const MIN_SCORE_OF_CUE = 0.8;

/** A name's score is the probability of its likeliest word. */
export type ScoredName = Span & Judgement;

interface Stretch extends Run {
  score: number;
}

const NO_STRETCHES: Stretch[] = [];

function greatestOf(probabilities: Float64Array, start: number, end: number): number {
  let greatest = 0;
  for (let at = start; at < end; at++) greatest = Math.max(greatest, probabilities[at]);
  return greatest;
}

/** Whether a word is a particle in lower case, which belongs to a name only before another of its words. */
function isLooseParticle({ words, wordCues }: RunReader, index: number): boolean {
  const slot = slotOf(index);
  const isAttached = words.text[words.starts[slot] - 1] === "-";
  return (wordCues[slot] & CUE.particles) !== 0 && !(words.shapes[slot] & SHAPE.capital) && !isAttached;
}

/** The stretches of a run whose words all have at least some probability. */
function stretchesIn(reader: RunReader, run: Run, probabilities: Float64Array, least: number): Stretch[] {
  const { words, wordCues } = reader;
  const probabilityOf = (index: number): number => (index < run.end ? probabilities[index - run.first] : 0);
  const isApart = (index: number): boolean => fitsAt(BETWEEN_NAMES, words.text, words.ends[slotOf(index - 1)]);
  const standsBeforeName = (index: number): boolean => {
    const isCue = (wordCues[slotOf(index)] & BEFORE_NAMES) !== 0 && words.textOf(index).length > 1;
    const traits = traitsOfWords(words, index);
    const isOnlyWord = (traits & (TRAIT.word | TRAIT.common)) !== 0 && !(traits & NAMED);
    const isDoubtful = probabilityOf(index) < MIN_SCORE_OF_CUE;
    return (
      isDoubtful &&
      (isCue || isOnlyWord || isLooseParticle(reader, index)) &&
      probabilityOf(index + 1) >= probabilityOf(index)
    );
  };
  const stretches: Stretch[] = [];
  for (let first = run.first, next = first + 1; first < run.end; first = next++) {
    if (probabilityOf(first) < least || standsBeforeName(first)) continue;
    while (probabilityOf(next) >= least && !isApart(next)) next++;
    let end = next;
    while (end > first && isLooseParticle(reader, end - 1)) end--;
    if (end > first)
      stretches.push({ first, end, score: greatestOf(probabilities, first - run.first, end - run.first) });
  }
  return stretches;
}

/** Whether two stretches are one name as a register has it, "Okafor, Maria B.", and not a list of two. */
function isSurnameFirst({ words }: RunReader, surname: Stretch, given: Stretch): boolean {
  if (surname.end !== given.first) return false;
  const isGiven = (index: number): boolean =>
    words.textOf(index).length === 1 || (traitsOfWords(words, index) & TRAIT.given) !== 0;
  const indexesOf = ({ first, end }: Run): number[] => Array.from({ length: end - first }, (_, at) => first + at);
  const isOnlyGiven = (index: number): boolean => isGiven(index) && !(traitsOfWords(words, index) & TRAIT.surname);
  const startsAsGiven = surname.end - surname.first > 1 && isGiven(surname.first);
  return indexesOf(given).every(isGiven) && !startsAsGiven && !indexesOf(surname).some(isOnlyGiven);
}

/** A title makes a name of any word. Other cues stand before products too, so there the lists have to agree. */
function isAnnounced(reader: RunReader, { first, end }: Stretch): boolean {
  const { words } = reader;
  const cues = reader.announcementOf(first);
  if (!(cues & (SURE_CUES | WEAK_CUES))) return false;
  const traits = traitsOfWords(words, first) | traitsOfWords(words, end - 1);
  const isThing = end === first + 1 && (traits & TRAIT.thing) !== 0;
  return (cues & SURE_CUES) !== 0 || ((traits & NAMED) !== 0 && !isThing);
}

function nameOf(reader: RunReader, stretch: Stretch): ScoredName {
  const { text, starts, ends } = reader.words;
  const last = slotOf(stretch.end - 1);
  const isInitial = ends[last] - starts[last] === 1 && text[ends[last]] === ".";
  return {
    start: starts[slotOf(stretch.first)],
    end: ends[last] + Number(isInitial),
    score: stretch.score,
    isAnnounced: isAnnounced(reader, stretch),
  };
}

/** The stretches of a run that may be names, of which the likeliest word has at least some probability. */
function candidatesIn(tagger: Tagger, reader: RunReader, run: Run, thresholds: Thresholds): Stretch[] {
  const probabilities = tagger.probabilitiesOf(reader, run);
  const best = greatestOf(probabilities, 0, run.end - run.first);
  if (best < thresholds.inProse * SHARE_FOR_PARTNERS) return NO_STRETCHES;
  const stretches = stretchesIn(
    reader,
    run,
    probabilities,
    Math.min(best * SHARE_FOR_NEIGHBOURS, thresholds.besideName),
  );
  const [one, other] = stretches;
  if (stretches.length !== 2 || !isSurnameFirst(reader, one, other)) return stretches;
  return [{ first: one.first, end: other.end, score: Math.max(one.score, other.score) }];
}

/** Visits the names in a text whose score reaches a threshold, in order. */
export function eachName(
  tagger: Tagger,
  reader: RunReader,
  thresholds: Thresholds,
  visit: (name: ScoredName) => void,
): void {
  let previous: { name: ScoredName; end: number; isVisited: boolean } | undefined;
  for (let run = reader.next(); run; run = reader.next()) {
    for (const stretch of candidatesIn(tagger, reader, run, thresholds)) {
      if (!reader.mayBeName(stretch.first, stretch.end)) continue;
      const name = nameOf(reader, stretch);
      const followsAnd =
        previous?.end === stretch.first - 1 && reader.wordCues[slotOf(previous.end)] & CUE.conjunctions;
      const partner = followsAnd ? previous : undefined;
      if (partner && !partner.isVisited && name.score >= MIN_SCORE_OF_PARTNER) visit(partner.name);
      const isVisited =
        name.score >= (name.isAnnounced ? thresholds.inProse : thresholdOf(reader, stretch, thresholds)) ||
        (partner?.name.score ?? 0) >= MIN_SCORE_OF_PARTNER;
      if (isVisited) visit(name);
      previous = { name, end: stretch.end, isVisited };
    }
  }
}
