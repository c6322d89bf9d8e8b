import { spellingOf, TRAIT, traitsOfSpelling } from "./lexicon.ts";
import {
  CALENDAR_WORDS,
  GREETINGS,
  MONTH_NAMES,
  PARTICLES,
  ROLES,
  THING_NOUNS,
  TITLES,
  VERBS_BEFORE,
  VERBS_BEFORE_PREPOSITION,
} from "./vocabulary.ts";

/** How much a capitalized word looks like each part of a name, from 0 to 8. */
interface Points {
  given: number;
  surname: number;
}

/** What a word says by itself. */
interface Reading extends Points {
  spelling: string;
  traits: number;
  isInitial: boolean;
  isUpperCase: boolean;
  /** Whether it has a part to play beside a name, and so is not in it. */
  isBeside: boolean;
  /** Whether it is a particle, with a capital: "Van". */
  isParticle: boolean;
}

/** A capitalized word of a text. */
export interface NameWord extends Reading {
  start: number;
  end: number;
  /** Whether lower-case particles stand before it: "van der". */
  hasParticle: boolean;
  /** Whether the text around it is German, where every noun has a capital. */
  isGerman: boolean;
}

const NO_POINTS: Points = { given: 0, surname: 0 };
const INITIAL: Points = { given: 4, surname: 2 };
/** Without its dot it may be a word: "A", "I". */
const BARE_INITIAL: Points = { given: 1, surname: 2 };
const MAX_SYLLABLE_LENGTH = 5;
const MIN_COMPOUND_LENGTH = 9;
const MIN_COMPOUND_PART_LENGTH = 4;
const SURNAME_AFFIX =
  /^(?:mc|fitz)|(?:sk[iay]|cki|czy?k|wicz|[oe]va?|[vk]ic|vich|enko|chuk|escu|oglu|poulos|akis|[iy]an|s+on|sen|mann?|berg|stein|ez|[ie]ni|[ei]lli|etti|ucci|sma|stra|qvist|strom|dottir|shvili|wala|oulou)$/;
/** English surnames are often made of two words, like the places that they come from. */
const PLACE_ENDING = /(?:wood|field|ford|well|worth|bridge|brook|wright|smith|stone|bottom|house|more|land)$/;
const NOUN_ENDING =
  /(?:[a-z]{3}ung|ungen|heit|keit|phie|logie|schaft|tion|tionen|ismus|itat|ware|ify|izer|ology|script|js)$/;
/** "GitHub" is no name, and "McAdams" is. */
const INNER_CAPITAL = /(?<!^(?:Ma?c|D[aeiu]|L[aeo]|Van|Fitz))(?<=\p{Ll})\p{Lu}|\p{Lu}{2}/u;

const MAX_KEPT_WORDS = 20_000;
/** V8 keeps a longer slice as a pointer into its whole text. */
const MAX_KEPT_WORD_LENGTH = 12;

/** Only words that the lists have are kept, so nothing here comes from a user's data alone. */
const readings = new Map<string, Reading>();

/** German joins nouns without end, and writes each with a capital: "Rechnungsnummer". */
function isCompound(spelling: string): boolean {
  if (spelling.length < MIN_COMPOUND_LENGTH) return false;
  const isWord = (part: string): boolean => {
    const traits = traitsOfSpelling(part);
    return (traits & (TRAIT.word | TRAIT.common | TRAIT.frequent)) !== 0 && !(traits & TRAIT.given);
  };
  for (let at = MIN_COMPOUND_PART_LENGTH; at <= spelling.length - MIN_COMPOUND_PART_LENGTH; at++) {
    if (!isWord(spelling.slice(at))) continue;
    const first = spelling.slice(0, at);
    if (isWord(first) || isWord(first.replace(/[sn]$/, "")) || NOUN_ENDING.test(first.slice(0, -1))) return true;
  }
  return false;
}

function pointsOfUnlisted(spelling: string): Points {
  if (NOUN_ENDING.test(spelling)) return { given: 0, surname: 1 };
  if (SURNAME_AFFIX.test(spelling)) return { given: 4, surname: 5 };
  if (isCompound(spelling)) return { given: 0, surname: PLACE_ENDING.test(spelling) ? 4 : 2 };
  return /[aeiouy]|[^a-z]/.test(spelling) ? { given: 4, surname: 4 } : { given: 1, surname: 2 };
}

function givenPoints(traits: number): number {
  if (traits & TRAIT.basic) return traits & TRAIT.given ? 1 : 0;
  if (!(traits & TRAIT.given)) {
    if (traits & (TRAIT.common | TRAIT.word | TRAIT.place))
      return traits & TRAIT.surname && !(traits & TRAIT.word) ? 2 : 0;
    return traits & TRAIT.surname ? 4 : 2;
  }
  const popularity = traits & TRAIT.popular ? 2 : 0;
  if (traits & TRAIT.common && traits & TRAIT.word) return 3 + popularity;
  return (traits & (TRAIT.word | TRAIT.common | TRAIT.place) ? 4 : 6) + popularity;
}

