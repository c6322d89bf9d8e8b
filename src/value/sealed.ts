import { Leaf } from "./number.ts";
import type { Value } from "./value.ts";

export type ProtectMode = "mask" | "pseudonymize" | "encrypt";

export const MASK = "***";

/** What a kind of sensitive value may be called, by a rule or by the protector's options. */
export const KIND_NAME = /^[a-z][a-z0-9_-]{0,39}$/;

/**
 * A value that a rule wants protected. It travels through later rules as an opaque leaf, and the protection stage
 * replaces it. So there is one pass that hides values, in document order: nothing is protected twice, and pseudonyms
 * get the same numbers streamed as in memory. No writer ever sees one.
 */
export class Sealed extends Leaf {
  readonly #value: Value;
  readonly mode: ProtectMode;
  /** The kind that names its pseudonym, where the rule gives one. */
  readonly kind: string | undefined;

  constructor(value: Value, mode: ProtectMode, kind: string | undefined) {
    super();
    this.#value = value;
    this.mode = mode;
    this.kind = kind;
  }

  get value(): Value {
    return this.#value;
  }

  toJSON(): never {
    throw new Error("A sealed value reached a writer.");
  }
}

/** `Value` leaves `Sealed` out, since only rules and protection meet one. */
export function seal(value: Value, mode: ProtectMode, kind?: string): Value {
  return new Sealed(value, mode, kind) as unknown as Value;
}
