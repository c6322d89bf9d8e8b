/**
 * The tagger reads one cell at a time, and often takes a new product or a small town for a person. The other cells say
 * how likely that is. A column that names many things and next to no one is a catalogue. There the look of a word is not
 * enough, so the lists or a cue have to agree, and a word that the other cells use for a thing is one.
 *
 *   Among "Grafana is a dashboard" and "Written in Rust", "Kalio is a shop" names no one, and "Port by Simon Cooke" does.
 */

import { normalizedView } from "../../../../text/markup.ts";
import { fitsAt, matchAt } from "../../../../text/patterns.ts";
import type { Finding } from "../../../../value/marked.ts";
import { NAMED, OTHER_MEANING, TRAIT, traitsOf } from "../../../kinds/people/lexicon.ts";
import { withCapitals } from "../../../kinds/people/name-likelihood.ts";
import { cuesOfWord, tagger, withReader } from "../../../kinds/people/names-in-prose.ts";
import { wordsIn } from "../../../kinds/spreading.ts";
import { REACH, type Reach, reachOf, withReach } from "../../../known/reach.ts";
import { CUE } from "../../../tagger/cues.ts";
import type { RunReader } from "../../../tagger/runs.ts";
import { isShortLine, isTitle } from "../../../tagger/thresholds.ts";
import { SHAPE, slotOf } from "../../../tagger/word-reader.ts";
import { distinctCells } from "./cells.ts";

