import { MASK } from "../../value/sealed.ts";
import { unstreamable } from "../../value/sink.ts";
import { keySuffix } from "./hider.ts";

/**
 * Keeps the masked keys of one object distinct. It counts the keys that it has made and doesn't keep them, as one
 * object may have millions.
 */
export class MaskedKeys {
  /** Keys of the input that hold a mask, and the first masked key, which has no number. */
  private readonly taken = new Set<string>();
  private ordinal = 0;

  /** Takes note of the next keys of the object, before any of them is masked. */
  preview(keys: readonly string[]): void {
    for (const key of keys) {
      if (!key.includes(MASK)) continue;
      if (this.taken.has(key) || Number(/#([1-9]\d*)$/.exec(key)?.[1]) <= this.ordinal) throw lateKey();
      this.taken.add(key);
    }
  }

  /** Numbers a masked key if it isn't the first: `***`, `***#2`. */
  distinct(masked: string): string {
    let key: string;
    do key = masked + keySuffix(++this.ordinal);
    while (this.taken.has(key));
    if (this.ordinal === 1) this.taken.add(key);
    return key;
  }
}

export function lateKey(): Error {
  return unstreamable("In a large object, a key that looks like a protected one comes after protected keys.");
}
