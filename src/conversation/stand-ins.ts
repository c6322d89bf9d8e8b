import { hmacSha256, randomBytes, toHex } from "#crypto";
import { STAND_IN, STAND_IN_DIGITS, spellingOf } from "../protect/vault/pseudonym-syntax.ts";
import { detached } from "../value/detached.ts";
import { type LruItem, LruMap } from "./lru-map.ts";

const MAX_CHARACTERS = 16 * 1024 * 1024;
/** What an entry is taken to cost besides its text. */
const ENTRY_CHARACTERS = 100;

/** The key, or a name with its source. */
export type StandInStep = Uint8Array | LruItem<string | null>;

/** The stand-ins in a text. */
export const standInsIn = (text: string): string[] => (text.match(STAND_IN) ?? []).map(spellingOf);

/**
 * Names such as `SECRET_048213377905` for what would be masked, so that an agent can write it back. They are never
 * stored. A name is derived from a random key, so a value keeps its name, no name can be guessed, and another
 * process has other names. A name that has been met in any way is never given to another value.
 */
export class StandIns {
  private key: Uint8Array = randomBytes(32);
  /** A name that a model has used without having got it here has `null`. */
  private readonly sources = new LruMap<string | null>(MAX_CHARACTERS);

  of(source: string): string {
    if (this.sources.has(source)) return source;
    for (let attempt = 0; ; attempt++) {
      const standIn = this.derive(`${attempt} ${source}`);
      if (this.sources.has(standIn) && this.sources.get(standIn) !== source) continue;
      this.sources.set(standIn, detached(source), source.length + ENTRY_CHARACTERS);
      return standIn;
    }
  }

  /** Lets the words of a text that only look like stand-ins stand for themselves, so that they can be written back. */
  noteLiterals(text: string): void {
    for (const word of this.unknownIn(text)) this.sources.set(word, word, ENTRY_CHARACTERS);
  }

  /** An unknown name in a model's call is an earlier process's. A tool that repeats it doesn't make it a literal. */
  noteLost(text: string): void {
    for (const word of this.unknownIn(text)) this.sources.set(word, null, ENTRY_CHARACTERS);
  }

  sourceOf(standIn: string): string | undefined {
    return this.sources.get(standIn) ?? undefined;
  }

  /** Whether restoring a name gives real text. A span that was hidden with an earlier name in it doesn't. */
  canRestore(standIn: string, allows: (standIn: string) => boolean = () => true): boolean {
    const source = this.sourceOf(standIn);
    if (source === undefined || !allows(standIn)) return false;
    return standInsIn(source).every((inner) => this.sourceOf(inner) === inner && allows(inner));
  }

  contents(): StandInStep[] {
    return [this.key, ...this.sources.contents()];
  }

  take(step: StandInStep): void {
    if (Array.isArray(step)) this.sources.take(step);
    else this.key = step;
  }

  private unknownIn(text: string): string[] {
    return standInsIn(text)
      .filter((word) => !this.sources.has(word))
      .map(detached);
  }

  private derive(message: string): string {
    const bits = BigInt(`0x${toHex(hmacSha256(this.key, message).subarray(0, 8))}`);
    return `SECRET_${String(bits % 10n ** BigInt(STAND_IN_DIGITS)).padStart(STAND_IN_DIGITS, "0")}`;
  }
}
