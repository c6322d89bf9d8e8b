import type { JsonObject } from "./value.ts";

/** Unseen by `keysOf` and by every writer that doesn't ask for it. `clone` keeps it. */
const ORIGIN: unique symbol = Symbol("origin");

type WithOrigin = JsonObject & { [ORIGIN]?: object };

/** What a reader made this record from, for a writer that spells untouched values as they were typed. */
export function originOf(record: WithOrigin): object | undefined {
  return record[ORIGIN];
}

/** A stage that copies a record passes its origin on: `setOrigin(copy, originOf(record))`. */
export function setOrigin(record: WithOrigin, origin: object | undefined): void {
  if (origin) record[ORIGIN] = origin;
}
