// Most words can't be names, and the tagger reads only runs of those that may be: capitalized words with the particles
// and hyphens between them, and words in lower case where a cue stands beside them.
//
//   "hi its sarah, ask Ann de Vries about Ji-woo"    has the runs "sarah", "Ann de Vries" and "Ji-woo"

import { fitsAt, isIn, tableOf } from "../../text/patterns.ts";
import { codeAt } from "../../value/code-at.ts";
import { NAMED, TRAIT } from "../kinds/people/lexicon.ts";
import { CUE, type Cues } from "./cues.ts";
import { traitsOfWords } from "./listed-words.ts";
import { KEPT_WORDS, SHAPE, slotOf, WordReader } from "./word-reader.ts";

export const MAX_RUN_WORDS = 24;
/** How many words on either side of a word the tagger reads. */
export const REACH = 2;
/** How many words it reads for each one. */
export const PLACES = 2 * REACH + 1;
const MAX_WORD_LENGTH = 32;
const MAX_ACRONYM_LENGTH = 4;
const MAX_PARTICLES = 3;
const MAX_LOWER_CASE_WORDS = 4;
const CAMEL_CASE = SHAPE.innerCapital | SHAPE.lowerCase;
const ORDINARY = TRAIT.word | TRAIT.common | TRAIT.everyday;
export const SURE_CUES = CUE.titles | CUE.introductions;
export const WEAK_CUES = CUE.greetings | CUE.weakIntroductions | CUE.verbsBefore | CUE.roles;

