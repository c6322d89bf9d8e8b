import { detached } from "../../value/detached.ts";
import type { ProtectMode } from "../../value/sealed.ts";
import { formsOf, isFoundAnywhere } from "./distinctive.ts";
import type { KnownValue } from "./occurrence.ts";
import { REACH, type Reach } from "./reach.ts";
import { WordIndex } from "./word-index.ts";

/** Twice as many are held at most, besides those of the scope at hand. */
const MAX_RECENT_VALUES = 25_000;
const MAX_RECENT_CHARACTERS = 4_000_000;
/** Shorter values, and shorter numbers, turn up by chance. */
const DISTINCTIVE_WHEN_SENT = /^(?![\d.-]{0,4}$).{3,1000}$/su;

interface Addition {
  kind: string;
  reach: Reach;
  mode?: ProtectMode;
}

/** One change, as plain data: a form to seek, a value that was added, or the start of a generation. */
type Step = KnownValue | [value: string, Addition] | "restart" | "clear";

class Generation {
  readonly index = new WordIndex();
  /** How each value was last added. */
  readonly added = new Map<string, Addition>();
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
  /** Whether the work of `including` is running. */
  hasShortValues = false;
  /** While it is set, no scope ends. That keeps a scope whole whose steps are taken between other work. */
  isHeld = false;
  private changes: Step[] | undefined;

  /** Adds a value and its parts, as far as they are distinctive. */
  add(kind: string, value: string, reach: Reach = REACH.sure, mode?: ProtectMode): void {
    if (reach === REACH.local) return;
    const earlier = this.recent.added.get(value);
    if (earlier?.kind === kind && earlier.reach >= reach) return;
    const copy = detached(value);
    this.take([copy, { kind, reach, mode }]);
    for (const [text, matching] of formsOf(kind, copy, reach)) this.take({ text, kind, matching, mode, reach });
  }

  /** Adds a value that was put in place of its pseudonym. Even an ordinary word then gets that pseudonym back. */
  addRestored(kind: string, value: string, reach: Reach = REACH.sure): void {
    if (reach === REACH.local) return;
    if (DISTINCTIVE_WHEN_SENT.test(value))
      this.take({ text: detached(value), kind, matching: "exact", mode: "pseudonymize", reach });
    if (!isFoundAnywhere(kind, value)) this.add(kind, value, reach, "pseudonymize");
  }

  /** Runs work in which some more values are known, which are too short to be sought in other texts. */
  including<T>(values: KnownValue[], work: () => T): T {
    if (values.length === 0) return work();
    const index = new WordIndex();
    for (const value of values) index.add(value);
    const { indexes } = this;
    const extended = [...indexes, index];
    this.indexes = extended;
    this.hasShortValues = true;
    try {
      return work();
    } finally {
      this.hasShortValues = false;
      // The work may have ended a scope, which makes a list of its own.
      if (this.indexes === extended) this.indexes = indexes;
    }
  }

  /** Drops the values and the parts that have these texts. A part stays if a recent value that stays has it too. */
  forget(isErased: (text: string) => boolean): void {
    for (const index of this.indexes) index.removeWhere(({ text }) => isErased(text));
    const kept = [...this.recent.added].filter(([value]) => !isErased(value));
    this.recent.added.clear();
    this.recent.characters = 0;
    for (const [value, { kind, reach, mode }] of kept) this.add(kind, value, reach, mode);
  }

  /** Marks the end of a scope. Only here are old values dropped. */
  endScope(): void {
    const { added, characters } = this.recent;
    if (this.isHeld || (added.size < MAX_RECENT_VALUES && characters < MAX_RECENT_CHARACTERS)) return;
    this.take("restart");
  }

  clear(): void {
    if (this.recent.added.size > 0) this.take("clear");
  }

  /** The steps that make a new instance equal to this one, as in another thread. */
  contents(): Step[] {
    const { index, added } = this.recent;
    const [older] = this.indexes;
    const first: Step[] = older === index ? [] : [...older.values(), "restart"];
    return first.concat(index.values(), [...added]);
  }

  /** Gives the function that lists the steps from now on. */
  watch(): () => Step[] {
    const changes: Step[] = [];
    this.changes = changes;
    return () => changes;
  }

  take(step: Step): void {
    const { recent } = this;
    this.changes?.push(step);
    if (typeof step === "string") this.restart(step === "restart" ? [recent.index] : []);
    else if (Array.isArray(step)) {
      if (!recent.added.has(step[0])) recent.characters += step[0].length;
      recent.added.set(step[0], step[1]);
    } else recent.index.add(step);
  }

  private restart(older: WordIndex[]): void {
    this.recent = new Generation();
    this.indexes = [...older, this.recent.index];
  }
}
