import { builtin } from "./builtin.ts";

/** A collection runs once the heap has doubled since the last one, and has grown by this much. */
const MIN_GARBAGE_BYTES = 32 * 1024 * 1024;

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

function heldBytes(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/**
 * Gives a function to call often, which keeps memory flat in a long run. Left alone, V8 puts off a full collection
 * for hundreds of megabytes, and only a full one frees the short strings that `JSON.parse` interns.
 */
export function periodicCollector(): () => void {
  let live = heldBytes();
  return () => {
    if (heldBytes() < live + Math.max(live, MIN_GARBAGE_BYTES)) return;
    collectGarbage();
    live = heldBytes();
  };
}