function surnamePoints(traits: number): number {
  const isName = (traits & (TRAIT.given | TRAIT.surname)) !== 0;
  if (traits & TRAIT.basic) return traits & TRAIT.surname ? 2 : 0;
  if (traits & TRAIT.common && traits & TRAIT.word) return traits & TRAIT.surname ? 3 : Number(isName) * 2;
  const isOtherToo = (traits & (TRAIT.common | TRAIT.word | TRAIT.place)) !== 0;
  if (traits & TRAIT.surname) return isOtherToo ? 4 : 6;
  if (traits & TRAIT.given) return isOtherToo ? 3 : 4;
  if (traits & TRAIT.common) return 1;
  return isOtherToo ? 2 : 3;
}

function pointsOfSpelling(spelling: string, traits: number): Points {
  if (traits === 0) return pointsOfUnlisted(spelling);
  if (MONTH_NAMES.has(spelling)) return { given: 4, surname: 2 };
  return { given: givenPoints(traits), surname: surnamePoints(traits) };
}

/** "Jean-Luc", "Ji-woo", "O'Neil" and "Al-Sayed" are as good as their best part, and "Boston-based" is no name. */
function pointsOfParts(text: string): Points {
  if (/^(?:D|Dell|Dall|Degl|O|N)['’]\p{Lu}/u.test(text)) return { given: 2, surname: 5 };
  const best = { ...NO_POINTS };
  for (const part of text.split(/['’-]/)) {
    const spelling = spellingOf(part);
    if (spelling.length < 2 || PARTICLES.has(spelling)) continue;
    const { given, surname } = pointsOfSpelling(spelling, traitsOfSpelling(spelling));
    const isLongLowerCase = part.length > MAX_SYLLABLE_LENGTH && part === part.toLowerCase();
    if (isLongLowerCase || (surname <= 1 && spelling.length > 3)) return NO_POINTS;
    best.given = Math.max(best.given, given);
    best.surname = Math.max(best.surname, surname);
  }
  return best;
}

const BESIDE_NAMES = new Set([...ROLES, ...THING_NOUNS, ...CALENDAR_WORDS, ...TITLES]);

function pointsOf(text: string, spelling: string, traits: number, isUpperCase: boolean): Points {
  if (text.length === 1) return BARE_INITIAL;
  if (text[1] === ".") return INITIAL;
  if (BESIDE_NAMES.has(spelling) || GREETINGS.has(spelling)) {
    const isSurnameToo = traits & TRAIT.surname && !THING_NOUNS.has(spelling);
    return { given: 0, surname: isSurnameToo ? 1 : 0 };
  }
  if (
    (VERBS_BEFORE.has(spelling) || VERBS_BEFORE_PREPOSITION.has(spelling)) &&
    !(traits & (TRAIT.given | TRAIT.surname))
  )
    return NO_POINTS;
  if (!isUpperCase && !text.endsWith(spelling.slice(1)) && INNER_CAPITAL.test(text)) return NO_POINTS;
  const hasParts = /['’-]/.test(text) && !(traits & (TRAIT.place | TRAIT.surname));
  const points = hasParts ? pointsOfParts(text) : pointsOfSpelling(spelling, traits);
  if (!isUpperCase) return points;
  // Most words in capitals are acronyms, above all the short ones.
  const isListed = (traits & (TRAIT.given | TRAIT.surname)) !== 0;
  const loss = (isListed ? 0 : 2) + (text.length <= 3 ? 2 : 0) + (text.length <= 2 ? 2 : 0);
  return { given: Math.max(0, points.given - loss - 1), surname: Math.max(0, points.surname - loss) };
}

function readWord(text: string): Reading {
  const isInitial = text.length === 1 || text[1] === ".";
  const spelling = spellingOf(text);
  const traits = isInitial ? 0 : traitsOfSpelling(spelling);
  const isUpperCase = !isInitial && text === text.toUpperCase();
  const { given, surname } = pointsOf(text, spelling, traits, isUpperCase);
  const [isBeside, isParticle] = [BESIDE_NAMES.has(spelling), PARTICLES.has(spelling)];
  const reading = { spelling, traits, given, surname, isInitial, isUpperCase, isBeside, isParticle };
  if ((traits !== 0 || isInitial) && text.length <= MAX_KEPT_WORD_LENGTH) {
    if (readings.size === MAX_KEPT_WORDS) readings.clear();
    readings.set(text, reading);
  }
  return reading;
}

export function readingOf(text: string): Reading {
  return readings.get(text) ?? readWord(text);
}

/** A word that can be no name reads the same in German. */
export function dependsOnLanguage({ given, surname, isInitial }: Reading): boolean {
  return !isInitial && (given > 0 || surname > 1);
}

export function nameWord(
  reading: Reading,
  start: number,
  end: number,
  hasParticle: boolean,
  isGerman: boolean,
): NameWord {
  const { spelling, traits, given, surname, isInitial, isUpperCase, isBeside, isParticle } = reading;
  const isNoun = isGerman && traits !== 0 && !(traits & (TRAIT.given | TRAIT.surname));
  return {
    start,
    end,
    spelling,
    traits,
    given: isNoun ? 0 : given,
    surname: isNoun ? Math.min(surname, 1) : surname,
    isInitial,
    isUpperCase,
    isBeside,
    isParticle,
    hasParticle,
    isGerman,
  };
}
