import { detached } from "../../value/detached.ts";
import type { ProtectMode } from "../../value/sealed.ts";
import { formsOf, isFoundAnywhere } from "./distinctive.ts";
import { WordIndex } from "./word-index.ts";

/** Twice as many are held at most, besides those of the scope at hand. */
const MAX_RECENT_VALUES = 25_000;
const MAX_RECENT_CHARACTERS = 4_000_000;
/** Shorter values, and shorter numbers, turn up by chance. */
const DISTINCTIVE_WHEN_SENT = /^(?![\d.-]{0,4}$).{3,1000}$/su;

class Generation {
  readonly index = new WordIndex();
  /** The kind that each value was last added as. */
  readonly kinds = new Map<string, string>();
  characters = 0;
}

/**
 * Values that were found in one place, and are to be hidden wherever else they stand. It holds all that one scope
 * adds, and the most recent of earlier scopes. The same calls always leave it with the same values.
 */
export class KnownValues {
  private recent = new Generation();
  /** The older values' index, if there is one, and the recent values'. A change makes a new list. */
  indexes: readonly WordIndex[] = [this.recent.index];

  /** Adds a value and its parts, as far as they are distinctive. */
  add(kind: string, value: string, mode?: ProtectMode): void {
    if (this.recent.kinds.get(value) === kind) return;
    const copy = this.noted(value, kind);
    for (const [text, matching] of formsOf(kind, copy)) this.recent.index.add({ text, kind, matching, mode });
  }

  /** Adds a value that may be none of its kind. It is known only as it is written, so that a mistake stays small. */
  addGuess(kind: string, value: string): void {
    if (this.recent.kinds.has(value)) return;
    const text = this.noted(value, "");
    const [whole, matching] = formsOf(kind, text)[0] ?? [];
    if (whole !== text || matching === "givenName" || matching === "surname") return;
    this.recent.index.add({ text, kind, matching: "exact", mode: undefined });
  }

  /** Adds a value that was put in place of its pseudonym. Even an ordinary word then gets that pseudonym back. */
  addRestored(kind: string, value: string): void {
    if (DISTINCTIVE_WHEN_SENT.test(value))
      this.recent.index.add({ text: detached(value), kind, matching: "exact", mode: "pseudonymize" });
    if (!isFoundAnywhere(kind, value)) this.add(kind, value, "pseudonymize");
  }

  /** Marks the end of a scope. Only here are old values dropped. */
  endScope(): void {
    const { kinds, characters } = this.recent;
    if (kinds.size < MAX_RECENT_VALUES && characters < MAX_RECENT_CHARACTERS) return;
    this.restart([this.recent.index]);
  }

  clear(): void {
    if (this.recent.kinds.size > 0) this.restart([]);
  }

  private noted(value: string, kind: string): string {
    const copy = detached(value);
    this.recent.kinds.set(copy, kind);
    this.recent.characters += copy.length;
    return copy;
  }

  private restart(older: WordIndex[]): void {
    this.recent = new Generation();
    this.indexes = [...older, this.recent.index];
  }
}
