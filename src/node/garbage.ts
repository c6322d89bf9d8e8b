import { builtin } from "./builtin.ts";

const MIN_INTERVAL_MS = 1000;
/** Collecting takes at most this share of the time. */
const MAX_TIME_SHARE = 0.02;
/** Before its time, a collection also runs once the old objects have doubled, and have grown by this much. */
const MIN_GARBAGE_BYTES = 24 * 1024 * 1024;

let collect: (() => void) | undefined;

/** V8 hands out its collector only to a context that is made while this flag is on. */
function collector(): () => void {
  if (globalThis.gc) return globalThis.gc;
  builtin("v8").setFlagsFromString("--expose-gc");
  const gc = builtin("vm").runInNewContext("globalThis.gc");
  builtin("v8").setFlagsFromString("--no-expose-gc");
  return gc ?? (() => {});
}

/** Stops its thread for a moment, which the command and a worker may do, and the library may not. */
export function collectGarbage(): void {
  collect ??= collector();
  collect();
}

function oldBytes(): number {
  const spaces = builtin("v8").getHeapSpaceStatistics();
  return spaces.reduce((sum, space) => sum + (space.space_name.startsWith("new_") ? 0 : space.space_used_size), 0);
}

/**
 * Gives a function to call often, which keeps memory flat in a long run. Left alone, V8 puts off a full collection
 * for hundreds of megabytes, and only a full one frees the short strings that `JSON.parse` interns.
 */
export function periodicCollector(): () => void {
  let due = Date.now() + MIN_INTERVAL_MS;
  let live = Number.POSITIVE_INFINITY;
  return () => {
    const start = Date.now();
    if (start < due && oldBytes() < live + Math.max(live, MIN_GARBAGE_BYTES)) return;
    collectGarbage();
    live = oldBytes();
    due = Date.now() + Math.max(MIN_INTERVAL_MS, (Date.now() - start) / MAX_TIME_SHARE);
  };
}
