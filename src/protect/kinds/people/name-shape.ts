import { TRAIT, traitsOf } from "./lexicon.ts";
import type { NameWord } from "./name-word.ts";
import { GREETINGS, NAMESAKES, PLACE_PREFIXES } from "./vocabulary.ts";

const MAX_NAME_WORDS = 6;
/** Too few for any cue but a title to make up. */
const NOT_A_NAME = -4;
const LISTED = TRAIT.given | TRAIT.surname;
/** Other particles are also the "of" of their language. */
const SURE_PARTICLE = / (?:van|te[nr]|bin|ibn|ap|in|[ae]l(?=-))\b/;

function continuesAfterParticle(run: NameWord[], index: number, needsSurname: boolean): boolean {
  const word = run[index];
  if (word.isBeside || (word.traits & (TRAIT.place | TRAIT.surname)) === TRAIT.place) return false;
  if (needsSurname) return true;
  // After a whole name it is more often a firm or a town: "Ann Okafor von der Hansa Logistik".
  return word.surname >= 4 && !(word.traits & TRAIT.place) && !word.isGerman && index === run.length - 1;
}

/** Whether a word goes on with the name that the words before it have begun. */
function continuesName(text: string, run: NameWord[], first: number, index: number): boolean {
  const head = run[first];
  const previous = run[index - 1];
  const word = run[index];
  const next = run.at(index + 1);
  if (word.isInitial) {
    const isLegalForm = /^(?:sa|sl|bv|nv)$/.test(word.spelling) && next === undefined;
    return text[word.end - 1] === "." ? !isLegalForm : next !== undefined && next.surname > 0;
  }
  if (word.isParticle && next !== undefined && !next.isBeside) return true;
  const needsSurname = index === first + 1 || previous.isInitial || previous.isParticle;
  // "Tallulah Running Bear", after a given name that is nothing else.
  const isDoubleSurname =
    next !== undefined && needsSurname && head.given >= 6 && index + 2 === run.length && !word.isGerman;
  if (
    isDoubleSurname &&
    next.traits & TRAIT.surname &&
    !word.isBeside &&
    !next.isBeside &&
    !(word.traits & TRAIT.basic)
  )
    return true;
  if (
    word.isGerman &&
    /^ (?:de[nrs]|zu[mr]?) $/.test(text.slice(previous.end, word.start)) &&
    !(word.traits & TRAIT.surname)
  )
    return word.surname >= 4 && text[previous.end + 1] === "z";
  // "Reclamo di Ann Okafor".
  const isOfWholeName =
    index === first + 1 &&
    !(head.traits & LISTED) &&
    !head.isInitial &&
    word.given >= 4 &&
    next !== undefined &&
    !next.hasParticle;
  if (word.hasParticle && isOfWholeName && !SURE_PARTICLE.test(text.slice(previous.end, word.start))) return false;
  if (word.hasParticle) return continuesAfterParticle(run, index, needsSurname || previous.given >= 8);
  // "Nguyen Van An", "Juan de Dios Barrionuevo".
  const isAfterParticle = previous.isParticle || (previous.hasParticle && word.traits === 0 && word.surname >= 2);
  if (isAfterParticle && next === undefined && !word.isBeside && index > first + 1) return true;
  // A signature may run on into a firm's name: "Ann Okafor Hansa Logistics".
  const startsFirm = !needsSurname && !(word.traits & LISTED) && next?.surname === 0 && !word.isGerman;
  if (word.surname >= 3) return !startsFirm || (previous.traits & TRAIT.given) !== 0;
  // Any word may be a surname. After a given name it is one, unless more capitals follow.
  const isAfterGiven = previous.isInitial || previous.isParticle || (previous.traits & TRAIT.given) !== 0;
  if (isAfterGiven && word.surname > 0) return needsSurname || next === undefined;
  if (next !== undefined || word.isUpperCase || word.traits === 0 || word.isBeside) return false;
  if (word.traits & TRAIT.basic || GREETINGS.has(word.spelling)) return false;
  const isSecondSurname = word.surname > 0 && !word.isGerman && !(word.traits & TRAIT.place);
  return isSecondSurname || (needsSurname && head.given >= 5);
}

/** The index after the last word of a name that starts at `first`. */
export function endOfName(text: string, run: NameWord[], first: number): number {
  let end = first + 1;
  while (end < run.length && end - first < MAX_NAME_WORDS && continuesName(text, run, first, end)) end++;
  return end;
}

/** @param isAnnounced Whether a title or the like stands before the words. */
export function mayStartName(words: NameWord[], isAnnounced: boolean): boolean {
  const { given, surname, traits, spelling, isBeside, isParticle } = words[0];
  if (isBeside && surname === 0) return false;
  if (words.length > 1 && isParticle) return true;
  if (isAnnounced) return surname > 0 || !(traits & TRAIT.basic || GREETINGS.has(spelling));
  const isSurnameFirst = surname >= 3 && traits & TRAIT.surname && words.length === 2 && words[1].given >= 6;
  return (
    !PLACE_PREFIXES.has(spelling) && (given > 0 || Boolean(isSurnameFirst) || (words.length === 1 && surname >= 2))
  );
}

function pointsOfOneWord({ given, surname, traits, spelling, isInitial, isUpperCase, isGerman }: NameWord): number {
  if (isInitial) return NOT_A_NAME;
  if (NAMESAKES.has(spelling)) return 2;
  const isNoun = isGerman && !(traits & LISTED);
  const loss = isUpperCase || isNoun || spelling.length < 3 ? 2 : 0;
  // What is often written with a capital may be a brand or a place too.
  const isOnlyName = traits !== 0 && !(traits & ~(LISTED | TRAIT.popular));
  if (traits & TRAIT.given) return (isOnlyName ? Math.max(given, 7) : Math.min(given, 7)) - loss;
  if (isOnlyName) return 6 - loss;
  return (traits === 0 || traits & TRAIT.surname ? Math.min(surname + 1, surname >= 5 ? 6 : 5) : surname) - loss;
}

/** The points of a name's own words. */
export function pointsOfWords(text: string, words: NameWord[]): number {
  if (words.length === 1) return pointsOfOneWord(words[0]);
  const [first, second] = words;
  if (words.every((word) => word.isInitial)) return NOT_A_NAME;
  if (traitsOf(text.slice(first.start, words[words.length - 1].end)) & TRAIT.place) return 0;
  const rest = words.slice(1);
  const surname = Math.max(...rest.map((word) => word.surname));
  if (NAMESAKES.has(first.spelling) && (surname < 4 || !(first.traits & TRAIT.given))) return 4;
  if (NAMESAKES.has(second.spelling) && !(first.traits & TRAIT.given) && rest.length === 1) return 4;
  // "OKAFOR Maria" and "De Luca Maria", as registers have it.
  const last = rest[rest.length - 1];
  const isSurnameFirst =
    first.given >= 2 ||
    (first.isUpperCase && !last.isUpperCase && first.traits === 0 && first.spelling.length > 4) ||
    (first.surname >= 4 && !(first.traits & TRAIT.common)) ||
    (first.isParticle && rest.length > 1);
  let points = Math.max(first.given + surname, isSurnameFirst ? 2 + last.given : 0);
  if (rest.length > 1 && second.isInitial && first.given >= 2) points += 2;
  if (surname === 0) points -= 1;
  const isOfPhrase = second.hasParticle && !SURE_PARTICLE.test(text.slice(first.end, second.start));
  return isOfPhrase && !first.isInitial && !((first.traits | second.traits) & LISTED) ? points - 4 : points;
}
