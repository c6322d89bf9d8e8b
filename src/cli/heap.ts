/** Tunes V8 for the whole process, which the command may do and the library may not. */

import { builtin } from "../node/builtin.ts";
import { periodicCollector } from "../node/garbage.ts";

/** V8 would let the space of young objects grow to 64 MB, for little gain in speed. */
const MAX_YOUNG_BYTES = 14 * 1024 * 1024;

/** Flags come and go with V8's versions, and it prints an error for one that it doesn't know. */
const KNOWN_NODE = "26.";

/**
 * V8 takes a limit only at its start, but it reads the factor of growth each time. Few flags can be changed this late:
 * those for compiling regular expressions, for one, crash the process.
 * @returns Whether there is no more to do.
 */
function limitYoungSpace(): boolean {
  if (!process.versions.node.startsWith(KNOWN_NODE)) return true;
  const young = builtin("v8")
    .getHeapSpaceStatistics()
    .find(({ space_name }) => space_name === "new_space");
  if (!young || young.space_size < MAX_YOUNG_BYTES) return false;
  // The factor holds for worker threads too, so a later one has to start at its full size.
  builtin("v8").setFlagsFromString("--semi-space-growth-factor=1 --min-semi-space-size=8");
  return true;
}

/** Gives a function to call often, which keeps the process's memory low and flat in a long run. */
export function memoryKeeper(): () => void {
  const collect = periodicCollector();
  let isLimited = false;
  return () => {
    if (!isLimited) isLimited = limitYoungSpace();
    collect();
  };
}
