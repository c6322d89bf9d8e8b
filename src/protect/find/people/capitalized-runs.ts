import { type NameWord, readNameWord } from "./name-word.ts";
import { matchAt } from "./patterns.ts";
import { PARTICLES } from "./vocabulary.ts";

const MAX_RUN_WORDS = 16;
const MAX_GAP_LENGTH = 12;
/** Initials with their dots, or a word without its possessive. Neither is part of a path, a handle or an identifier. */
const CAPITALIZED = new RegExp(
  String.raw`(?<![\p{L}\p{M}\p{N}_@#$\\])(?:(?:\p{Lu}\.-?){1,4}(?!\p{Ll})|(?:Sig|Dott|Prof)\.(?:ra|na|ssa)\b|` +
    String.raw`\p{Lu}[\p{L}\p{M}]{0,30}(?:(?:-|['’](?!(?:s|S|ll|d|ve|re|m|t)\b))[\p{L}\p{M}]{1,30}){0,3}` +
    String.raw`(?![\p{L}\p{M}\p{N}_=]|\.[a-z]{2}|\([^\p{Lu}]))`,
  "yu",
);
const GERMAN =
  /\b(?:und|ist|nicht|mit|für|wir|ich|[Dd]as|[Ee]ine?[nmr]?|auf|[Bb]itte|wurde|zu[mr]?|dem|sich|hat|Sie|bei|nach|Die|Der) /;
const LANGUAGE_WINDOW_LENGTH = 120;
const PARTICLE_GAP = new RegExp(`^ (?:'?(?:${[...PARTICLES].join("|")}|d)[ '’-])+$`);
const NICKNAME_QUOTE = /^(?: ["“]|["”] )$/;

/** A loop finds the next capital several times faster than the expression would. */
function nextCapitalized(text: string, from: number): RegExpExecArray | null {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const mayBeCapital = code <= 0x5a ? code >= 0x41 : code >= 0xc0 && code < 0x2000 && (code < 0xdf || code > 0xff);
    const match = mayBeCapital ? matchAt(CAPITALIZED, text, at) : null;
    if (match) return match;
  }
  return null;
}

/** Visits each run of capitalized words that have only a space or particles between them: "Dear Anna van der Berg". */
export function eachCapitalizedRun(text: string, visit: (run: NameWord[]) => void): void {
  let run: NameWord[] = [];
  let isGerman = false;
  let windowEnd = 0;
  for (let match = nextCapitalized(text, 0); match; match = nextCapitalized(text, match.index + match[0].length)) {
    if (match.index >= windowEnd) {
      windowEnd = match.index + LANGUAGE_WINDOW_LENGTH;
      isGerman = GERMAN.test(text.slice(Math.max(0, match.index - LANGUAGE_WINDOW_LENGTH / 2), windowEnd));
    }
    const last = run.at(-1);
    let hasParticle = false;
    if (last !== undefined) {
      const gap = match.index - last.end > MAX_GAP_LENGTH ? "\n" : text.slice(last.end, match.index);
      const isSpace = gap === " " || gap === "\u00a0" || (gap === "" && last.isInitial);
      hasParticle = !isSpace && PARTICLE_GAP.test(gap);
      const isNickname = last.given >= 6 && NICKNAME_QUOTE.test(gap);
      if (!(isSpace || hasParticle || isNickname) || run.length === MAX_RUN_WORDS) {
        visit(run);
        run = [];
        hasParticle = false;
      }
    }
    run.push(readNameWord(match[0], match.index, hasParticle, isGerman));
  }
  if (run.length > 0) visit(run);
}
