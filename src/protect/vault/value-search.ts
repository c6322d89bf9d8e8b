/**
 * Finds the values that someone wants erased in what a vault holds. Both are compared as runs of words, in any letter
 * case. "Ann Lee" is found in "Dr. ANN LEE" and in `{"to":"Ann Lee"}`. An address is one word, so "ann@example.com" is
 * not found in "mary.ann@example.com". A whole number is also found with other spacing: "+49 221 1234567" in
 * "+492211234567".
 */

const IPV6 = String.raw`(?:[\da-f]{0,4}:){2,7}[\da-f]{1,4}`;
/** These scripts put no spaces between words, so each of their letters counts as one. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;
const LETTERS = String.raw`[[\p{L}\p{M}\p{N}]--${UNSPACED}]+`;
const WORD = new RegExp(String.raw`${IPV6}|${UNSPACED}|${LETTERS}(?:[\-._+@']${LETTERS})*`, "gv");
const POSSESSIVE = /(?<=\p{L})'s(?![\p{L}\p{N}@])/gu;
/** Those of JSON and of URLs. A span of a text is stored as it was written. */
const ESCAPES = /\\+u([\da-fA-F]{4})|(\\+[bfnrt])|(?:%[\da-fA-F]{2})+/g;
const NUMBER_SPACING = /[\s()/+"-]/g;
const LONG_NUMBER = /^[a-z]{0,2}\d{6}[a-z\d]*$/;

function withoutEscapes(text: string): string {
  return text.replace(ESCAPES, (written, unit?: string, control?: string) => {
    if (unit) return String.fromCharCode(Number.parseInt(unit, 16));
    return control ? " " : new TextDecoder().decode(Uint8Array.fromHex(written.replaceAll("%", "")));
  });
}

/** By way of capitals, since "WEISS" is "Weiß" and "YILMAZ" is "Yılmaz". A small "İ" has a second dot. */
const caseless = (text: string): string => text.toUpperCase().toLowerCase().replaceAll("i\u0307", "i");

function folded(json: string): string {
  return caseless(withoutEscapes(json)).normalize().replaceAll("’", "'").replace(POSSESSIVE, "");
}

/** What a text is compared by as a whole. */
function wholeOf(text: string): string {
  const squeezed = text.replace(NUMBER_SPACING, "");
  return LONG_NUMBER.test(squeezed) ? squeezed : text;
}

export class ValueSearch {
  /** The positions of the values, by their words and by their whole texts. */
  private readonly byWords = new Map<string, number[]>();
  private readonly byWhole = new Map<string, number[]>();
  /** How many words the values have that start with a word. */
  private readonly lengths = new Map<string, Set<number>>();

  /** @param values As JSON texts. */
  constructor(values: readonly string[]) {
    for (const [position, json] of values.entries()) {
      const text = folded(json);
      this.byWhole.getOrInsert(wholeOf(text), []).push(position);
      const words = text.match(WORD);
      if (!words) continue;
      this.byWords.getOrInsert(words.join(" "), []).push(position);
      this.lengths.getOrInsert(words[0], new Set()).add(words.length);
    }
  }

  /** The positions of the values that a JSON text holds. One may be given twice. */
  foundIn(json: string): number[] {
    const text = folded(json);
    const words = text.match(WORD) ?? [];
    const found = [...(this.byWhole.get(wholeOf(text)) ?? [])];
    for (const [start, word] of words.entries()) {
      for (const length of this.lengths.get(word) ?? []) {
        found.push(...(this.byWords.get(words.slice(start, start + length).join(" ")) ?? []));
      }
    }
    return found;
  }
}

export const searchFor = (values: readonly string[]): ValueSearch =>
  new ValueSearch(values.map((value) => JSON.stringify(value)));
