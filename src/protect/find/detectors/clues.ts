/** Cheap signs that a text is worth a detector's time, as bits. */
export const CLUE = {
  at: 1,
  /** Seven digits or more in all. */
  digits: 2,
  /** Three dots and four digits, or two colons. */
  address: 4,
  /** `:`, `=` or `>`. */
  setting: 8,
  /** `%` or a backslash. */
  escape: 16,
  /** Twelve letters, digits, `_` or `-` in a row. */
  longWord: 32,
  /** A space and a digit, or a space and a hyphen. */
  phrase: 64,
  /** A capital letter, or any character outside ASCII. */
  capital: 128,
} as const;

const WORD = 1;
const DIGIT = 2;
const DOT = 3;
const COLON = 4;
const SPACE = 5;
const HYPHEN = 6;
/** This class and those above it stand for the clue that is left on subtracting it. */
const DIRECT = 128;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(char)) return WORD;
  if (/\d/.test(char)) return DIGIT;
  if (char === "@") return DIRECT + CLUE.at;
  if (char === "=" || char === ">") return DIRECT + CLUE.setting;
  if (char === "%" || char === "\\") return DIRECT + CLUE.escape;
  return { ".": DOT, ":": COLON, " ": SPACE, "-": HYPHEN }[char] ?? 0;
});

/** The one scan that most strings get. */
export function cluesIn(text: string): number {
  let clues = 0;
  let word = 0;
  let digits = 0;
  let dots = 0;
  let colons = 0;
  let hyphens = 0;
  let hasSpace = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const type = code < 128 ? CLASSES[code] : 0;
    if (code >= 128 || (code >= 65 && code <= 90)) clues |= CLUE.capital;
    if (type === WORD || type === DIGIT || type === HYPHEN) {
      if (type === DIGIT) digits++;
      else if (type === HYPHEN) hyphens++;
      if (++word === 12) clues |= CLUE.longWord;
      continue;
    }
    word = 0;
    if (type === SPACE) hasSpace = true;
    else if (type === DOT) dots++;
    else if (type === COLON) colons++;
    else if (type > DIRECT) clues |= type - DIRECT;
  }
  if (digits >= 7) clues |= CLUE.digits;
  if (colons >= 2 || (dots >= 3 && digits >= 4)) clues |= CLUE.address;
  if (colons > 0) clues |= CLUE.setting;
  if (hasSpace && (digits > 0 || hyphens > 0)) clues |= CLUE.phrase;
  return clues;
}
