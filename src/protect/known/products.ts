/**
 * Tells the name of a product from a person's. Many products have a given name, so a list can't: what shows that
 * "Claude" is one is the model's id, the folder `~/.claude/`, or a signature with an address that no one reads.
 */
import type { Finding } from "../../value/marked.ts";
import { NAMED, TRAIT, traitsOf } from "../kinds/people/lexicon.ts";
import { wordsIn } from "../kinds/spreading.ts";
import { REACH, reachOf } from "./reach.ts";

/** Where in an agent's request a text stands, if the agent's makers wrote it: in a prompt, or as a tool's description. */
export type FixedText = "prompt" | "description";

/** What a request shows of a text in it. */
export interface Surroundings {
  /** The words that name products, in lower case. */
  products: ReadonlySet<string>;
  fixed?: FixedText;
}

const ORDINARY = TRAIT.word | TRAIT.common;
const CONTEXT_CHARACTERS = 100;

const TRAILER_BEFORE = /-by: *$/i;
const NO_REPLY_AFTER = /^[^<>@\n]{0,60}<(?:do-?)?not?[-_]?reply@/i;
const TRAILER = /-by: *(\p{Lu}[\p{L} ]{1,40})(?=[^<>@\n]{0,60}<(?:do-?)?not?[-_]?reply@)/giu;
const HIDDEN_FOLDER = /(?<![^\s/\\`"'(])\.([a-z]{3,30})[/\\]/g;
const INTRODUCTION = /\bYou are (\p{Lu}\p{L}+) (\p{Lu}\p{L}+)/gu;

/** Two items of a list that are single words. */
const TWO_ITEMS_BEFORE = /(?:[(*]|, )([A-Za-z][\w.-]*), ([A-Za-z][\w.-]*)(?:,|,? (?:&|and|or)) $/;
const PLURAL_ACRONYM = /^\p{Lu}{2,}s$/u;
const TITLE_BEFORE = /\b(?:Mrs?|Ms|Dr|Prof)\.? $/;

const isCodeWord = (word: string): boolean => /^.\p{Ll}*\p{Lu}|\d/u.test(word) && !(traitsOf(word) & NAMED);
const isThing = (word: string): boolean => (traitsOf(word) & (TRAIT.thing | NAMED)) === TRAIT.thing;

/** A word that goes with a product's name, and that no one is called: "Code", "API". */
function isNoName(word: string): boolean {
  const traits = traitsOf(word);
  if (traits & NAMED) return false;
  return (traits & (ORDINARY | TRAIT.thing)) !== 0 || /^(?:\p{Lu}{2,4}s?|\d+)$/u.test(word);
}

const isFullName = (words: string[]): boolean => words.filter((word) => !isNoName(word)).length > 1;

/** The words that name products, by a model's id and by an agent's fixed texts. */
export function productsIn(model: string, texts: readonly string[]): Set<string> {
  const [family = "", ...variant] = wordsIn(model.slice(model.lastIndexOf("/") + 1).replace(/^(?:[a-z]+[.:])+/, ""));
  // A variant called "max" says nothing of anyone called Max.
  const words = [family, ...variant.filter((word) => !(traitsOf(word) & NAMED))];
  for (const text of texts) {
    for (const [, folder] of text.matchAll(HIDDEN_FOLDER)) words.push(folder);
    for (const [, name] of text.matchAll(TRAILER)) if (!isFullName(wordsIn(name))) words.push(wordsIn(name)[0]);
    for (const [, name, next] of text.matchAll(INTRODUCTION)) if (isNoName(next)) words.push(name);
  }
  return new Set(words.map((word) => word.toLowerCase()));
}

/** A span, and what stands around it. */
function placeOf(text: string, { start, end }: Finding) {
  return {
    words: wordsIn(text.slice(start, end)),
    before: text.slice(Math.max(0, start - CONTEXT_CHARACTERS), start),
    after: text.slice(end, end + CONTEXT_CHARACTERS),
  };
}

/** "Co-Authored-By: Claude Opus 5 <noreply@…>". Some people sign so too, with their full names. */
export function isProductSignature(text: string, finding: Finding): boolean {
  if (!TRAILER_BEFORE.test(text.slice(Math.max(0, finding.start - 8), finding.start))) return false;
  const { words, after } = placeOf(text, finding);
  return NO_REPLY_AFTER.test(after) && !isFullName(words);
}

/** Whether a name that nothing but a score or a known value speaks for is a product's where it stands. */
export function namesProduct(text: string, finding: Finding, surroundings: Surroundings | undefined): boolean {
  const isSure = reachOf(finding) === REACH.sure;
  if (isSure && !surroundings && text[finding.start - 1] !== ".") return false;
  const { words, before, after } = placeOf(text, finding);
  if (words.length === 1 && before.endsWith(".") && /(?:^|[\s/\\`"'(])\.$/.test(before) && /^[/\\]/.test(after))
    return true;
  const isOwn = (word: string): boolean => surroundings?.products.has(word.toLowerCase()) === true;
  const isProduct = (word: string): boolean => isOwn(word) || (!isSure && isThing(word));
  if (!words.some(isProduct) || !words.every((word) => isProduct(word) || isNoName(word))) return false;
  if (isFullName(words) || TITLE_BEFORE.test(before)) return false;
  const isInIdentifier = /(?:[/\\_@]|\w[.-])$/.test(before) || /^(?:[/\\_]|[.-]\w)/.test(after);
  return isInIdentifier || surroundings?.fixed !== undefined || (words.length > 1 && words.some(isOwn));
}

/** Whether a guess in a fixed text is only a word of its trade: "URIs", "Job ID", "every N minutes". */
export function isJargon(text: string, finding: Finding, fixed: FixedText): boolean {
  const { words, before } = placeOf(text, finding);
  const isListedName = (word: string): boolean => (traitsOf(word) & NAMED) !== 0 && !(traitsOf(word) & TRAIT.common);
  if (words.some((word) => isListedName(word) && !PLURAL_ACRONYM.test(word))) return false;
  if (
    words.some((word) => isCodeWord(word) || PLURAL_ACRONYM.test(word)) ||
    words.every((word) => word.length === 1 || isNoName(word))
  )
    return true;
  const followsThings = TWO_ITEMS_BEFORE.exec(before)
    ?.slice(1)
    .every((item) => /^[a-z]/.test(item) || isNoName(item));
  return words.length === 1 && (fixed === "description" || followsThings === true);
}
