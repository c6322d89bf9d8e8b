const SEPARATOR = 1;
/** An accent that is written as a character of its own. */
const ACCENT = 2;
/** Added to a character of a script that has no spaces, which is a word by itself. */
const ALONE = 0x10000;
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
/** Keeps a hash among the small integers that V8 doesn't allocate. */
const HASH_MASK = 0x3fffffff;

/** For each UTF-16 unit that has been met: one of the constants above, or its letter in lower case with no accent. */
const FOLDED = new Uint32Array(0x10000);

function fold(code: number): number {
  const char = String.fromCharCode(code);
  const isRareHan = code >= 0xd840 && code < 0xd8c0;
  if (isRareHan || (WITHOUT_SPACES.test(char) && /[\p{L}\p{M}]/u.test(char))) return code + ALONE;
  if (code >= 0x300 && code < 0x370) return ACCENT;
  return /[\p{L}\p{M}\p{N}]/u.test(char) ? char.toLowerCase().normalize("NFKD").charCodeAt(0) : SEPARATOR;
}

function foldedAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (FOLDED[code] === 0) FOLDED[code] = fold(code);
  return FOLDED[code];
}

/** The hash of some words and one more. That of no words is 0. */
export const hashWith = (words: number, word: number): number => (Math.imul(words, 0x2c1b3c6d) + word) & HASH_MASK;

/** Steps through the runs of letters and digits of a text. Their hashes ignore letter case, accents and width. */
export class WordCursor {
  start = 0;
  hash = 0;

  constructor(
    private readonly text: string,
    public end = 0,
  ) {}

  /** Moves to the next word, if there is one. */
  next(): boolean {
    const { text } = this;
    let at = this.end;
    while (at < text.length && foldedAt(text, at) <= ACCENT) at++;
    if (at >= text.length) return false;
    this.start = at;
    let hash = foldedAt(text, at++);
    if (hash < ALONE) {
      for (; at < text.length; at++) {
        const folded = foldedAt(text, at);
        if (folded === SEPARATOR || folded >= ALONE) break;
        if (folded !== ACCENT) hash = Math.imul(hash, 0x01000193) ^ folded;
      }
    } else if ((hash & 0xfc00) === 0xd800) hash = (hash << 10) ^ text.charCodeAt(at++);
    this.end = at;
    this.hash = hash & HASH_MASK;
    return true;
  }
}

/** What two texts with the same words have in common: `José_Díaz` gives `jose diaz`. */
export function foldedWords(text: string): string {
  let result = "";
  for (const cursor = new WordCursor(text); cursor.next(); result += " ") {
    for (let at = cursor.start; at < cursor.end; at++) {
      const folded = foldedAt(text, at);
      if (folded !== ACCENT) result += folded === SEPARATOR ? text[at] : String.fromCharCode(folded);
    }
  }
  return result.trimEnd();
}

/** Where the first word of a text starts, and where the last one ends. */
export function extentOfWords(text: string): [start: number, end: number] {
  const cursor = new WordCursor(text);
  if (!cursor.next()) return [0, 0];
  const { start } = cursor;
  while (cursor.next());
  return [start, cursor.end];
}

export const isWithoutSpaces = (text: string): boolean => WITHOUT_SPACES.test(text);
