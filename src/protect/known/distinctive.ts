/** Decides in which forms a value is sought elsewhere, and how each has to be written there. */

import { isSecret, kindNamed } from "../kinds/index.ts";
import { TRAIT, traitsOf } from "../kinds/people/lexicon.ts";
import { digitForms, matchingOfValue } from "../kinds/spreading.ts";
import type { Matching } from "./occurrence.ts";
import { REACH, type Reach } from "./reach.ts";

export type Form = [text: string, matching: Matching];

const MAX_VALUE_CHARACTERS = 20_000;
/** Hiding such a value inside a string that holds JSON would break that JSON. */
const JSON_PUNCTUATION = /"\s?:|",\s?"/;

/** Whether the detectors find a value wherever it stands, so that nothing is gained by knowing it. */
export function isFoundAnywhere(kind: string, text: string): boolean {
  return kindNamed(kind).isFoundAnywhere?.(text) ?? false;
}

/** Whether a value can be told from other text without regard to the words around it. */
const isPlain = (matching: Matching | undefined): boolean =>
  matching !== undefined && matching !== "givenName" && matching !== "surname";

/** A value and its parts, less those that are too short or too ordinary to be told from other text. */
export function formsOf(kind: string, written: string, reach: Reach = REACH.sure): Form[] {
  const text = written.normalize();
  const forms: Form[] = [];
  if (reach === REACH.local || text.length > MAX_VALUE_CHARACTERS || JSON_PUNCTUATION.test(text)) return forms;
  const { partsOf = digitForms, matchingOf = matchingOfValue, matchingWhenUnsure = matchingOf } = kindNamed(kind);
  const isOneWord = /^\p{L}*$/u.test(text);
  // One word that only a score speaks for may well be a product's name, which paths and identifiers have too.
  if (reach === REACH.guess || (reach === REACH.likely && isOneWord))
    return isPlain(matchingWhenUnsure(text)) ? [[text, "standalone"]] : forms;
  for (const form of isOneWord ? [text] : [text, ...partsOf(text)]) {
    const matching = (reach === REACH.sure ? matchingOf : matchingWhenUnsure)(form);
    if (matching) forms.push([form, matching]);
  }
  return forms;
}

/** A value that the user listed always counts. Only an ordinary word has to keep its capital: "Will", not "will". */
export function matchingOfListed(kind: string, text: string): Matching {
  if (isSecret(kind)) return "exact";
  return /^\p{Lu}\p{L}*$/u.test(text.normalize()) && traitsOf(text) & TRAIT.common ? "capitalized" : "anyCase";
}
