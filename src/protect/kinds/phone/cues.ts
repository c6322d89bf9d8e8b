/** What says that a national number is a phone's. Words are compared without their accents. */

import { isUnspacedAt, withoutAccents } from "../../../text/letters.ts";
import { countDigits, skip } from "../../../text/patterns.ts";
import { Phrases } from "../../../text/phrases.ts";
import { derived, type Words } from "../../languages/words.ts";
import { isOtherNumber } from "../other-numbers.ts";

/** What programmers call a phone, in any language. */
const PROGRAMMERS_NOUN = /(?<!^i|micro|head|ear|mega|saxo)phone|(?<!hali|fair|equi)fax|^(?:tel|whatsapp|msisdn)$/;
/** What else has a number in a program or a log. */
const PROGRAMMERS_OTHER_NOUN =
  /^(?:id|ref|reference|account|serial|tracking|imei|version|build|error|code|amount|total|price|port|bytes|offset|isbn|sku)$/;
const INITIAL = /^[tmp]$/;
const MAX_CUE_WORDS = 7;
/** Where no spaces part the words, a cue may have so many letters after it: "电话号码是". */
const MAX_UNSPACED_FILLER_CHARS = 6;

/** A trunk prefix or an area code in brackets, and then groups. */
const NATIONAL_FORM = /^(?:0[1-9]\d{0,3}|\(0?\d{2,5}\))[ ./-]{1,3}\d{2}/;
const FRENCH_FORM = /^0[1-9]([ .])\d\d(?:\1\d\d){3}$/;
/** Groups of unequal length, which neither an amount nor a series of figures has. */
const UNEVEN_GROUPS = /^(?!\d{1,3}(?: \d{3})+$|\d{4}(?: \d{4})+$)\d{2,5}(?: \d{2,7}){1,3}$/;
const YEAR = /\b(?:19|20)\d\d\b/;
const AMOUNT = /^[1-9]\d?(?:[ .]\d{3})+$|[ .]000$|^\d+0-\d+0$/;
/** A cue's reach ends at another number and at the end of a sentence, but not at the dot of "Tel." or "Nr.". */
const BEFORE_REACH = /[\s\S]*(?:\d\d|[!?;={}。]\s*(?=\p{L})|\p{L}{5}\.\s+(?=\p{L})|\n(?=.*\p{L}))/uy;
const LABEL_AFTER = /^[ (-]{1,3}(\p{L}+)(?! ?\p{L})/u;
const ALTERNATIVE_GAP = /^,? ?(\p{L}*) ?$/u;

const plainSet = (...lists: (readonly string[])[]): ReadonlySet<string> =>
  new Set(withoutAccents(lists.flat().join()).split(",").filter(Boolean));

const cueWords = derived(({ phones, grammar }) => ({
  nouns: new Phrases().add(phones.nouns, true, { asStart: 5, asEnd: 7 }),
  verbs: new Phrases().add(phones.verbs, true, { asStart: 5 }),
  numbers: plainSet(phones.numbers),
  possessives: plainSet(phones.possessives),
  pronouns: plainSet(phones.pronouns),
  prepositions: plainSet(phones.prepositions),
  afterPronoun: plainSet(phones.afterPronoun),
  surePrepositions: plainSet(phones.surePrepositions),
  places: plainSet(phones.places),
  alternatives: plainSet(grammar.or),
  fillers: plainSet(
    phones.prepositions,
    phones.fillers,
    phones.pronouns,
    phones.numbers,
    phones.possessives,
    grammar.copulas,
    grammar.ownCopulas,
  ),
}));
type CueWords = ReturnType<typeof cueWords>;

function wordsIn(text: string): string[] {
  return withoutAccents(text.replace(/([a-z])(?=[A-Z][a-z])/g, "$1 ")).match(/[\p{L}\p{M}]+/gu) ?? [];
}

const isNoun = (word: string, { nouns }: CueWords): boolean => PROGRAMMERS_NOUN.test(word) || nouns.isIn(word);

/** "Phone:", "my number is" and "call me on" leave no doubt, however the number is written. */
function isNamed(head: string, fillers: string[], cues: CueWords): boolean {
  if (isNoun(head, cues) || (cues.verbs.isIn(head) && cues.pronouns.has(fillers[0]))) return true;
  const words = [head, ...fillers];
  return words.some((word, index) => cues.possessives.has(word) && cues.numbers.has(words[index + 1]));
}

/** For Chinese, Japanese and Korean, in which a cue has to end shortly before the number. */
function endsInCue(reach: string, words: Words): boolean {
  const { nouns, verbs } = cueWords(words);
  const text = reach.replace(/[\s:]+$/, "");
  const ends: number[] = [];
  for (const phrases of [nouns, verbs]) phrases.each(text, ({ end }) => ends.push(end));
  const rest = text.slice(Math.max(0, ...ends));
  return ends.length > 0 && rest.length <= MAX_UNSPACED_FILLER_CHARS && !isOtherNumber(rest, words);
}

/** Whether the text between a phone number and the next number offers that one as another. */
export function isAlternative(gap: string, number: string, words: Words): boolean {
  const word = ALTERNATIVE_GAP.exec(gap)?.[1];
  if (gap !== ", " && !cueWords(words).alternatives.has(withoutAccents(word ?? ""))) return false;
  if (number[0] === "0") return true;
  return gap !== ", " && (/\D/.test(number) || isUnspacedAt(word ?? "", 0)) && !AMOUNT.test(number);
}

/** What the words before a number say, whatever the number. */
interface Lead {
  /** Whether it surely is a phone's, or surely is not. */
  verdict: boolean | undefined;
  words: string[];
  head: string;
  hasCue: boolean;
}

const isCue = (word: string, cues: CueWords): boolean => isNoun(word, cues) || cues.verbs.isIn(word);

function leadOf(reach: string, languages: Words): Lead {
  const cues = cueWords(languages);
  const words = wordsIn(reach).slice(-MAX_CUE_WORDS);
  const headAt = words.findLastIndex((word) => !cues.fillers.has(word));
  const head = headAt < 0 ? "" : words[headAt];
  const isUnspaced = isUnspacedAt(head, head.length - 1);
  const isSure = isUnspaced ? endsInCue(reach, languages) : isNamed(head, words.slice(headAt + 1), cues);
  const isDecided = isSure || PROGRAMMERS_OTHER_NOUN.test(head) || isOtherNumber(head, languages);
  const hasCue = !isDecided && words.some((word) => isCue(word, cues));
  return { verdict: isDecided ? isSure : undefined, words, head, hasCue };
}

/** As in "030 1234567 (mobile)". */
function startsWithLabel(after: string, cues: CueWords): boolean {
  const written = LABEL_AFTER.exec(after)?.[1];
  const label = written && wordsIn(written)[0];
  return Boolean(label && (isNoun(label, cues) || /^(?:office|home|work)$/.test(label)));
}

/** The leads that one text has had, by their reach. In a log, thousands of numbers share a few. */
export type Leads = Map<string, Lead>;

/** Whether the words before or after a national number say that it is a phone's. */
export function hasPhoneCue(before: string, number: string, after: string, languages: Words, leads: Leads): boolean {
  if (before === "" && after === "") return FRENCH_FORM.test(number);
  const reach = before.slice(skip(BEFORE_REACH, before, 0));
  const lead = leads.getOrInsertComputed(reach, () => leadOf(reach, languages));
  if (lead.verdict !== undefined) return lead.verdict;
  const cues = cueWords(languages);
  const { words, head } = lead;
  const last = words.at(-1) ?? "";
  // The other cues also stand near ids and counts, so the number has to be written like a phone's.
  const digits = countDigits(number);
  const hasUsualLength = digits >= 9 && digits <= 12;
  const followsPreposition = cues.prepositions.has(last);
  const isPlace = cues.places.has(head) || INITIAL.test(head);
  const hasCue = lead.hasCue || (isPlace && /:\s*$/.test(before));
  if (!/\D/.test(number)) return hasCue && hasUsualLength && (followsPreposition || number[0] === "0");
  if (hasCue && (followsPreposition || !AMOUNT.test(number))) return true;
  if (startsWithLabel(after, cues)) return true;
  const followsPerson = cues.pronouns.has(words.at(-2) ?? "") && cues.afterPronoun.has(last);
  if (followsPerson && !AMOUNT.test(number) && !YEAR.test(number)) return true;
  // German, Dutch, Turkish, Japanese and Korean put the verb last.
  const hasCueAfter = (): boolean =>
    wordsIn(after)
      .slice(0, 4)
      .some((word) => isCue(word, cues));
  const needsNoPreposition = isUnspacedAt(after, 0) || (NATIONAL_FORM.test(number) && /^['’ ]\p{L}/u.test(after));
  if (hasUsualLength && needsNoPreposition && hasCueAfter()) return true;
  if (!hasUsualLength || !followsPreposition) return FRENCH_FORM.test(number);
  if (cues.surePrepositions.has(last) && UNEVEN_GROUPS.test(number) && !YEAR.test(number)) return true;
  return NATIONAL_FORM.test(number) || hasCueAfter();
}
