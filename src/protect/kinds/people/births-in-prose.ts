// A date is one of birth where a cue stands before it or after it. Around each cue, the text is put in lower case and
// each month's name is overwritten with capitals, so that one short expression fits the dates of every language.
//
//   "geboren am 4. März 1980" is read as "geboren am 4. MMMM 1980".

import { UNSPACED, withoutAccents } from "../../../text/letters.ts";
import { eachMatch, matchAt } from "../../../text/patterns.ts";
import { Phrases } from "../../../text/phrases.ts";
import type { Span } from "../../../text/spans.ts";
import { anyOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import type { FindSettings, Report } from "../kind.ts";
import { textPhrases } from "../text-phrases.ts";
import { isNearNumber } from "./near-numbers.ts";

interface Cue {
  sort: "verb" | "verbAfter" | "noun";
  language?: Words;
}

/** The sign of birth in German biographies. */
const STAR = /(?<=[ (])\*(?= ?\d\d?\.\d\d?\.\d{4})/g;
/** The letters of Latin, Cyrillic, Arabic and Devanagari, with their marks. */
const LETTERS = String.raw`A-Za-zÀ-ÖØ-öø-ɏ\u0400-\u04ff\u0621-\u065f\u0900-\u0963`;
const WORD = new RegExp(`[${LETTERS}]+`, "g");
const MONTH = String.raw`M{2,12}\.?`;
const YEAR = String.raw`(?:(?:18|19|20)\d\d|['’]\d\d)`;
/** Longer than a date together with what may stand between it and its cue. */
const REACH = 110;

const cuesOf = textPhrases((words) => {
  const cues = new Phrases<Cue>("texts")
    .add(words.births.verbs, { sort: "verb" })
    .add(words.births.nouns, { sort: "noun" });
  for (const language of words.byLanguage) cues.add(language.births.verbsAfter, { sort: "verbAfter", language });
  return cues;
});

const monthsOf = derived(({ births }) => {
  const months = births.months.map(withoutAccents);
  return new Set(months.flatMap((month) => [month, month.slice(0, 3), month.slice(0, 4)]));
});

const otherEventsOf = derived(({ births }) => new Phrases().add(births.otherEvents, true));

/** An expression that captures a date. */
function dateSource({ births }: Words): string {
  const link = `(?:${anyOf(births.dateLinks)} )?`;
  const day = String.raw`[0-3]?\d(?:${anyOf(births.dayEndings)}|[.º°])?`;
  const unit = ` ?${anyOf(births.dateUnits)}`;
  const forms = [
    String.raw`\d{1,4} ?[./-] ?\d\d? ?[./-] ?\d{1,4}`,
    String.raw`\d{1,4}${unit} ?\d\d?${unit}(?: ?\d\d?${unit})?`,
    String.raw`${day}(?: ${link}|[/-])?${MONTH}(?:,? ${link}${YEAR}|[/-]?\d{4}|[/-]\d\d)?`,
    `${MONTH} (?:${link}${day}(?![\\d.]* M)(?:,? ${YEAR})?|${YEAR})`,
    String.raw`(?:19|20)\d{6}|\d{4}(?:19|20)\d\d|\d\d \d\d (?:19|20)\d\d`,
  ];
  return String.raw`(?<![A-Za-zÀ-ɏ\d])(${forms.join("|")})(?![A-Za-zÀ-ɏ\d])`;
}

const formsOf = derived((words) => {
  const { copulas, as } = words.grammar;
  const date = dateSource(words);
  return {
    /** A place or a name may stand between: "born in Leeds on". */
    dateAfter: new RegExp(String.raw`\.?((?:[^\d.;!?。\n]|\.(?! )){0,64}?)\n?${date}`, "y"),
    /** "4 March 1980 as her date of birth". */
    dateBeforeNoun: new RegExp(`(?<=${date}( ${anyOf(copulas, as)} (?:[${LETTERS}]{2,5} )?))`, "y"),
    yearAfter: new RegExp(String.raw`(?: ${anyOf(words.births.beforeYear)}|:)? ((?:19|20)\d\d)\b`, "y"),
  };
});

/** For a language that puts the verb last: "am 4. März 1980 in Ulm geboren". */
const dateBeforeVerbOf = derived((language) => {
  const { beforeDate, beforePlace, beforeVerb } = language.births;
  const lead = beforeDate.length > 0 ? String.raw`\b${anyOf(beforeDate)} ` : "";
  const place = `(?:${anyOf(beforePlace)} [${LETTERS} -]{2,30} )?`;
  return new RegExp(`(?<=${lead}${dateSource(language)}([ ']?${place}(?:${anyOf(beforeVerb)} ?)?))`, "y");
});

/** A text of the same length, in lower case, and with a run of `M` for each month. */
function withMonthsMarked(text: string, words: Words): string {
  const months = monthsOf(words);
  return text.replace(WORD, (word) => {
    if (months.has(withoutAccents(word))) return "M".repeat(word.length);
    const lower = word.toLowerCase();
    return lower.length === word.length ? lower : "x".repeat(word.length);
  });
}

function dateBefore(text: string, cueStart: number, cues: Cue[], words: Words): Span | undefined {
  for (const { sort, language } of cues) {
    if (sort === "verb") continue;
    const match = matchAt(language ? dateBeforeVerbOf(language) : formsOf(words).dateBeforeNoun, text, cueStart);
    if (!match) continue;
    const end = cueStart - match[2].length;
    return { start: end - match[1].length, end };
  }
  return undefined;
}

const ONE_SYLLABLE = new RegExp(`^[${UNSPACED}]$`);

/** The dates beside a cue, in a text whose months are marked. */
function datesBeside(text: string, cue: Span, cues: Cue[], { words, isThorough }: FindSettings): Span[] {
  const before = dateBefore(text, cue.start, cues, words);
  const dates = before ? [before] : [];
  // By itself, one syllable is a part of too many words.
  if (ONE_SYLLABLE.test(text.slice(cue.start, cue.end))) return dates;
  const { dateAfter, yearAfter } = formsOf(words);
  const [, gap = "", date] = matchAt(dateAfter, text, cue.end) ?? [];
  const end = dateAfter.lastIndex;
  // Where a date stands before the cue too, the next one has to follow at once.
  if (date !== undefined && (before ? /^:? ?$/.test(gap) : !otherEventsOf(words).isIn(gap)))
    return [...dates, { start: end - date.length, end: end - (date.endsWith(".") ? 1 : 0) }];
  const hasYear = isThorough && !before && matchAt(yearAfter, text, cue.end);
  return hasYear ? [{ start: yearAfter.lastIndex - 4, end: yearAfter.lastIndex }] : dates;
}

export function findBirthdates(text: string, report: Report, settings: FindSettings): void {
  const reportBeside = (start: number, end: number, cues: Cue[]): void => {
    const from = Math.max(0, start - REACH);
    const around = withMonthsMarked(text.slice(from, end + REACH), settings.words);
    for (const date of datesBeside(around, { start: start - from, end: end - from }, cues, settings))
      report(from + date.start, from + date.end);
  };
  cuesOf(settings.words).each(text, ({ start, end, values }) => {
    if (isNearNumber(text, start)) reportBeside(start, end, values);
  });
  if (text.includes("*")) eachMatch(STAR, text, ({ index }, end) => reportBeside(index, end, []));
}
