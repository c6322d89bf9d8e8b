/** How the word lists spell a word. The script that builds them runs this file too, so it imports nothing. */

const pairs = (text: string): string[][] => text.split(" ").map((pair) => [pair[0], pair.slice(1)]);

/** Letters that have no accent to drop, each followed by its spelling. Cyrillic is spelled as in passports. */
const LETTERS: Record<string, string> = Object.fromEntries([
  ...pairs("ßss æae œoe øo łl đd ıi"),
  ...pairs(
    "аa бb вv гg ґg дd еe єe жzh зz иi іi кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь эe юyu яya",
  ),
]);
const OTHER_LETTER = new RegExp(`[${Object.keys(LETTERS).join("")}]`, "g");
const ASCII = /^[ -~]*$/;
const ASCII_WORD = /^[a-z]*$/;

/** In lower case and in Latin letters, without accents, spaces or punctuation. */
export function spellingOf(text: string): string {
  const lower = text.toLowerCase();
  if (ASCII_WORD.test(lower)) return lower;
  if (ASCII.test(lower)) return lower.replace(/['. -]/g, "");
  return lower
    .normalize("NFD")
    .replace(/[\u0300-\u036f'’. -]/g, "")
    .replace(OTHER_LETTER, (letter) => LETTERS[letter]);
}

/** What the lists add to the spelling of a Cyrillic word, so that "сам" says nothing of "Sam". */
export function scriptMarkOf(text: string): string {
  const code = text.charCodeAt(0);
  return code >= 0x400 && code < 0x500 ? "q" : "";
}
