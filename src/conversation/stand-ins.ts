import { hmacSha256, randomBytes, toHex } from "#crypto";
import { LruMap } from "./lru-map.ts";

const DIGITS = 12;
const STAND_IN = /SECRET\\?_\d{12}/g;
const MAX_CHARACTERS = 16 * 1024 * 1024;
/** What an entry is taken to cost besides its text. */
const ENTRY_CHARACTERS = 100;

/** The stand-ins in a text. */
export const standInsIn = (text: string): string[] =>
  (text.match(STAND_IN) ?? []).map((word) => word.replace("\\", ""));

/**
 * Names such as `SECRET_048213377905` for what would be masked, so that an agent can write it back. They live in this
 * object alone. A name is derived from a random key, so a value keeps its name, and no name can be guessed.
 */
export class StandIns {
  private readonly key = randomBytes(32);
  private readonly sources = new LruMap<string>(MAX_CHARACTERS);

  of(source: string): string {
    if (this.has(source)) return source;
    const bits = BigInt(`0x${toHex(hmacSha256(this.key, source).subarray(0, 8))}`);
    const standIn = `SECRET_${String(bits % 10n ** BigInt(DIGITS)).padStart(DIGITS, "0")}`;
    this.sources.set(standIn, source, source.length + ENTRY_CHARACTERS);
    return standIn;
  }

  /** Lets the words of a text that only look like stand-ins stand for themselves, so that they can be written back. */
  noteLiterals(text: string): void {
    for (const word of standInsIn(text))
      if (!this.has(word)) this.sources.set(word, word, word.length + ENTRY_CHARACTERS);
  }

  has(standIn: string): boolean {
    return this.sources.has(standIn);
  }

  restore(text: string, allows?: (standIn: string) => boolean): string {
    return text.replace(STAND_IN, (word) => {
      const standIn = word.replace("\\", "");
      return (allows?.(standIn) === false ? undefined : this.sources.get(standIn)) ?? word;
    });
  }
}
