import { fitsAt } from "../../text/patterns.ts";
import type { Span } from "../../text/spans.ts";
import type { Judgement } from "../../value/marked.ts";
import { TRAIT, traitsOf } from "../kinds/people/lexicon.ts";
import { CUE } from "./cues.ts";
import type { Run, RunReader } from "./runs.ts";
import type { Tagger } from "./tagger.ts";
import { SHAPE, slotOf } from "./word-reader.ts";

/** Half a name gives the person away, so a word beside a found one needs only this share of the threshold. */
const SHARE_FOR_NEIGHBOURS = 0.5;
/** What stands between two names, or between a surname and the given names that follow it. */
const BETWEEN_NAMES = / ?,| -|\//y;
const OFFICES = CUE.titles | CUE.ambiguousTitles | CUE.roles | CUE.greetings | CUE.verbsBefore;
/** A title, an office or a particle before a name is part of it only with this score: "Prince Adeyemi". */
const MIN_SCORE_OF_OFFICE = 0.8;
/** A cue announces a name only within its sentence. */
const AFTER_CUE = /(?<=\p{L}[,:]?\s{1,4}|(?<!\p{L})\p{L}{1,4}\. ?)/uy;
const ANNOUNCING = CUE.titles | CUE.introductions | CUE.weakIntroductions | CUE.greetings | CUE.roles;

/** A name's score is the probability of its likeliest word. */
export type ScoredName = Span & Judgement;

interface Stretch extends Run {
  score: number;
}

function stretchesIn({ words, wordCues }: RunReader, run: Run, probabilities: Float64Array, least: number): Stretch[] {
  const isPart = (index: number): boolean => probabilities[index - run.first] >= least;
  const isApart = (index: number): boolean => fitsAt(BETWEEN_NAMES, words.text, words.ends[slotOf(index - 1)]);
  const isLooseParticle = (index: number): boolean =>
    (wordCues[slotOf(index)] & CUE.particles) !== 0 && !(words.shapes[slotOf(index)] & SHAPE.capital);
  const standsBeforeName = (index: number): boolean => {
    const isOffice = (wordCues[slotOf(index)] & OFFICES) !== 0 && words.textOf(index).length > 1;
    const isDoubtful = probabilities[index - run.first] < MIN_SCORE_OF_OFFICE;
    return isDoubtful && (isOffice || isLooseParticle(index)) && index + 1 < run.end && isPart(index + 1);
  };
  const stretches: Stretch[] = [];
  for (let first = run.first; first < run.end; first++) {
    if (!isPart(first) || standsBeforeName(first)) continue;
    let end = first + 1;
    while (end < run.end && isPart(end) && !isApart(end)) end++;
    const stretch = { first, end, score: 0 };
    while (
      stretch.end > first &&
      isLooseParticle(stretch.end - 1) &&
      words.text[words.starts[slotOf(stretch.end - 1)] - 1] !== "-"
    )
      stretch.end--;
    for (let index = first; index < stretch.end; index++)
      stretch.score = Math.max(stretch.score, probabilities[index - run.first]);
    const isLetter = stretch.end === first + 1 && words.textOf(first).length === 1;
    const isTitled = first > 0 && wordCues[slotOf(first - 1)] & CUE.titles;
    if (stretch.end > first && (!isLetter || isTitled)) stretches.push(stretch);
    first = end - 1;
  }
  return stretches;
}

/** Whether two stretches are one name as a register has it, "Okafor, Maria B.", and not a list of two. */
function isSurnameFirst({ words }: RunReader, surname: Stretch, given: Stretch): boolean {
  if (surname.end !== given.first) return false;
  const isGiven = (index: number): boolean =>
    words.textOf(index).length === 1 || (traitsOf(words.textOf(index)) & TRAIT.given) !== 0;
  const indexesOf = ({ first, end }: Run): number[] => Array.from({ length: end - first }, (_, at) => first + at);
  const isOnlyGiven = (index: number): boolean => isGiven(index) && !(traitsOf(words.textOf(index)) & TRAIT.surname);
  const startsAsGiven = surname.end - surname.first > 1 && isGiven(surname.first);
  return indexesOf(given).every(isGiven) && !startsAsGiven && !indexesOf(surname).some(isOnlyGiven);
}

function nameOf({ words, wordCues }: RunReader, { first, end, score }: Stretch): ScoredName {
  const last = slotOf(end - 1);
  const isInitial = words.ends[last] - words.starts[last] === 1 && words.text[words.ends[last]] === ".";
  return {
    start: words.starts[slotOf(first)],
    end: words.ends[last] + Number(isInitial),
    score,
    isAnnounced:
      first > 0 &&
      (wordCues[slotOf(first - 1)] & ANNOUNCING) !== 0 &&
      fitsAt(AFTER_CUE, words.text, words.starts[slotOf(first)]),
  };
}

/** Visits the names in a text whose score reaches a threshold, in order. */
export function eachName(
  tagger: Tagger,
  reader: RunReader,
  threshold: number,
  visit: (name: ScoredName) => void,
): void {
  for (let run = reader.next(); run; run = reader.next()) {
    const probabilities = tagger.probabilitiesOf(reader, run);
    let best = 0;
    for (let at = 0; at < run.end - run.first; at++) best = Math.max(best, probabilities[at]);
    if (best < threshold) continue;
    let stretches = stretchesIn(reader, run, probabilities, threshold * SHARE_FOR_NEIGHBOURS);
    const [one, other] = stretches;
    if (stretches.length === 2 && isSurnameFirst(reader, one, other))
      stretches = [{ first: one.first, end: other.end, score: Math.max(one.score, other.score) }];
    for (const stretch of stretches) if (stretch.score >= threshold) visit(nameOf(reader, stretch));
  }
}
