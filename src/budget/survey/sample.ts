/** The ordinary rows of a list that are shown: its head, and runs of neighbours from all over it. */

export const MAX_RUN_ROWS = 8;

/** Its multiples fall evenly at any count, and never in step with a period in the data. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** From 0 to 1. Runs with a lower one are shown sooner. */
const turnOf = (run: number): number => (run * GOLDEN_RATIO) % 1;

/** About `capacity` rows are in the sample. One that is out of it stays out as the list grows. */
export function isSampled(index: number, length: number, capacity: number): boolean {
  return index < capacity / 4 || turnOf(Math.floor(index / MAX_RUN_ROWS)) * length < capacity;
}

/** The first row of each run, in the order in which they are shown. */
export function runStarts(length: number, capacity: number): number[] {
  const runs: number[] = [];
  for (let run = 1; run * MAX_RUN_ROWS < length; run++) if (turnOf(run) * length < capacity) runs.push(run);
  return runs.sort((a, b) => turnOf(a) - turnOf(b)).map((run) => run * MAX_RUN_ROWS);
}

/**
 * The sample in the order in which it grows, some rows more than once. Every third run continues the head, where a
 * sorted list has its best items.
 */
export function* sampleOrder(length: number, capacity: number, starts: number[], runRows: number): Generator<number> {
  function* run(start: number, rows: number): Generator<number> {
    for (let index = start; index < Math.min(length, start + rows); index++) {
      if (isSampled(index, length, capacity)) yield index;
    }
  }
  let head = 0;
  for (const [turn, start] of starts.entries()) {
    if (turn % 2 === 0) {
      yield* run(head, runRows);
      head += runRows;
    }
    yield* run(start, runRows);
  }
  for (const start of [0, ...starts]) yield* run(start, MAX_RUN_ROWS);
}
