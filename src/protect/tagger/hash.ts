import { codeAt } from "../../value/code-at.ts";

const FNV_PRIME = 0x01000193;
/** Keeps a hash among the small integers that V8 doesn't allocate. */
export const HASH_MASK = 0x3fffffff;

/** The hash of a sequence with one more number at its end. */
export function extendHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, FNV_PRIME);
  return mixed ^ (mixed >>> 15);
}

export function hashOfText(text: string, seed = 0, start = 0, end = text.length): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = extendHash(hash, codeAt(text, at));
  return hash;
}
