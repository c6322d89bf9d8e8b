/** Its multiples fall evenly at any count, and never in step with a period in the data. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/**
 * Every index below `length`, some more than once, in the order in which a sample grows: the first, the last, and then
 * runs of neighbours. Every third run continues the head, where a sorted list has its best items; the rest are spread.
 */
export function* spread(length: number, run: number): Generator<number, void> {
  if (length === 0) return;
  yield 0;
  yield length - 1;
  const runs = Math.ceil(length / run);
  const scattered = (turn: number): number => Math.floor(((turn * GOLDEN_RATIO) % 1) * runs);
  for (let head = 0; head < runs; head++) {
    for (const chosen of [head, scattered(2 * head + 1), scattered(2 * head + 2)]) {
      const end = Math.min(length, (chosen + 1) * run);
      for (let index = chosen * run; index < end; index++) yield index;
    }
  }
}
