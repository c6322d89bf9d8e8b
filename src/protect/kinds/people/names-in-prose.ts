// A name is a stretch of capitalized words with enough points. Its first word gives points as a given name, and its
// best other word as a surname, both from the lists. The words around it add or take away more. With 8 needed:
//
//   "ask Maria Okafor"    6 + 6, and 3 for "ask"           a name
//   "Mr. Cook"            0 for a common word, 9 for "Mr."  a name
//   "the Calvin Hotel"    "Hotel" makes it a thing's
import { eachCapitalizedRun } from "./capitalized-runs.ts";
import { TRAIT } from "./lexicon.ts";
import {
  CUE,
  hasPersonalDetail,
  pointsAfter,
  pointsBefore,
  startWithParticles,
  type WordBefore,
  wordBefore,
} from "./name-cues.ts";
import { endOfName, mayStartName, pointsOfWords } from "./name-shape.ts";
import type { NameWord } from "./name-word.ts";
import { endAfter } from "./patterns.ts";
import { startsSentence } from "./sentence.ts";
import { MONTH_NAMES, NAMESAKES } from "./vocabulary.ts";

export const MIN_CERTAIN_POINTS = 8;
export const MIN_LIKELY_POINTS = 5;
/** A name with fewer points to spare is a guess. Were its parts hidden everywhere, one mistake would become hundreds. */
const MIN_SURE_MARGIN = 3;
const MAX_CAPITALS_POINTS = 2;
const SENTENCE_WINDOW_LENGTH = 40;
/** Two words in lower case, or the layout of a letter or a form. */
const SENTENCE = /(?:^|[ '’])[a-zß-ÿа-я]+[,.]? (?:\S+ )*?[a-zß-ÿа-я]|[\n:]/;
/** What people write to and about each other, and a catalogue has none of. */
const PERSONAL =
  /\b(?:I|[Ww]e|[Yy]ou|[Ss]?[Hh]e|me|my|him|his|her|our|[Pp]lease|[Ii]ch|[Ww]ir|du|mir|uns|[Bb]itte|yo|nos|le|mi|favor|[Jj]e|[Nn]ous|vous|tu|[Ee]lle|lui|ho|ha|ti|ci|[Ii]k|[Ww]ij|hij|zij|jij|graag)(?![\wÀ-ÿ.-])/;
const LIST_SEPARATOR = /^(?:,|,? (?:and|or|&|und|oder|y|et|ou|e|en)(?: con| a)?|;) $/;
const MAX_SEPARATOR_LENGTH = 8;
/** What a word gains in a list with a name. */
const LIST_POINTS = 3;
/** "Van Dijk, W.J." and a ticket's "SMITH/JOHN". */
const GIVEN_AFTER_SURNAME = /, (?:[A-Z]\.){1,4}(?! ?\p{Lu}\p{Ll})|(?<=[A-Z]{2})\/[A-Z]{2,20}\b/uy;

type NameReport = (start: number, end: number, isGuess: boolean) => void;

/** Some words of a run that may be a name. */
interface Candidate {
  words: NameWord[];
  /** The words of the run on either side. */
  previous: NameWord | undefined;
  next: NameWord | undefined;
  start: number;
  end: number;
  before: WordBefore;
  /** The points of what stands before it. */
  cue: number;
  /** All its points, once it has been refused. */
  points: number;
}

/** Most capitals only open a sentence. No title makes a name of "The" or "I", and other plain words need one. */
function isWorthReading(text: string, run: NameWord[], first: number): boolean {
  const { given, surname, traits, isInitial, isParticle, start, isUpperCase } = run[first];
  const isLast = first === run.length - 1;
  if ((isInitial && isLast) || (traits & TRAIT.basic && surname === 0 && (given === 0 || isLast))) return false;
  if (given > 0 || surname >= 2 || isParticle) return true;
  if (start === 0 || text[start - 1] === "\n") return false;
  const from = startWithParticles(text, start);
  return pointsBefore(text, from, wordBefore(text, from), isUpperCase) >= CUE.introduction;
}

/** The words of a run from `first` that may be one name, as if it began at `start`. */
function candidateFrom(text: string, run: NameWord[], first: number, start: number): Candidate {
  const endIndex = endOfName(text, run, first);
  const before = wordBefore(text, start);
  return {
    words: endIndex - first === run.length ? run : run.slice(first, endIndex),
    previous: first > 0 ? run[first - 1] : undefined,
    next: run.at(endIndex),
    start,
    end: run[endIndex - 1].end,
    before,
    cue: pointsBefore(text, start, before, run[first].isUpperCase),
    points: 0,
  };
}

/** Particles in lower case belong to a name after a title, "Mrs van der Berg", or with a hyphen. */
function candidateAt(text: string, run: NameWord[], first: number): Candidate {
  const { start } = run[first];
  const widest = candidateFrom(text, run, first, startWithParticles(text, start));
  const isWhole = widest.start === start || widest.cue >= CUE.title || text[start - 1] === "-";
  return isWhole ? widest : candidateFrom(text, run, first, start);
}

/** What its capitals are worth: much amid a sentence, and little in a heading or in the name of a product. */
function pointsOfCapitals(text: string, candidate: Candidate): number {
  const { words, previous, next, start, end, cue } = candidate;
  const [head] = words;
  const around = text.slice(Math.max(0, start - SENTENCE_WINDOW_LENGTH), end + SENTENCE_WINDOW_LENGTH);
  const isPersonal = PERSONAL.test(around);
  // Without a sentence it may be a product or a place, unless the lists have each word as a name and no more.
  const isPlainName = words.length > 1 && head.given >= 6 && words[words.length - 1].surname >= 4;
  let points = cue > 0 || isPersonal || SENTENCE.test(around) ? 0 : isPlainName ? -1 : -3;
  const isOpeningWord =
    previous !== undefined && previous.traits & TRAIT.common && startsSentence(text, previous.start);
  if (previous !== undefined && cue <= 0 && !head.hasParticle && !isOpeningWord && !head.isGerman) points -= 2;
  if (next !== undefined && !next.hasParticle && !next.isInitial) points -= head.isGerman ? 1 : 3;
  if (words.length === 1) return points + pointsOfLoneWord(text, candidate, isPersonal);
  return isPersonal && head.given >= 6 ? points + 1 : points;
}

function pointsOfLoneWord(
  text: string,
  { words: [word], start, end, before, cue }: Candidate,
  isPersonal: boolean,
): number {
  if (MONTH_NAMES.has(word.spelling) && /\d/.test(text.slice(Math.max(0, start - 6), end + 3))) return CUE.thing;
  if (word.traits & TRAIT.place && cue < CUE.role) return -2;
  const isAmidSentence = before.gap === " " && before.text === before.text.toLowerCase();
  if (word.traits === TRAIT.surname) return Number(isAmidSentence);
  if (word.traits === 0 && isPersonal && isAmidSentence && !word.isGerman) return 1;
  if (!(word.traits & TRAIT.given)) return isAmidSentence || cue > 0 || word.traits & TRAIT.surname ? 0 : -1;
  const opensLine = start === 0 || /\n[-– ]{0,3}$/.test(text.slice(Math.max(0, start - 4), start));
  const endsLine = /^[,:!]?\r?\n/.test(text.slice(end, end + 3)) || (start > 0 && end >= text.length - 1);
  if (opensLine && endsLine) return 2;
  const isAddressed = before.gap === ", " && /^[.?!]/.test(text.slice(end, end + 1)) && isPersonal;
  return Number(isPersonal) + Number(isAddressed) + Number(isAmidSentence && (isPersonal || word.given >= 6));
}

/** A given name that was too weak to start a name still belongs to the one that follows it. */
function startOfName({ previous, start, words, cue }: Candidate): number {
  const isGiven = previous !== undefined && previous.traits & TRAIT.given && !(previous.traits & TRAIT.common);
  return isGiven && previous.given > 0 && cue <= 0 && !words[0].hasParticle ? previous.start : start;
}

/** "GARCÍA LÓPEZ, RAQUEL". Capitals tell nothing here, so the lists must. */
function isRegisterEntry(surname: Candidate, { words: [given] }: Candidate): boolean {
  const isOtherWord = ({ traits, isParticle }: NameWord): boolean =>
    traits !== 0 && !(traits & (TRAIT.surname | TRAIT.given)) && !isParticle;
  return (
    (given.traits & TRAIT.given) !== 0 &&
    given.given >= 4 &&
    !(given.traits & TRAIT.place) &&
    !surname.words.some(isOtherWord)
  );
}

/** "Maria Garcia" needs no sentence around it to be sure. */
function isListedName({ words }: Candidate): boolean {
  const { traits } = words[words.length - 1];
  return words.length > 1 && words[0].given >= 6 && (traits & (TRAIT.surname | TRAIT.common)) === TRAIT.surname;
}

class NameScan {
  private lastEnd = Number.NEGATIVE_INFINITY;
  /** The last candidate that was refused, which may be the surname of the next. */
  private refused: Candidate | undefined;

  constructor(
    private readonly text: string,
    private readonly minPoints: number,
    private readonly report: NameReport,
  ) {}

  readRun(run: NameWord[]): void {
    for (let first = 0; first < run.length;) first += this.readName(run, first) || 1;
  }

  /** Reports the name that starts at a word of a run, and gives how many words it has. */
  private readName(run: NameWord[], first: number): number {
    if (!isWorthReading(this.text, run, first)) return 0;
    const candidate = candidateAt(this.text, run, first);
    const { refused } = this;
    if (!mayStartName(candidate.words, candidate.cue >= CUE.introduction)) return 0;
    const points = this.pointsOf(candidate);
    const isInverted = refused !== undefined && this.isSurnameFirst(refused, candidate);
    const hasGivenAfter =
      points >= MIN_LIKELY_POINTS &&
      candidate.words[0].isUpperCase &&
      endAfter([GIVEN_AFTER_SURNAME], this.text, candidate.end) !== undefined;
    if (points < this.minPoints && !isInverted && !hasGivenAfter) {
      candidate.points = points;
      if (refused === undefined || candidate.end > refused.end) this.refused = candidate;
      return 0;
    }
    const isGuess = !isInverted && !isListedName(candidate) && points < this.minPoints + MIN_SURE_MARGIN;
    if (
      !isInverted &&
      refused !== undefined &&
      refused.points + LIST_POINTS >= this.minPoints &&
      this.isList(refused.end, candidate.start)
    )
      this.report(refused.start, refused.end, true);
    const end = endAfter([GIVEN_AFTER_SURNAME], this.text, candidate.end) ?? candidate.end;
    this.report(isInverted ? refused.start : startOfName(candidate), end, isGuess);
    this.lastEnd = end;
    this.refused = undefined;
    return candidate.words.length;
  }

  private pointsOf(candidate: Candidate): number {
    const { text, lastEnd } = this;
    const { words, start, end, cue } = candidate;
    const points = pointsOfWords(text, words) + cue;
    if (cue >= CUE.title) return points;
    const withList = points + (this.isList(lastEnd, start) ? LIST_POINTS : 0);
    if (withList + CUE.greeting + MAX_CAPITALS_POINTS < this.minPoints) return withList;
    const withCues = withList + pointsAfter(text, end);
    if (cue >= CUE.introduction) return withCues + MAX_CAPITALS_POINTS;
    return withCues + MAX_CAPITALS_POINTS < this.minPoints ? withCues : withCues + pointsOfCapitals(text, candidate);
  }

  private isList(end: number, nextStart: number): boolean {
    return nextStart - end <= MAX_SEPARATOR_LENGTH && LIST_SEPARATOR.test(this.text.slice(end, nextStart));
  }

  /** "Okafor, Maria B." */
  private isSurnameFirst(surname: Candidate, given: Candidate): boolean {
    if (given.start !== surname.end + 2 || !this.text.startsWith(", ", surname.end) || surname.cue < 0) return false;
    const [last, first] = [surname.words[0], given.words[0]];
    if (NAMESAKES.has(last.spelling) && NAMESAKES.has(first.spelling)) return false;
    if (last.isUpperCase && first.isUpperCase) return isRegisterEntry(surname, given);
    const isAlone = (!surname.previous || surname.cue > 0) && !surname.next && !given.next;
    if (!isAlone || (last.traits | first.traits) & TRAIT.place || given.words.slice(1).some((word) => !word.isInitial))
      return false;
    const isMarked = surname.cue >= CUE.role || hasPersonalDetail(this.text, given.end);
    if (surname.words.length > 1 && !isMarked) return false;
    return (
      last.surname >= (isMarked ? 2 : 4) &&
      last.surname + first.given + (isMarked ? CUE.greeting : 0) >= this.minPoints + 4
    );
  }
}

export function findNames(text: string, minPoints: number, report: NameReport): void {
  const scan = new NameScan(text, minPoints, report);
  eachCapitalizedRun(text, (run) => scan.readRun(run));
}
