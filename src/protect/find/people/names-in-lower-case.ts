import { eachMatch, type Report } from "../detectors/detector.ts";
import { readNameWord } from "./name-word.ts";
import { NAMESAKES } from "./vocabulary.ts";

const MIN_GIVEN_POINTS = 6;
const MIN_SURNAME_POINTS = 4;
/** How people introduce themselves or each other in a hurry, and the next word or two. */
const INTRODUCED =
  /\b(?:name is|[Tt]his is|[Ii]'?m|[Ii] am|ask|hier ist|[Ii]ch bin|name ist|[Ss]oy|[Mm]e llamo|c'est|[Jj]e suis|m'appelle|[Ss]ono|[Mm]i chiamo|[Ii]k ben|naam is|hoi,? met) ([a-zà-ÿ]{3,20})(?: ((?:(?:van|de|der|den|von|di) ){0,2})([a-zà-ÿ]{3,30}))?(?![\w@]|\.\w)/g;

/** Without capitals, a name needs both an introduction and a given name that is nothing else. */
export function findNamesInLowerCase(text: string, report: Report): void {
  eachMatch(INTRODUCED, text, ({ 1: given, 2: particles, 3: surname }, end) => {
    const word = readNameWord(given, 0, false, false);
    if (word.given < MIN_GIVEN_POINTS || NAMESAKES.has(word.spelling)) return;
    const givenEnd = surname === undefined ? end : end - surname.length - particles.length - 1;
    const hasSurname = surname !== undefined && readNameWord(surname, 0, false, false).surname >= MIN_SURNAME_POINTS;
    report(givenEnd - given.length, hasSurname ? end : givenEnd);
  });
}
