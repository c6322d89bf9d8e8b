import { matchAt } from "../../../text/patterns.ts";
import { anyOf, capitalized } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { addressForms } from "./address-forms.ts";
import { spellingOf, TRAIT, traitsOf } from "./lexicon.ts";
import { endAfter } from "./patterns.ts";
import { isPlainWord } from "./streets.ts";

const MAX_REGIONS = 3;
/** Postcodes with letters, and a ZIP code after its state. */
const PLAIN_POSTCODE =
  /\b[A-Z]{2},? \d{5}\b|\d ?\d[A-Z]{2}\b|\d{4} ?[A-Z]{2} ['A-Z][a-z]|[A-Z]\d[A-Z] ?\d|\b[A-Z]\d\d [A-Z][A-Z\d]{3}\b/;
/** In "Elm St 12, Date of birth: …", what follows the comma is the next label. */
const REST_OF_LABEL = /(?: \p{Ll}{1,12}){0,2}:(?! ?\p{Ll})/uy;
const CLAUSE_END = /[.,;)]|\r?\n|$/y;

const townWords = derived(({ addresses, names }) => {
  const others = [names.titles, names.ambiguousTitles, names.greetings, addresses.dates, addresses.doubtfulDates];
  return {
    others: new Set(others.flat().map((word) => spellingOf(word))),
    nextLine: new RegExp(`^${anyOf(addresses.afterAddress)}`),
    form: new RegExp(
      String.raw`^${anyOf(addresses.townStarts.map(capitalized))}[ -]\p{Lu}|-${anyOf(addresses.townInfixes)}-`,
      "u",
    ),
  };
});

export function isListedPlace(name: string): boolean {
  return (traitsOf(name) & (TRAIT.place | TRAIT.basic)) === TRAIT.place;
}

/** A capitalized word after a comma may open the next clause. */
function mayBeTown(name: string, words: Words): boolean {
  const first = spellingOf(name.split(" ")[0]);
  const { others, nextLine } = townWords(words);
  const isOtherWord = first.length < 2 || others.has(first) || nextLine.test(first);
  return !isOtherWord && !name.split(" ").every(isPlainWord);
}

/** A town that has no postcode. */
export interface BareTown {
  end: number;
  isListed: boolean;
}

export function bareTownEnd(text: string, at: number, words: Words): BareTown | undefined {
  const match = matchAt(addressForms(words).bareTown, text, at);
  if (!match) return undefined;
  const town = match[1] ?? match[2];
  const end = at + match[0].length;
  if (isListedPlace(town)) return { end, isListed: true };
  if (matchAt(REST_OF_LABEL, text, end)) return undefined;
  if (match[2] !== undefined) {
    const isUnknown = !(traitsOf(town) & (TRAIT.common | TRAIT.word)) && match[0] !== ` ${town}`;
    return isUnknown && !/[A-Z]/.test(text.slice(Math.max(0, at - 20), at)) ? { end, isListed: false } : undefined;
  }
  const isOnOwnLine = match[0].includes("\n");
  return mayBeTown(town, words) && (!isOnOwnLine || matchAt(CLAUSE_END, text, end))
    ? { end, isListed: false }
    : undefined;
}

/** Any word, a number and a year can look like "Street 5, 2019 Town", so here the postcode or the town must be plain. */
export function isSureTown(town: string, words: Words): boolean {
  if (PLAIN_POSTCODE.test(town)) return true;
  const [, postcode, name] = /(\d{4,5}),? +(\D+)/.exec(town) ?? [];
  if (name === undefined || /^(?:19|20)\d\d$/.test(postcode)) return false;
  const traits = traitsOf(name.split(/[ -]/)[0]) | traitsOf(name);
  if (traits & TRAIT.place || townWords(words).form.test(name)) return true;
  const isOtherWord = traits & (TRAIT.common | TRAIT.word | TRAIT.frequent) || /^\d\d?000$|^\d\d00$/.test(postcode);
  return !isOtherWord && /^[,\n]/.test(town) && /\p{Ll}/u.test(name);
}

/** Where an address ends, given the end of its town: a county, a province and a country may follow. */
export function endAfterTown(text: string, townEnd: number, words: Words): number {
  const forms = addressForms(words);
  let end = townEnd;
  for (let count = 0; count < MAX_REGIONS; count++) {
    const countryEnd = endAfter([forms.country], text, end);
    if (countryEnd !== undefined) return countryEnd;
    const match = matchAt(forms.region, text, end);
    if (!match) break;
    const [whole, county, name] = match;
    const regionEnd = endAfter([forms.postcodeAfterTown], text, end + whole.length) ?? end + whole.length;
    const isPlace = county !== undefined || name.startsWith("County ") || isListedPlace(name);
    const isPerson = name.split(" ").some((word) => traitsOf(word) & TRAIT.given);
    const endsClause = whole.startsWith(", ") && matchAt(CLAUSE_END, text, regionEnd) !== null;
    if (!isPlace && !(endsClause && mayBeTown(name, words) && !isPerson)) break;
    end = regionEnd;
  }
  return end;
}
