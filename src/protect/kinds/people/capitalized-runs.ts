import { fitsAt } from "../../../text/patterns.ts";
import { dependsOnLanguage, type NameWord, nameWord, readingOf } from "./name-word.ts";
import { isAsciiLetter, SPACE } from "./patterns.ts";
import { PARTICLES } from "./vocabulary.ts";

const MAX_RUN_WORDS = 16;
const MAX_GAP_LENGTH = 12;
const MAX_WORD_LENGTH = 31;
/** Initials with their dots, or a word without its possessive. Neither is part of a path, a handle or an identifier. */
const CAPITALIZED = new RegExp(
  String.raw`(?<![\p{L}\p{M}\p{N}_@#$\\])(?:(?:\p{Lu}\.-?){1,4}(?!\p{Ll})|(?:Sig|Dott|Prof)\.(?:ra|na|ssa)\b|` +
    String.raw`\p{Lu}[\p{L}\p{M}]{0,30}(?:(?:-|['’](?!(?:s|S|ll|d|ve|re|m|t)\b))[\p{L}\p{M}]{1,30}){0,3}` +
    String.raw`(?![\p{L}\p{M}\p{N}_=]|\.[a-z]{2}|\([^\p{Lu}]))`,
  "yu",
);
const MAY_BE_CAPITAL = /[A-ZÀ-Þ\u0100-\u1fff]/g;
const GERMAN =
  / (?:und|ist|nicht|mit|für|wir|ich|[Dd]as|[Ee]ine?[nmr]?|auf|[Bb]itte|wurde|zu[mr]?|dem|sich|hat|Sie|bei|nach|Die|Der) /;
const GERMAN_OPENING = /^(?:D(?:as|ie|er)|Eine?|Bitte|Sie) /;
const LANGUAGE_WINDOW_LENGTH = 120;
const PARTICLE_GAP = new RegExp(`^ (?:'?(?:${[...PARTICLES].join("|")}|d|i)[ '’-])+$`);
const NICKNAME_QUOTE = /^(?: ["“]|["”] )$/;

function isGermanText(text: string): boolean {
  return GERMAN.test(text) || GERMAN_OPENING.test(text);
}

/** An expression skips letters faster than a loop does. */
function nextCapital(text: string, from: number): number {
  return fitsAt(MAY_BE_CAPITAL, text, from) ? MAY_BE_CAPITAL.lastIndex - 1 : -1;
}

/** Where the capitalized word that starts at a place ends, or 0. The loop spares most words the expression. */
function endOfCapitalized(text: string, start: number): number {
  const before = start === 0 ? SPACE : text.charCodeAt(start - 1);
  if (isAsciiLetter(before)) return 0;
  if (before <= SPACE && text.charCodeAt(start) <= 0x5a) {
    let end = start + 1;
    while (end < text.length && isAsciiLetter(text.charCodeAt(end))) end++;
    if (end - start <= MAX_WORD_LENGTH && (end === text.length || text.charCodeAt(end) <= SPACE)) return end;
  }
  return fitsAt(CAPITALIZED, text, start) ? CAPITALIZED.lastIndex : 0;
}

/** Whether a word goes on with a run, and if so whether particles stand before it. */
function jointAfter(text: string, last: NameWord, start: number): "none" | "space" | "particle" {
  const length = start - last.end;
  if (length > MAX_GAP_LENGTH) return "none";
  const gap = text.slice(last.end, start);
  if (gap === " " || gap === "\u00a0" || (gap === "" && last.isInitial)) return "space";
  if (length < 2) return "none";
  if (gap === ". " && last.spelling === "st") return "space";
  if (PARTICLE_GAP.test(gap) || gap === " in 't ") return "particle";
  return last.given >= 6 && NICKNAME_QUOTE.test(gap) ? "space" : "none";
}

/** Visits each run of capitalized words that have only a space or particles between them: "Dear Anna van der Berg". */
export function eachCapitalizedRun(text: string, visit: (run: NameWord[]) => void): void {
  let run: NameWord[] = [];
  let isGerman = false;
  let windowEnd = 0;
  for (let at = nextCapital(text, 0); at >= 0; at = nextCapital(text, at + 1)) {
    const end = endOfCapitalized(text, at);
    if (end === 0) continue;
    const joint = run.length === 0 || run.length === MAX_RUN_WORDS ? "none" : jointAfter(text, run[run.length - 1], at);
    if (joint === "none" && run.length > 0) {
      visit(run);
      run = [];
    }
    const reading = readingOf(text.slice(at, end));
    if (at >= windowEnd && dependsOnLanguage(reading)) {
      windowEnd = at + LANGUAGE_WINDOW_LENGTH;
      isGerman = isGermanText(text.slice(Math.max(0, at - LANGUAGE_WINDOW_LENGTH / 2), windowEnd));
    }
    run.push(nameWord(reading, at, end, joint === "particle", isGerman));
    at = end - 1;
  }
  if (run.length > 0) visit(run);
}
