import { matchAt } from "../../../text/patterns.ts";
import { addressForms } from "./address-forms.ts";
import { spellingOf, TRAIT, traitsOf } from "./lexicon.ts";
import { endAfter } from "./patterns.ts";
import { isPlainWord } from "./streets.ts";
import { CALENDAR_WORDS, GREETINGS, MONTH_NAMES, TITLES } from "./vocabulary.ts";

const MAX_REGIONS = 3;
/** Postcodes with letters, and a ZIP code after its state. */
const PLAIN_POSTCODE =
  /\b[A-Z]{2},? \d{5}\b|\d ?\d[A-Z]{2}\b|\d{4} ?[A-Z]{2} ['A-Z][a-z]|[A-Z]\d[A-Z] ?\d|\b[A-Z]\d\d [A-Z][A-Z\d]{3}\b/;
const TOWN_FORM = /^(?:Sainte?|San|Sankt|Sint|St\.|Bad)[ -]\p{Lu}|-(?:sur|sous|en|l[ae]s?)-/u;
const CLAUSE_END = /[.,;)]|\r?\n|$/y;

export function isListedPlace(name: string): boolean {
  return (traitsOf(name) & (TRAIT.place | TRAIT.basic)) === TRAIT.place;
}

/** A capitalized word after a comma may open the next clause. */
function mayBeTown(name: string): boolean {
  const first = spellingOf(name.split(" ")[0]);
  const isOtherWord =
    first.length < 2 ||
    [TITLES, CALENDAR_WORDS, MONTH_NAMES, GREETINGS].some((words) => words.has(first)) ||
    /^(?:tel|fax|phone|mobil|e?-?mail|att|zhd|tav)/.test(first);
  return !isOtherWord && !name.split(" ").every(isPlainWord);
}

/** A town that has no postcode. */
export interface BareTown {
  end: number;
  isListed: boolean;
}

export function bareTownEnd(text: string, at: number): BareTown | undefined {
  const match = matchAt(addressForms().bareTown, text, at);
  if (!match) return undefined;
  const town = match[1] ?? match[2];
  const end = at + match[0].length;
  if (isListedPlace(town)) return { end, isListed: true };
  if (match[2] !== undefined) {
    const isUnknown = !(traitsOf(town) & (TRAIT.common | TRAIT.word)) && match[0] !== ` ${town}`;
    return isUnknown && !/[A-Z]/.test(text.slice(Math.max(0, at - 20), at)) ? { end, isListed: false } : undefined;
  }
  const isOnOwnLine = match[0].includes("\n");
  return mayBeTown(town) && (!isOnOwnLine || matchAt(CLAUSE_END, text, end)) ? { end, isListed: false } : undefined;
}

/** Any word, a number and a year can look like "Street 5, 2019 Town", so here the postcode or the town must be plain. */
export function isSureTown(town: string): boolean {
  if (PLAIN_POSTCODE.test(town)) return true;
  const [, postcode, name] = /(\d{4,5}),? +(\D+)/.exec(town) ?? [];
  if (name === undefined || /^(?:19|20)\d\d$/.test(postcode)) return false;
  const traits = traitsOf(name.split(/[ -]/)[0]) | traitsOf(name);
  if (traits & TRAIT.place || TOWN_FORM.test(name)) return true;
  const isOtherWord = traits & (TRAIT.common | TRAIT.word | TRAIT.frequent) || /^\d\d?000$|^\d\d00$/.test(postcode);
  return !isOtherWord && /^[,\n]/.test(town) && /\p{Ll}/u.test(name);
}

/** Where an address ends, given the end of its town: a county, a province and a country may follow. */
export function endAfterTown(text: string, townEnd: number): number {
  const forms = addressForms();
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
    if (!isPlace && !(endsClause && mayBeTown(name) && !isPerson)) break;
    end = regionEnd;
  }
  return end;
}
