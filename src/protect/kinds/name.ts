import { CLUE } from "../../text/clues.ts";
import { isProperNoun } from "./fitting.ts";
import type { Kind } from "./kind.ts";
import { nameForm } from "./normal-forms.ts";
import { findIntroducedNames } from "./people/caseless-names.ts";
import { findDisplayNames } from "./people/display-names.ts";
import { findInvertedNames } from "./people/inverted-names.ts";
import { matchingOfName, matchingOfUnsureName, partsOfName } from "./people/name-parts.ts";
import { findNames, hasName } from "./people/names-in-prose.ts";
import { NAME_KEYS } from "./people/person-keys.ts";

export { MAX_NAME_LENGTH } from "./people/name-likelihood.ts";

/** What is here is named after someone at most. */
const THING_KEY =
  /(?:^| )(?:city|cities|town|county|counties|region|state|province|country|countries|district|borough|neighbou?rhood|place|airport|station|venue|time ?zone|brand|make|manufacturer|model|product|company|organi[sz]ation|publisher|category|categories|colou?r|font|species|variety)s?(?: name)?$/;

const NICKNAME = / ["“(]\p{Lu}[\p{L}.]*["”)]/u;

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
  normalForm: nameForm,
  fits: isProperNoun,
  findLabelled(search, clues, words) {
    findIntroducedNames(search, clues, words);
    findDisplayNames(search, clues);
    findInvertedNames(search);
  },
  extent: "capitalized",
  spreads: () => true,
  partsOf: partsOfName,
  matchingWhenUnsure: matchingOfUnsureName,
  matchingOf: matchingOfName,
  hasGenitive: true,
  isLong: true,
  clues: CLUE.space,
  mayStandInWords: hasName,
  find: (text, report, _clues, settings) => findNames(text, report, settings),
};
