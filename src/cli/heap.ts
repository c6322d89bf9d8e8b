/** Tunes V8 for the whole process, which the command may do and the library may not. */

import { builtin } from "../node/builtin.ts";
import { TamisError } from "../value/errors.ts";
import { memoryWatch } from "../value/limits.ts";

const MB = 1024 * 1024;
const LEAST_INTERVAL_MS = 1000;
/** Collecting takes at most this share of the time. */
const SHARE = 0.02;

let collect: (() => void) | undefined;

/** V8 hands out its collector only to a context that is made while this flag is on. */
function collector(): () => void {
  if (globalThis.gc) return globalThis.gc;
  builtin("v8").setFlagsFromString("--expose-gc");
  const gc = builtin("vm").runInNewContext("globalThis.gc");
  builtin("v8").setFlagsFromString("--no-expose-gc");
  return gc ?? (() => {});
}

function collectGarbage(): void {
  collect ??= collector();
  collect();
}

/** The limit for lasting objects. The figure that V8 gives includes the room for new ones. */
const heapLimit = (): number => builtin("v8").getHeapStatistics().heap_size_limit - 48 * MB;

function isFullerThan(share: number): boolean {
  return builtin("v8").getHeapStatistics().used_heap_size > heapLimit() * share;
}

/** Stops work in memory with a clear error, while there is still room to do so. */
function checkRoom(): void {
  if (!isFullerThan(0.75)) return;
  collectGarbage();
  if (!isFullerThan(0.65)) return;
  const limit = Math.round(heapLimit() / MB);
  const advice = "Give it more with NODE_OPTIONS=--max-old-space-size=8192, or use only options that stream.";
  throw new TamisError("limit", `This work needs more than Node's memory limit of ${limit} MB. ${advice}`);
}

export function watchHeap(): void {
  memoryWatch.check = checkRoom;
}

/**
 * Gives a function to call often, which keeps memory flat in a long run. Left alone, V8 puts off a full collection
 * for hundreds of megabytes, and only a full one frees the short strings that `JSON.parse` interns.
 */
export function periodicCollector(): () => void {
  let due = Date.now() + LEAST_INTERVAL_MS;
  watchHeap();
  return () => {
    checkRoom();
    const start = Date.now();
    if (start < due) return;
    collectGarbage();
    due = Date.now() + Math.max(LEAST_INTERVAL_MS, (Date.now() - start) / SHARE);
  };
}
