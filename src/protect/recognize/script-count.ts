export const SCRIPT_WARNING =
  "Most of a text is in a script in which tamis can't find names in prose, so they may pass in clear. " +
  "It finds them in Latin and Cyrillic letters. Add a model of your own with the option recognizers, or --recognizer.";

/** What lies outside the main blocks of Latin, Cyrillic and punctuation. */
const MAY_BE_OTHER = /[\u0370-\u03ff\u0530-\u1dff\u1f00-\u1fff\u2c00-\uffff]/;
const KNOWN_LETTERS = /[\p{sc=Latin}\p{sc=Cyrillic}]+/gu;
const OTHER_LETTERS = /[^\P{L}\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Common}]+/gu;

/** Fewer are a symbol or a word, and no prose. */
const MIN_LETTERS = 4;
/** A string with fewer may be a label. It then counts only towards its document. */
const MIN_LETTERS_OF_STRING = 40;
/** Past so many characters, strings without another script count by their length, which costs nothing. */
const EXACT_CHARACTERS = 4096;

function countOf(letters: RegExp, text: string): number {
  return text.length - text.replace(letters, "").length;
}

/** Tells whether a document, or a long string of it, is mostly in scripts whose names can't be found in prose. */
export class ScriptCount {
  private known = 0;
  private other = 0;
  private hasOtherString = false;
  /** The first strings without another script. Their letters are counted only if the verdict needs them. */
  private readonly uncounted: string[] = [];
  private uncountedLength = 0;

  get isMostlyOther(): boolean {
    if (this.hasOtherString) return true;
    if (this.other < MIN_LETTERS) return false;
    return this.other > this.known + countOf(KNOWN_LETTERS, this.uncounted.join(""));
  }

  add(text: string): void {
    if (this.hasOtherString) return;
    const other = MAY_BE_OTHER.test(text) ? countOf(OTHER_LETTERS, text) : 0;
    if (other > 0) this.addCounted(countOf(KNOWN_LETTERS, text), other);
    else if (this.uncountedLength + text.length > EXACT_CHARACTERS) this.known += text.length;
    else if (text !== "") {
      this.uncounted.push(text);
      this.uncountedLength += text.length;
    }
  }

  private addCounted(known: number, other: number): void {
    this.known += known;
    this.other += other;
    this.hasOtherString = other >= MIN_LETTERS_OF_STRING && other > known;
  }
}
