import { mapLeaves } from "./leaves.ts";
import { ExactNumber } from "./number.ts";
import { oneOf } from "./suggest.ts";
import type { Value } from "./value.ts";

export interface NumberOption {
  /** `"double"` gives plain numbers, rounded as `JSON.parse` rounds them. Default: `"exact"`. */
  numbers?: "exact" | "double";
}

export const wantsDoubles = ({ numbers = "exact" }: NumberOption = {}): boolean =>
  oneOf("numbers", numbers, ["exact", "double"]) === "double";

/** A value that was just read, with its numbers as the caller asked for them. */
export function withNumbers(value: Value, option?: NumberOption): Value {
  return wantsDoubles(option) ? mapLeaves(value, (leaf) => (leaf instanceof ExactNumber ? Number(leaf) : leaf)) : value;
}
