import { type ExactNumber, Leaf } from "./number.ts";
import type { ProtectMode } from "./sealed.ts";

/** What the tagger says of a finding. */
export interface Judgement {
  /** How likely it is to be of its kind, from 0 to 1. */
  score: number;
  /** Whether a title or another cue stands before it. */
  isAnnounced: boolean;
}

/**
 * A span of a string that is to be hidden. Without a mode of its own, it has that of its kind. Without a score, its
 * key or its form has made it sure.
 */
export interface Finding extends Partial<Judgement> {
  kind: string;
  start: number;
  end: number;
  mode?: ProtectMode;
  /** In a key of JSON that a string holds: how many keys of that object have had a finding, this one included. */
  ordinal?: number;
}

/**
 * A string or a number in which something sensitive was found before the rules ran. It takes its findings along
 * wherever a rule puts it, and rules read it as the value that it is. No writer ever sees one.
 */
export class Marked extends Leaf {
  /** @param spans Sorted, and without overlaps. A number has one, for all its digits. */
  constructor(
    readonly value: string | number | ExactNumber,
    readonly spans: readonly Finding[],
  ) {
    super();
  }

  override toString(): string {
    return String(this.value);
  }

  toJSON(): never {
    throw new Error("A marked value reached a writer.");
  }
}

/** `Value` leaves `Marked` out, since only rules and protection meet one. */
export function mark<T>(value: T & Marked["value"], spans: readonly Finding[]): T {
  return new Marked(value, spans) as T;
}

export function unmarked<T>(value: T): T {
  return value instanceof Marked ? (value.value as T) : value;
}
