/** What a vault keeps of its erased entries, which is no value and no user's id. */
import { hmacSha256, toHex } from "#crypto";
import { isKeyed, partsOf } from "./pseudonym-syntax.ts";

const DIGEST_KEY = new TextEncoder().encode("tamis user 1");
const DIGEST_BYTES = 16;

/** What is left of one user's erased entries. */
export interface Erasures {
  /**
   * When some were last erased, in milliseconds since 1970. By a later time, a process tells erased entries from lost
   * ones. A count would not do, since it starts again where a backup is put back.
   */
  time: number;
  /** The highest erased number of each label. No number up to it is issued again. */
  highest: Record<string, number>;
}

/** By the digest of the user's id. */
export type ErasuresByUser = Map<string, Erasures>;

export const NO_ERASURES: Erasures = { time: 0, highest: {} };

/** An id may be personal, and so has to go with its user's last entry. */
export function digestOfUser(user: string | undefined): string {
  return user === undefined ? "" : toHex(hmacSha256(DIGEST_KEY, JSON.stringify(user)).subarray(0, DIGEST_BYTES));
}

export function joinErasures(first: Erasures, second: Erasures): Erasures {
  const highest = { ...first.highest };
  for (const [label, number] of Object.entries(second.highest)) highest[label] = Math.max(highest[label] ?? 0, number);
  return { time: Math.max(first.time, second.time), highest };
}

/** The record after one more erasure, of these pseudonyms. */
export function afterErasing(earlier: Erasures, pseudonyms: readonly string[]): Erasures {
  const highest = { ...earlier.highest };
  for (const pseudonym of pseudonyms) {
    const { label, digits } = partsOf(pseudonym);
    if (!isKeyed(pseudonym)) highest[label] = Math.max(highest[label] ?? 0, Number(digits));
  }
  return { time: Math.max(Date.now(), earlier.time + 1), highest };
}

/** Whether a pseudonym's number may have been erased. */
export function isWithinErased({ highest }: Erasures, pseudonym: string): boolean {
  const { label, digits } = partsOf(pseudonym);
  return !isKeyed(pseudonym) && Number(digits) <= (highest[label] ?? 0);
}
