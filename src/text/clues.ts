import { codeAt } from "../value/code-at.ts";
import { FIRST_UNSPACED } from "./letters.ts";

/** Cheap signs that a text is worth a detector's time, as bits. */
export const CLUE = {
  at: 1,
  /** Seven digits or more in all, and room for a cue or a country's code beside them. */
  digits: 2,
  /** Three dots and four digits, or two colons. */
  address: 4,
  /** `:`, `=`, `>` or `(`. */
  setting: 8,
  /** `%`, `&` or a backslash. */
  escape: 16,
  /** Twelve letters, digits, `_` or `-` in a row. */
  longWord: 32,
  /** A space and a digit, or a space and a hyphen. */
  phrase: 64,
  /** A space, and a capital letter or any character outside ASCII. */
  capital: 128,
  /** A space, a tab, a quote or a letter of a script without spaces: there is more than one word. */
  space: 256,
  /** A line break. */
  lines: 512,
  /** `<`, `[`, `*`, `:_`, a control character, or any character outside ASCII. */
  markup: 1024,
} as const;

const ALL_CLUES = 2047;
const UPPER = 1 << 11;
const WORD_SHIFT = 12;
const WORD = 1 << WORD_SHIFT;
const DIGIT = 1 << 13;
const HYPHEN = 1 << 14;
const DOT = 1 << 15;
const COLON = 1 << 16;

const UNDERSCORE = 95;

const CHARACTERS: [RegExp, number][] = [
  [/[a-z_]/, WORD],
  [/[A-Z]/, WORD | UPPER],
  [/\d/, WORD | DIGIT],
  [/-/, WORD | HYPHEN],
  [/\./, DOT],
  [/:/, COLON | CLUE.setting],
  [/[=>(]/, CLUE.setting],
  [/@/, CLUE.at],
  [/[%&\\]/, CLUE.escape],
  [/[ \t"']/, CLUE.space],
  [/[\r\n]/, CLUE.lines | CLUE.space],
  [/[<[*~]|\p{Cc}/u, CLUE.markup],
];
const TRAITS = Int32Array.from({ length: 128 }, (_, code) => {
  return CHARACTERS.find(([pattern]) => pattern.test(String.fromCharCode(code)))?.[1] ?? 0;
});

/** The start of a long text mostly has all other clues. Expressions find these in the rest five times as fast. */
const RARE_CLUES: [RegExp, number][] = [
  [/@/, CLUE.at],
  [/[%&\\]/, CLUE.escape],
  [/[\w-]{12}/, CLUE.longWord],
  [/[<[*~]|[^\t\r\n -~]|:_/, CLUE.markup],
];
const USUAL_CLUES = RARE_CLUES.reduce((clues, [, clue]) => clues & ~clue, ALL_CLUES);
const START_CHARS = 2048;

export function cluesIn(text: string): number {
  if (text.length <= 2 * START_CHARS) return scan(text);
  const atStart = scan(text.slice(0, START_CHARS));
  if ((atStart & USUAL_CLUES) !== USUAL_CLUES) return scan(text);
  return RARE_CLUES.reduce((clues, [sign, clue]) => (clues & clue || !sign.test(text) ? clues : clues | clue), atStart);
}

/** The one scan that most strings get. */
function scan(text: string): number {
  let seen = 0;
  let word = 0;
  let digits = 0;
  let dots = 0;
  let colons = 0;
  const { length } = text;
  for (let at = 0; at < length; at++) {
    const code = codeAt(text, at);
    const traits = code < 128 ? TRAITS[code] : UPPER | CLUE.markup | (code >= FIRST_UNSPACED ? CLUE.space : 0);
    seen |= traits;
    // A branch at each word's end is mispredicted, and doubles the time.
    word = (word + 1) * ((traits & WORD) >> WORD_SHIFT);
    if (word === 12) seen |= CLUE.longWord;
    if (!(traits & (DIGIT | DOT | COLON))) continue;
    if (traits & DIGIT) digits++;
    else if (traits & DOT) dots++;
    else {
      colons++;
      if (at + 1 < length && codeAt(text, at + 1) === UNDERSCORE) seen |= CLUE.markup;
    }
  }
  if (digits >= 7 && length > 8) seen |= CLUE.digits;
  if (colons >= 2 || (dots >= 3 && digits >= 4)) seen |= CLUE.address;
  if (seen & CLUE.space) {
    if (seen & (DIGIT | HYPHEN)) seen |= CLUE.phrase;
    if (seen & UPPER) seen |= CLUE.capital;
  }
  return seen & ALL_CLUES;
}
