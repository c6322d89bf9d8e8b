import { fitsAt } from "../../../text/patterns.ts";
import { type PhraseMatch, Phrases } from "../../../text/phrases.ts";
import { anyOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { textPhrases } from "../text-phrases.ts";
import { isNearNumber } from "./near-numbers.ts";

/** A document's name, an abbreviation as it has to be written, or a holder with the words of its language. */
type Cue = { sort: "document" } | { sort: "abbreviation"; written: string } | { sort: "holder"; language: Words };

/** A standard's number, and the headers of a proxy. */
const OTHER_ABBREVIATION = /RFC(?!.[A-Z]{4})|CF-/y;
const MIN_WORD_START = 6;
/** Two letters mean many things, so their number must follow at once. */
const MAX_GAP = { ofTwoLetters: 8, ofAbbreviation: 40, usual: Number.POSITIVE_INFINITY };

const cuesOf = textPhrases((words) => {
  const cues = new Phrases<Cue>("texts").add(
    words.numbers.documents,
    { sort: "document" },
    { asStart: MIN_WORD_START },
  );
  for (const written of words.numbers.abbreviations) cues.add([written], { sort: "abbreviation", written });
  // A holder may be the first part of "Patientennummer".
  for (const language of words.byLanguage)
    cues.add(language.numbers.holders, { sort: "holder", language }, { asStart: 0 });
  return cues;
});

const numberWordsOf = derived(({ numbers }) => ({
  after: new RegExp(`[ -]?${anyOf(numbers.afterHolder)}(?![a-z])`, "iy"),
  before: new Phrases().add(numbers.beforeHolder, true),
}));

/** The start of "número de" before a holder. */
function startOfNumberWord(text: string, holderStart: number, language: Words): number | undefined {
  const from = Math.max(0, holderStart - 24);
  const before = text.slice(from, holderStart).trimEnd();
  let start: number | undefined;
  numberWordsOf(language).before.each(before, (match) => {
    if (match.end === before.length) start = from + match.start;
  });
  return start;
}

type Visit = (start: number, end: number, maxGap: number) => void;

/** Visits a phrase if it is a cue in this place, and says whether it is. */
function visitCue(text: string, { start, end }: PhraseMatch<Cue>, cue: Cue, visit: Visit): boolean {
  if (cue.sort === "document") visit(start, end, MAX_GAP.usual);
  else if (cue.sort === "abbreviation") {
    if (!text.startsWith(cue.written, start) || fitsAt(OTHER_ABBREVIATION, text, start)) return false;
    visit(start, end, end - start > 2 ? MAX_GAP.ofAbbreviation : MAX_GAP.ofTwoLetters);
  } else {
    const { after } = numberWordsOf(cue.language);
    const isFirst = fitsAt(after, text, end);
    const phraseStart = isFirst ? start : startOfNumberWord(text, start, cue.language);
    if (phraseStart === undefined) return false;
    visit(phraseStart, isFirst ? after.lastIndex : end, MAX_GAP.usual);
  }
  return true;
}

/** Visits what names an identity document or number, with the longest gap that may come before its value. */
export function eachIdCue(text: string, words: Words, visit: Visit): void {
  cuesOf(words).each(text, (match) => {
    if (isNearNumber(text, match.start)) match.values.some((cue) => visitCue(text, match, cue, visit));
  });
}
