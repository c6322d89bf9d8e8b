/**
 * Several threads can share a run. Each reads all of the input through the same stages, but a costly step is done for
 * each part of the input by only one of them. A worker thread hands in its results under keys that say where they
 * belong. The main thread alone writes, numbers and reports, and does itself whatever it finds no result for. So the
 * threads change how long a run takes, and nothing else.
 */
export class SharedWork {
  /** Those of the part of the input at hand. A worker adds to them, and the main thread looks them up. */
  results = new Map<string, unknown>();
  /** In a worker: whether the part at hand is its own, or is to be passed over. */
  isOwnTurn = false;
  /** Only the main thread may give a warning, so a worker hands in nothing that caused one. */
  warnings = 0;
  /** In the main thread: how many results it has used. */
  used = 0;
  /** In a worker: what the main thread's first pass found, where the input is read twice. */
  firstPass?: unknown;
  /**
   * In the main thread: shows the workers the pieces of a second pass, and gives them back a little later. A promise
   * among them is to be awaited.
   */
  secondPass?: (firstPass: unknown, pieces: Iterable<string>) => Iterable<string | Promise<void>>;

  constructor(readonly isWorker: boolean) {}

  /** In the main thread: a worker's result, if there is one. */
  take<Result>(key: string): Result | undefined {
    const result = this.results.get(key);
    if (result !== undefined) this.used++;
    return result as Result | undefined;
  }
}

/** Lets a stage's effect for a batch of an open array be made in one thread, and added in another. */
export interface BatchSharer<Effect = unknown> {
  /** All of the stage's state on which the effect depends. A batch that changes it can't be shared. */
  state: string;
  /** Is called before the batch. The function that it gives is called after it. */
  capture(): () => Effect;
  add(effect: Effect): void;
}

/** The sharer of a stage on which a batch has no effect but to raise a count. */
export function countSharer(state: string, get: () => number, set: (count: number) => void): BatchSharer<number> {
  return {
    state,
    capture() {
      const before = get();
      return () => get() - before;
    },
    add: (count) => set(get() + count),
  };
}
