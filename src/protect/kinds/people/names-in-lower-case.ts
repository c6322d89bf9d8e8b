import { eachMatch, matchAt } from "../../../text/patterns.ts";
import type { Report } from "../kind.ts";
import { TRAIT } from "./lexicon.ts";
import { readingOf } from "./name-word.ts";
import { latinPattern } from "./patterns.ts";
import { NAMESAKES, THING_NOUNS } from "./vocabulary.ts";

const MIN_GIVEN_POINTS = 6;
const MIN_SURNAME_POINTS = 4;
/** The space after a cue: "this is", "ich bin", "says". Seeking spaces and looking back is faster than seeking cues. */
const AFTER_CUE =
  / (?<=(name ist?|naam is|(?:his i|hank|e sui)s|(?:hier is|c'es|hoi,? me)t|\b[Ii](?:'| a)?m|ask|(?:ch bi|k be)n|[Ss]oy|(?:e llam|[Ss]on|i chiam)o|(?:dic|m'appell)e| (?:says|said|sagt|zegt)) )/g;
const NAME_AFTER = /([a-zà-ÿ]{3,20})(?: ((?:(?:van|de|der|den|von|di) ){0,2})([a-zà-ÿ]{3,30}))?(?![\w@]|\.\w)/y;
const WORD_BEFORE = latinPattern(String.raw`(?<=(?:^|\s)(\p{Ll}{3,20}))`, "y");

function isGivenName(word: string | undefined): word is string {
  return word !== undefined && readingOf(word).given >= MIN_GIVEN_POINTS && !NAMESAKES.has(word);
}

/** Without capitals, a name needs both a cue and a given name that is nothing else. */
export function findNamesInLowerCase(text: string, report: Report): void {
  eachMatch(AFTER_CUE, text, ({ 1: cue }, start) => {
    if (cue[0] === " ") {
      const end = start - cue.length - 1;
      const speaker = matchAt(WORD_BEFORE, text, end)?.[1];
      if (isGivenName(speaker)) report(end - speaker.length, end, true);
      return;
    }
    const [whole = "", given, , surname] = matchAt(NAME_AFTER, text, start) ?? [];
    if (!isGivenName(given)) return;
    const isSure = cue.startsWith("na") && surname !== undefined && !THING_NOUNS.has(surname) && mayBeSurname(surname);
    const hasSurname = isSure || (surname !== undefined && readingOf(surname).surname >= MIN_SURNAME_POINTS);
    report(start, start + (hasSurname ? whole : given).length);
  });
}

/** After "my name is john", any word but the commonest may be the surname. */
function mayBeSurname(word: string): boolean {
  return readingOf(word).surname >= 2 && !(readingOf(word).traits & TRAIT.basic);
}
