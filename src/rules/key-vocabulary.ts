import { HINT, wordsOfKey } from "../text/key-words.ts";
import type { Meaning, Vocabulary } from "../text/labels/label.ts";

/** Something that may spell a key otherwise: an escape, or a colour code. */
const DISGUISE = String.raw`\\[ux]|%[\da-f]{2}|&#|\x1b`;
const MAX_KEY_PARTS = 4;

/**
 * The keys that a rule ends in, as labels in a text. A label counts in any letter case and separator style, and as the
 * last part of a path or a phrase. So `firstName` is also `--first-name` and `user.FIRST_NAME`, but `id` isn't `user_id`.
 */
export class KeyVocabulary implements Vocabulary {
  /** A quick test that every text with one of the keys passes. */
  readonly mention: RegExp;
  private readonly names: Set<string>;
  private readonly meaning: Meaning = {
    kind: "",
    words: [],
    name: "",
    extent: "all",
    isCertain: true,
    isPassword: false,
    fits: () => true,
    member: () => this.meaning,
  };

  constructor(readonly literals: readonly string[]) {
    this.names = new Set(literals.map((key) => wordsOfKey(key).join("")).filter(Boolean));
    const firstWords = literals.map((key) => /\p{Lu}?\p{Ll}+|\p{L}/u.exec(key)?.[0] ?? key);
    this.mention = new RegExp([...firstWords.map(RegExp.escape), DISGUISE].join("|"), "i");
  }

  meaningOf(label: string): Meaning | undefined {
    const parts = label
      .replace(HINT, "")
      .split(/[\s./:-]/)
      .slice(-MAX_KEY_PARTS);
    const isKey = parts.some((_, index) => this.names.has(wordsOfKey(parts.slice(index).join(" ")).join("")));
    return isKey || this.literals.includes(label) ? this.meaning : undefined;
  }

  meaningsOf(headings: string[]): (Meaning | undefined)[] {
    return headings.map((heading) => this.meaningOf(heading));
  }
}
