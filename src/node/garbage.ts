import { givesText, type InputFormat } from "../formats/table.ts";
import { builtin } from "./builtin.ts";

/**
 * The size of each half of a thread's space of young objects. V8 would let it grow to 32 MB, for little gain in speed.
 * The long strings of a text lie elsewhere.
 */
export const youngHalfMb = (from?: InputFormat): number => (givesText(from) ? 4 : 8);

/** A smaller process is left alone. */
const MIN_PROCESS_BYTES = 190 * 1024 * 1024;
/** A collection runs once the old objects have grown by half since the last one, and by at least this much. */
const MIN_GARBAGE_BYTES = 8 * 1024 * 1024;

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
  let live = 0;
  return () => {
    if (process.memoryUsage.rss() < MIN_PROCESS_BYTES) return;
    if (oldBytes() < live + Math.max(live / 2, MIN_GARBAGE_BYTES)) return;
    collectGarbage();
    live = oldBytes();
  };
}
