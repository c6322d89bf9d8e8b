import { existsSync } from "node:fs";
import { join } from "node:path";

/** One measured figure, and its target where it has one. */
export interface Figure {
  name: string;
  value: number;
  atMost?: number;
  atLeast?: number;
  /** The raw measurements behind a ratio, or whatever else a reader needs. */
  detail?: string;
}

/** The folder of sample data beside the checkout, or `undefined` with a notice. */
export function sharedFolder(benchmark: string): string | undefined {
  const folder = join(import.meta.dirname, "../../shared/");
  if (existsSync(folder)) return folder;
  console.error(`SKIPPED: ${benchmark} needs ../shared, which is absent.`);
  return undefined;
}

/** An entry of the built library. Time that and not the source, to each closure of which tsx adds a call. */
export function built<Entry>(name: string): Promise<Entry> {
  return import(new URL(`../dist/${name}.js`, import.meta.url).href);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * The median milliseconds of each task. The tasks take turns, so that a busy moment falls on all alike.
 * @param reset Runs before each, and isn't timed.
 */
export async function race(tasks: (() => unknown)[], rounds = 5, reset?: () => void): Promise<number[]> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      reset?.();
      globalThis.gc?.();
      const start = performance.now();
      await task();
      times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

export function ratio(name: string, ours: number, theirs: number, atMost?: number): Figure {
  return { name, value: ours / theirs, atMost, detail: `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms` };
}