/** What may stand between the words of a name: the dot of an initial, a hyphen, spaces, or the comma of "Okafor, Ann". */
const JOINT = /(?<!\p{L}{3}|\p{Lu}{2}) ?\.[ -]?|[-‐'’/] ?| [-'’,] |,?[ \xa0]{1,2}/uy;
/** A word next to these is part of a path, a handle, an address or an identifier. */
const IN_CODE_BEFORE = tableOf(/[_@#$\\]/);
const IN_CODE_AFTER = /[_=@]|\.[a-z]{2}|\([^\p{Lu}]/uy;
/** "McAdams" and "DiCaprio" have a capital inside, as identifiers do. */
const NAME_PREFIX = /(?:Ma?c|D[aeiu]|L[aeo]|Van|Fitz|Мак)\p{Lu}\p{Ll}/uy;
/** The dot of a short word is that of an abbreviation. */
const AFTER_CUE = /(?<=\p{L} ?[,:]?\s{1,4}["'“(*]{0,2}|(?<!\p{L})\p{L}{1,4} ?\. ?)/uy;
const SPACE = 0x20;

/** Some words in a row, by their index. */
export interface Run {
  first: number;
  /** The index after the last word. */
  end: number;
}

/** The words of a text with their cues, and the runs among them. */
export class RunReader {
  readonly words = new WordReader();
  /** The `CUE` bits of the words at hand. */
  readonly wordCues = new Int32Array(KEPT_WORDS);
  private readonly cues: Cues;
  private index = 0;

  constructor(cues: Cues) {
    this.cues = cues;
  }

  open(text: string): void {
    this.words.open(text);
    this.index = 0;
  }

  /** Whether the text has a word of this index. It reads on as far as that. */
  has(index: number): boolean {
    const { words } = this;
    while (words.count <= index) {
      if (!words.next()) return false;
      this.wordCues[slotOf(words.count - 1)] = this.cues.endingAt(words, words.count - 1);
    }
    return index >= 0;
  }

  /** The next run. The words within `REACH` of it are at hand until the next call. */
  next(): Run | undefined {
    for (let first = this.nextToTry(this.index); this.has(first); first = this.nextToTry(first + 1)) {
      const end = this.endOfRun(first);
      if (end === first) continue;
      if (!this.mayBeName(first, end)) {
        first = end - 1;
        continue;
      }
      this.index = end;
      this.has(end + REACH - 1);
      return { first, end };
    }
    return undefined;
  }

  /** Reads on past the words in lower case that have no cue beside them, which are most of a text. */
  private nextToTry(from: number): number {
    const { words, wordCues, cues } = this;
    this.has(from);
    for (let index = from; ; index++) {
      if (words.count === index + 1 && words.next()) wordCues[slotOf(index + 1)] = cues.endingAt(words, index + 1);
      if (index === 0 || words.count <= index + 1 || words.shapes[slotOf(index)] & SHAPE.capital) return index;
      const before = wordCues[slotOf(index - 1)] & (SURE_CUES | WEAK_CUES);
      if (before | (wordCues[slotOf(index)] & CUE.particles) | (wordCues[slotOf(index + 1)] & CUE.verbsAfter))
        return index;
    }
  }

  /** The cues before a word that may announce it, as far as they are in its sentence. */
  announcementOf(index: number): number {
    const cues = this.cuesBefore(index) & (SURE_CUES | WEAK_CUES | CUE.ambiguousTitles);
    return cues !== 0 && fitsAt(AFTER_CUE, this.words.text, this.words.starts[slotOf(index)]) ? cues : 0;
  }

  private cuesBefore(index: number): number {
    return index === 0 ? 0 : this.wordCues[slotOf(index - 1)];
  }

  private cuesOf(index: number): number {
    return this.has(index) ? this.wordCues[slotOf(index)] : 0;
  }

  private shapeOf(index: number): number {
    return this.words.shapes[slotOf(index)];
  }

  private isInCamelCase(index: number): boolean {
    const { words } = this;
    if ((this.shapeOf(index) & CAMEL_CASE) !== CAMEL_CASE) return false;
    return !fitsAt(NAME_PREFIX, words.text, words.starts[slotOf(index)]) && !(traitsOfWords(words, index) & NAMED);
  }

  private isOfProse(index: number): boolean {
    const { text, starts, ends } = this.words;
    const start = starts[slotOf(index)];
    const end = ends[slotOf(index)];
    if (this.shapeOf(index) & SHAPE.digit || end - start > MAX_WORD_LENGTH) return false;
    if (this.isInCamelCase(index)) return false;
    if (start > 0 && isIn(IN_CODE_BEFORE, codeAt(text, start - 1))) return false;
    return end === this.words.length || codeAt(text, end) === SPACE || !fitsAt(IN_CODE_AFTER, text, end);
  }

  /** Whether a word is there, and so near to the one before it that both may be of one name. */
  private isJoined(index: number): boolean {
    if (!this.has(index)) return false;
    const { text, starts, ends } = this.words;
    const from = ends[slotOf(index - 1)];
    const to = starts[slotOf(index)];
    const isNear = to === from + 1 && codeAt(text, from) === SPACE;
    return (isNear || (fitsAt(JOINT, text, from) && JOINT.lastIndex === to)) && this.isOfProse(index);
  }

  /** The index of a capitalized word that only particles stand before, or -1. */
  private capitalFrom(index: number): number {
    for (let at = index; at - index <= MAX_PARTICLES; at++) {
      if (at > index && !this.isJoined(at)) break;
      if (this.shapeOf(at) & SHAPE.capital) return at;
      if (!(this.cuesOf(at) & CUE.particles)) break;
    }
    return -1;
  }

  private endOfRun(first: number): number {
    if (this.shapeOf(first) & SHAPE.capital) return this.isOfProse(first) ? this.endOfCapitals(first) : first;
    const own = this.cuesOf(first);
    if (own & CUE.particles && this.capitalFrom(first) >= 0 && this.isOfProse(first)) return this.endOfCapitals(first);
    return this.mayStartInLowerCase(first) ? this.endOfLowerCase(first) : first;
  }

  /** The less the lists say for a word, the stronger its cue has to be. */
  private mayStartInLowerCase(index: number): boolean {
    const before = this.cuesBefore(index);
    if (before & SURE_CUES) return true;
    if (!(before & WEAK_CUES) && !(this.cuesOf(index + 1) & CUE.verbsAfter)) return false;
    const traits = traitsOfWords(this.words, index);
    if (traits & TRAIT.basic) return false;
    if (traits & ORDINARY) return (traits & TRAIT.given) !== 0 && (before & WEAK_CUES) !== 0;
    return (traits & NAMED) !== 0;
  }

  private isAcronym(index: number, isAlone: boolean): boolean {
    const { starts, ends } = this.words;
    const slot = slotOf(index);
    const length = ends[slot] - starts[slot];
    if (length === 1) return isAlone;
    if (this.shapeOf(index) & SHAPE.lowerCase) return false;
    return (isAlone && length <= MAX_ACRONYM_LENGTH) || !(traitsOfWords(this.words, index) & NAMED);
  }

  /** Whether a word has its capital only because it opens a sentence or adorns a heading. */
  private isPlain(index: number, isAlone: boolean): boolean {
    const traits = traitsOfWords(this.words, index);
    if (isAlone && traits & TRAIT.basic) return !(traits & TRAIT.popular);
    return (traits & (TRAIT.common | TRAIT.everyday)) !== 0 && !(traits & NAMED);
  }

  /** Most runs are of such words alone, and are spared the tagger unless a cue announces them. */
  mayBeName(first: number, end: number): boolean {
    const before = this.announcementOf(first);
    if (before & SURE_CUES) return true;
    const isAlone = end === first + 1;
    const isAnnounced = (before & (WEAK_CUES | CUE.ambiguousTitles)) !== 0;
    for (let index = first; index < end; index++) {
      if (this.isAcronym(index, isAlone)) continue;
      if (isAnnounced || !this.isPlain(index, isAlone)) return true;
    }
    return false;
  }

  private followsHyphen(index: number): boolean {
    return this.words.text[this.words.starts[slotOf(index)] - 1] === "-";
  }

  /** A quick test that spares the word after most runs any further look. */
  private mayGoOnWith(index: number): boolean {
    if (!this.has(index)) return false;
    return (
      (this.shapeOf(index) & SHAPE.capital) !== 0 ||
      (this.cuesOf(index) & CUE.particles) !== 0 ||
      this.followsHyphen(index)
    );
  }

  private endOfCapitals(first: number): number {
    let end = this.capitalFrom(first) + 1;
    while (end - first < MAX_RUN_WORDS - MAX_PARTICLES && this.mayGoOnWith(end) && this.isJoined(end)) {
      const capital = this.capitalFrom(end);
      if (capital >= 0) end = capital + 1;
      else if (this.followsHyphen(end)) end++;
      else break;
    }
    return end;
  }

  /** With no capital to show where a name ends, it ends before a cue or an everyday word. */
  private endOfLowerCase(first: number): number {
    const mayBelong = (index: number): boolean => {
      if (this.shapeOf(index) & (SHAPE.capital | SHAPE.innerCapital)) return false;
      const cues = this.cuesOf(index);
      return (cues & CUE.particles) !== 0 || (!this.isPlain(index, true) && (cues === 0 || index === first));
    };
    if (!this.isOfProse(first) || !mayBelong(first)) return first;
    let end = first + 1;
    while (end - first < MAX_LOWER_CASE_WORDS && this.isJoined(end) && mayBelong(end)) end++;
    return end;
  }
}
