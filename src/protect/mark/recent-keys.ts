import { codeAt } from "../../value/code-at.ts";
import type { Key, KeyReader } from "../find/keys.ts";

const SLOTS = 256;

export interface RecentKey {
  name: string;
  key: Key;
  /** The count of `WordIndex.additions` at which no known value was in it. */
  clearAt: number;
}

/** Records repeat their keys, which V8 compares by address. That is quicker than a look-up in a `Map`. */
export class RecentKeys {
  private readonly slots: (RecentKey | undefined)[] = Array(SLOTS).fill(undefined);

  constructor(private readonly keys: KeyReader) {}

  get(name: string): RecentKey {
    const { length } = name;
    const slot = length && (codeAt(name, 0) * 31 + codeAt(name, length - 1) * 7 + length) % SLOTS;
    const recent = this.slots[slot];
    if (recent !== undefined && recent.name === name) return recent;
    this.slots[slot] = { name, key: this.keys.read(name), clearAt: -1 };
    return this.slots[slot];
  }
}
