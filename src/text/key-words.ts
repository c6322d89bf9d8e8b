import { withoutAccents } from "./letters.ts";

/** Only the end of a key names its value. */
export const MAX_KEY_CHARS = 80;
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|[\p{Lo}\p{Lm}\p{Lt}][\p{Lo}\p{Lm}\p{M}]*/gu;
const ASCII_WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
const ACCENTS = /[\u0300-\u036f]/g;

/** The words of a key in any letter case, width or separator style, in lower case and without accents. */
export function wordsOfKey(key: string): string[] {
  // In data from XML, this member holds its element's own value, beside the attributes.
  if (key === "#text") return ["value"];
  const end = key.slice(-MAX_KEY_CHARS);
  if (!/[^ -~]/.test(end)) return (end.match(ASCII_WORD) ?? []).map((word) => word.toLowerCase());
  return (end.normalize("NFKD").replace(ACCENTS, "").match(WORD) ?? []).map(withoutAccents);
}

/** A format or a remark after a column's name: `Date of Birth (DD/MM/YYYY)`, `Phone [work]`. */
export const HINT = /(?<=\S)(?: ?[(（][^()（）]*[)）]| \[[^[\]]*\])[ *:]*$/;
