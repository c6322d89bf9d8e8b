/** Tunes V8 for the whole process, which the command may do and the library may not. */

import type { InputFormat } from "../formats/table.ts";
import { builtin } from "../node/builtin.ts";
import { periodicCollector, youngHalfMb } from "../node/garbage.ts";

/** Flags come and go with V8's versions, and it prints an error for one that it doesn't know. */
const KNOWN_NODE = "26.";
const MB = 1024 * 1024;
/** Together they take about 16 MB, which is more than V8 has to see survive before the space has grown enough. */
const FILLERS = { count: 200, items: 10_000 };

const knowsFlags = process.versions.node.startsWith(KNOWN_NODE);
let isLimited = !knowsFlags;

/**
 * Stops the growth of the space of young objects, if its halves have reached this size. V8 takes a limit only at its
 * start, but it reads the factor of growth each time. Few flags can be changed this late: those for compiling regular
 * expressions, for one, crash the process.
 */
function limitYoungSpace(halfMb: number): void {
  if (isLimited) return;
  const young = builtin("v8")
    .getHeapSpaceStatistics()
    .find(({ space_name }) => space_name === "new_space");
  if (!young || young.space_size < 1.75 * halfMb * MB) return;
  // The factor holds for worker threads too, so a later one has to start at its full size.
  builtin("v8").setFlagsFromString(`--semi-space-growth-factor=1 --min-semi-space-size=${halfMb}`);
  isLimited = true;
}

/**
 * Brings the space of young objects to its limit before a long run. A first step that loads word lists or a tokenizer
 * has V8 grow it far past the limit, with no pause in which to stop that.
 */
export function settleYoungSpace(from: InputFormat | undefined): void {
  const survivors: number[][] = [];
  while (!isLimited && survivors.push(Array(FILLERS.items).fill(0)) < FILLERS.count) limitYoungSpace(youngHalfMb(from));
}

/**
 * Protection holds each record for a block, and so past a young collection. V8 would then make such objects old from
 * the start, where they keep all that they point to until a full one.
 */
export function keepNewObjectsYoung(): void {
  if (knowsFlags) builtin("v8").setFlagsFromString("--no-allocation-site-pretenuring");
}

/** Gives a function to call often, which keeps the process's memory low and flat in a long run. */
export function memoryKeeper(): () => void {
  const collect = periodicCollector();
  return () => {
    limitYoungSpace(youngHalfMb());
    collect();
  };
}
