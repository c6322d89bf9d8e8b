/** Only the end of a key names its value. */
export const MAX_KEY_CHARS = 80;
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|\p{L}+/gu;
const ASCII_WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;

/** The words of a key in any letter case or separator style, in lower case and without accents. */
export function wordsOfKey(key: string): string[] {
  const end = key.slice(-MAX_KEY_CHARS);
  const isAscii = !/[^ -~]/.test(end);
  const words = isAscii ? end.match(ASCII_WORD) : end.normalize("NFD").replace(/\p{M}/gu, "").match(WORD);
  return (words ?? []).map((word) => word.toLowerCase());
}

/** A format or a remark after a column's name: `Date of Birth (DD/MM/YYYY)`, `Phone [work]`. */
export const HINT = /(?<=\S)(?: ?\([^()]*\)| \[[^[\]]*\])[ *:]*$/;
