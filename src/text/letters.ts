/** Letters as they are compared, and the scripts whose words are not parted or capitalized as Latin ones are. */

import { codeAt } from "../value/code-at.ts";

/** Chinese, Japanese and Korean letters, as ranges of a class. Words or their endings follow them with no space. */
export const UNSPACED = String.raw`\u3005-\u3007\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff`;
export const FIRST_UNSPACED = 0x3005;
const IS_UNSPACED = new RegExp(`[${UNSPACED}]`);

export function isUnspacedAt(text: string, at: number): boolean {
  return at >= 0 && at < text.length && codeAt(text, at) >= FIRST_UNSPACED && IS_UNSPACED.test(text[at]);
}

/** Letters that have no accent to drop, and that people replace all the same. */
const PLAIN_LETTERS: Record<string, string> = { ı: "i", ł: "l", ø: "o", đ: "d", ى: "ي", ة: "ه" };
/** Accents, Arabic's optional vowels and its stretching stroke, and the optional dot of Devanagari. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|\u0640|[\u064b-\u0655]|\u093c/g;

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** In lower case, without the marks that a writer may leave out. Other marks, such as Hindi's vowels, stay. */
export function withoutAccents(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(OPTIONAL_MARKS, "")
    .replace(/[ıłøđىة]/g, (letter) => PLAIN_LETTERS[letter])
    .normalize();
}

/** For each UTF-16 unit that has been met, what it is compared as. */
const FOLDED = new Uint16Array(0x10000);
const SAME_PUNCTUATION: Record<string, string> = { "’": "'", ʼ: "'", "-": " " };

function fold(code: number): number {
  const char = String.fromCharCode(code);
  FOLDED[code] = (SAME_PUNCTUATION[char] ?? (withoutAccents(char) || char)).charCodeAt(0);
  return FOLDED[code];
}

/** The code of a character in lower case and without its accent. A hyphen gives a space, and a text's end gives 0. */
export function foldedAt(text: string, at: number): number {
  if (at >= text.length) return 0;
  const code = codeAt(text, at);
  return FOLDED[code] || fold(code);
}

const SPELLED_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", ß: "ss", æ: "ae", ø: "oe", å: "aa" };

/** A text as it is typed where the keyboard lacks a letter. The first spells out only ligatures, the second all. */
export function spelledOut(text: string): string[] {
  return [/[ßæ]/g, /[äöüßæøå]/g].map((letters) => text.replace(letters, (letter) => SPELLED_OUT[letter]));
}