const CELLS_ASKED = 64;
/** Fewer distinct things, or fewer cells, may be those of a few remarks. */
export const MIN_THINGS = 12;
const MIN_NAME_PROBABILITY = 0.5;
const MAX_THING_PROBABILITY = 0.2;
const MAX_SHARE = {
  /** Of a catalogue's runs, those that the tagger takes for people. It errs more in a bare title than in a sentence. */
  inTitles: 0.4,
  inSentences: 0.12,
  /** Of its runs, those on which the lists agree with the tagger. */
  listed: 0.15,
  /** Of its cells, those that have a `PERSONAL_WORD`. */
  personal: 0.1,
};
/** People write so of themselves and of others. */
const PERSONAL_WORD = /\b(?:I(?=['’]| [a-z])|[Mm][ey]|[Ww]e|[Hh]e|[Ss]he|[Hh]is|[Hh]er|him)\b(?![-.]\w)/;
/** In how many runs a word has to be a thing's. */
const MIN_WITNESSES = 2;
/** From this score on, a full name needs little else. */
const NEARLY_CERTAIN = 0.98;
/** A given name that has another meaning too counts from this score on. */
const MIN_SCORE_OF_WORD = 0.8;
const WORD_AFTER = / (\p{Ll}+)/uy;
const OPENS_DEFINITION = /(?<=^\p{L}+) is (?:an?|the) /uy;
const ENDS_IN_ACRONYM = /\p{Ll}.* \p{Lu}{2,}$/u;

const hasAll = (word: string, traits: number): boolean => (traitsOf(word) & traits) === traits;
const isRare = (word: string): boolean => !(traitsOf(word) & OTHER_MEANING);
const isOnlyName = (word: string): boolean => (traitsOf(word) & NAMED) !== 0 && isRare(word);
const isWellKnown = (word: string): boolean => hasAll(word, TRAIT.popular) && isRare(word);
const withoutInitials = (name: string): string[] => wordsIn(name).filter((word) => word.length > 1);

/** Whether the lists bear out that some words are a name: "Simon Cooke" and "Garcia", but not "Tor Browser" or "Hill". */
function isListedName(name: string): boolean {
  const words = withoutInitials(name);
  if (words.some(isWellKnown)) return true;
  if (words.length < 2 || ENDS_IN_ACRONYM.test(name)) return false;
  const given = words[name.includes(",") ? words.length - 1 : 0];
  return hasAll(given, TRAIT.given) && words.every((word) => traitsOf(word) & NAMED || isRare(word));
}

/** What the tagger makes of a sample of a column's cells. */
class Census {
  /** The distinct runs of capitalized words, each with the probability of its likeliest word. */
  readonly runs = new Map<string, number>();
  /** For each capitalized word, how often it was no part of a name. */
  readonly usesAsThing = new Map<string, number>();

  add(cell: string): void {
    withReader(/\p{Ll}/u.test(cell) ? cell : withCapitals(cell), (reader) => this.read(reader));
  }

  private read(reader: RunReader): void {
    const { words } = reader;
    for (let run = reader.next(); run; run = reader.next()) {
      if (!(words.shapes[slotOf(run.first)] & SHAPE.capital)) continue;
      const probabilities = tagger().probabilitiesOf(reader, run);
      let best = 0;
      for (let index = run.first; index < run.end; index++) {
        const probability = probabilities[index - run.first];
        best = Math.max(best, probability);
        if (probability < MAX_THING_PROBABILITY) this.addThing(words.textOf(index));
      }
      // A sentence that says what something is starts alike for a product and a person, so only the lists can tell.
      const isDefined = fitsAt(OPENS_DEFINITION, words.text, words.ends[slotOf(run.end - 1)]);
      if (isDefined && !isOnlyName(words.textOf(run.first))) best = 0;
      this.runs.set(words.text.slice(words.starts[slotOf(run.first)], words.ends[slotOf(run.end - 1)]), best);
    }
  }

  private addThing(word: string): void {
    this.usesAsThing.set(word, (this.usesAsThing.get(word) ?? 0) + 1);
  }
}

/** A name that the tagger has found in a cell. */
interface Candidate {
  name: string;
  /** Without its initials. */
  words: string[];
  score: number;
  /** How far it would reach outside a catalogue. */
  reach: Reach;
  hasCue: boolean;
  /** Whether the cell goes on to say what it is: "Kalio is a shop". */
  isDefined: boolean;
  /** Whether the cell is a title or a short description, and no message or longer text. */
  isInEntry: boolean;
}

export class Catalogue {
  private constructor(private readonly usesAsThing: ReadonlyMap<string, number>) {}

  /** The catalogue that these cells are, if they are one. */
  static of(cells: readonly string[]): Catalogue | undefined {
    if (cells.length < MIN_THINGS) return undefined;
    const sample = distinctCells(cells, CELLS_ASKED, Math.max(1, cells.length / CELLS_ASKED));
    const shareOf = (test: (cell: string) => boolean): number => sample.filter(test).length / sample.length;
    if (sample.length < MIN_THINGS || shareOf((cell) => PERSONAL_WORD.test(cell)) > MAX_SHARE.personal)
      return undefined;
    const census = new Census();
    for (const cell of sample) census.add(cell);
    const { runs, usesAsThing } = census;
    const guesses = [...runs.keys().filter((run) => (runs.get(run) ?? 0) >= MIN_NAME_PROBABILITY)];
    const areTitles = shareOf((cell) => isTitle(cell) || !cell.includes(" ")) > 0.5;
    const hasFewGuesses = guesses.length <= runs.size * (areTitles ? MAX_SHARE.inTitles : MAX_SHARE.inSentences);
    const hasFewNames = guesses.filter(isListedName).length <= runs.size * MAX_SHARE.listed;
    return runs.size >= MIN_THINGS && hasFewGuesses && hasFewNames ? new Catalogue(usesAsThing) : undefined;
  }

  /** A name in a cell as far as it may reach, or nothing if only its look speaks for it. */
  weigh(cell: string, finding: Finding): Finding | undefined {
    const { start, end, score } = finding;
    if (score === undefined) return finding;
    const written = cell.slice(start, end);
    const name = normalizedView(written)?.text ?? written;
    const wordAfter = matchAt(WORD_AFTER, cell, end)?.[1] ?? "";
    const candidate: Candidate = {
      name,
      words: withoutInitials(name),
      score,
      reach: reachOf(finding),
      hasCue: finding.isAnnounced === true || (cuesOfWord(wordAfter) & CUE.verbsAfter) !== 0,
      isDefined: fitsAt(OPENS_DEFINITION, cell, end),
      isInEntry: isShortLine(cell) && !PERSONAL_WORD.test(cell),
    };
    const reach = candidate.words.length > 1 ? this.reachOfFullName(candidate) : this.reachOfWord(candidate);
    if (reach === undefined) return undefined;
    return reach < candidate.reach ? withReach(finding, reach) : finding;
  }

  private reachOfWord({ name, score, reach, hasCue, isDefined, isInEntry }: Candidate): Reach | undefined {
    if (this.isThing(name)) return hasCue ? REACH.local : undefined;
    if (isDefined && !hasCue) return undefined;
    const isListed = isOnlyName(name) || (score >= MIN_SCORE_OF_WORD && hasAll(name, TRAIT.given));
    if (isInEntry && !hasCue) return isListed && score >= MIN_NAME_PROBABILITY ? REACH.local : undefined;
    return reach === REACH.sure || (reach === REACH.likely && isListed) ? reach : REACH.local;
  }

  private reachOfFullName({ name, words, score, reach, hasCue, isInEntry }: Candidate): Reach | undefined {
    const isNearlyCertain = score >= NEARLY_CERTAIN;
    if (hasCue || (isNearlyCertain && hasAll(words[0], TRAIT.given | TRAIT.popular))) return reach;
    if (!isInEntry) return REACH.guess;
    const things = words.filter((word) => this.isThing(word));
    // "Howard St" is only named after someone.
    if (things.includes(words[words.length - 1]) || (things.length > 0 && !words.some(isWellKnown))) return undefined;
    return isListedName(name) || (isNearlyCertain && words.every(isRare)) ? REACH.guess : undefined;
  }

  private isThing(word: string): boolean {
    return (this.usesAsThing.get(word) ?? 0) >= MIN_WITNESSES;
  }
}
