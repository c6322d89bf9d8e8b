import { CLUE } from "../../text/clues.ts";
import { isProperNoun } from "./fitting.ts";
import type { Kind } from "./kind.ts";
import { eachCapitalizedRun } from "./people/capitalized-runs.ts";
import { findIntroducedNames } from "./people/caseless-names.ts";
import { matchingOfName, partsOfName } from "./people/name-parts.ts";
import { pointsOfWords } from "./people/name-shape.ts";
import type { NameWord } from "./people/name-word.ts";
import { findNamesInLowerCase } from "./people/names-in-lower-case.ts";
import { findNames, MIN_CERTAIN_POINTS, MIN_LIKELY_POINTS } from "./people/names-in-prose.ts";
import { NAME_KEYS } from "./people/person-keys.ts";
import { THING_NOUNS, TITLES } from "./people/vocabulary.ts";

/** What is here is named after someone at most. */
const THING_KEY =
  /(?:^| )(?:city|cities|town|county|counties|region|state|province|country|countries|district|borough|neighbou?rhood|place|airport|station|venue|time ?zone|brand|make|manufacturer|model|product|company|organi[sz]ation|publisher|category|categories|colou?r|font|species|variety)s?(?: name)?$/;

export const MAX_NAME_LENGTH = 80;
const MAX_NAME_LIST_LENGTH = 400;
const NICKNAME = / ["“(]\p{Lu}[\p{L}.]*["”)]/u;
const GROUP =
  /^(?:team|bot|support|service|services|project|community|contributors|authors|developers|software|department|office)$/;

/** Two to four capitalized words, with the particles of family names. */
export function isPersonalName(text: string): boolean {
  return (
    text.length < MAX_NAME_LENGTH &&
    /^\p{Lu}[\p{L}'’.-]*,?(?: (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}'’.-]*){1,3}$/u.test(text)
  );
}

/** Whether a whole value is someone's name, with enough points to tell it from a team's, a firm's or a town's. */
function isName(text: string, minPoints: number): boolean {
  if (text.length > MAX_NAME_LENGTH || !(isPersonalName(text) || /^\p{Lu}\p{Ll}+$/u.test(text))) return false;
  const words: NameWord[] = [];
  eachCapitalizedRun(text, (run) => words.push(...run.filter(({ spelling }) => !TITLES.has(spelling))));
  if (words.length === 0 || words.slice(1).some(({ spelling }) => THING_NOUNS.has(spelling) || GROUP.test(spelling)))
    return false;
  return pointsOfWords(text, words) >= (words.length === 1 ? minPoints + 2 : minPoints);
}

/** Whether a whole value is one name, or a list of them. */
export function areNames(text: string, minPoints: number): boolean {
  if (text.length > MAX_NAME_LIST_LENGTH) return false;
  // A remark may follow a name: "Bob (brother)".
  const names = text.replace(/ \([\p{Ll} ]{1,30}\)/gu, "");
  return isName(names, minPoints) || names.split(/[,;] | and | & /).every((part) => isName(part, minPoints));
}

/** A bare `name` is more often a thing's, and is decided by what surrounds it. */
export const name: Kind = {
  name: "name",
  keys: {
    certain: NAME_KEYS,
    possible: "fullname|holder(?:name)?",
    // A repository or a class has a full name too.
    resembles: (text) => /^\p{L}[\p{L}\p{M}'’., -]*$/u.test(text.replace(NICKNAME, "")) && !/^\S*\.\S*$/.test(text),
    members: { certain: /^(?:first|last|middle|given|family|full|formatted)$/ },
    unlike: { keys: THING_KEY, values: /^/, clues: CLUE.capital },
  },
  fits: isProperNoun,
  findLabelled: findIntroducedNames,
  extent: "capitalized",
  spreads: () => true,
  partsOf: partsOfName,
  matchingOf: matchingOfName,
  hasGenitive: true,
  isLong: true,
  clues: CLUE.capital | CLUE.phrase,
  find(text, report, clues, { isThorough }) {
    if (clues & CLUE.capital) findNames(text, isThorough ? MIN_LIKELY_POINTS : MIN_CERTAIN_POINTS, report);
    findNamesInLowerCase(text, report);
  },
};
