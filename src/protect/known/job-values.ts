import { detached } from "../../value/detached.ts";
import { KnownValues } from "./known-values.ts";
import type { Reach } from "./reach.ts";

export const MAX_JOB_VALUES = 200_000;
const MAX_JOB_CHARACTERS = 16_000_000;

/** The values that were found in any input of a job. None is ever dropped, so past a limit no more are taken. */
export class JobValues extends KnownValues {
  /** Whether a value was turned away. */
  hasOverflowed = false;
  private readonly taken = new Set<string>();
  private characters = 0;

  override add(kind: string, value: string, reach?: Reach): void {
    if (!this.taken.has(value)) {
      if (this.taken.size >= MAX_JOB_VALUES || this.characters >= MAX_JOB_CHARACTERS) {
        this.hasOverflowed = true;
        return;
      }
      this.taken.add(detached(value));
      this.characters += value.length;
    }
    super.add(kind, value, reach);
  }

  override endScope(): void {}

  override clear(): void {}
}
