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
/** Past so many, each character of a string without another script counts as a letter, which costs nothing. */
const EXACT_CHARACTERS = 4096;

function countOf(letters: RegExp, text: string): number {
  return text.length - text.replace(letters, "").length;
}

export interface ScriptTally {
  known: number;
  other: number;
  hasOtherString: boolean;
  /** The first text without another script. Its letters are counted only if the verdict needs them. */
  uncounted: string;
}

const emptyTally = (): ScriptTally => ({ known: 0, other: 0, hasOtherString: false, uncounted: "" });

/** Tells whether a document, or a long string of it, is mostly in scripts whose names can't be found in prose. */
export class ScriptCount {
  private tally = emptyTally();

  get isMostlyOther(): boolean {
    const { known, other, hasOtherString, uncounted } = this.tally;
    return hasOtherString || (other >= MIN_LETTERS && other > known + countOf(KNOWN_LETTERS, uncounted));
  }

  add(text: string): void {
    if (this.tally.hasOtherString) return;
    const other = MAY_BE_OTHER.test(text) ? countOf(OTHER_LETTERS, text) : 0;
    if (other === 0) this.addUncounted(text);
    else {
      const known = countOf(KNOWN_LETTERS, text);
      this.addTally({ known, other, hasOtherString: other >= MIN_LETTERS_OF_STRING && other > known, uncounted: "" });
    }
  }

  /** Gives what has been added, and starts again. */
  takeTally(): ScriptTally {
    const { tally } = this;
    this.tally = emptyTally();
    return tally;
  }

  /** Does what adding the tally's strings would. */
  addTally({ known, other, hasOtherString, uncounted }: ScriptTally): void {
    const { tally } = this;
    tally.known += known;
    tally.other += other;
    tally.hasOtherString ||= hasOtherString;
    this.addUncounted(uncounted);
  }

  private addUncounted(text: string): void {
    const { tally } = this;
    const room = EXACT_CHARACTERS - tally.uncounted.length;
    if (room > 0) tally.uncounted += text.slice(0, room);
    if (text.length > room) tally.known += text.length - room;
  }
}
