import type { Run } from "../pipeline/run.ts";
import { type Keeping, storeOf, transact } from "../pipeline/transaction.ts";
import { HeapWatch } from "../value/heap.ts";

export interface FeedOptions {
  /** Given if the run is to save its vault. */
  saves: Keeping | undefined;
  /**
   * Called whenever the vault holds every pseudonym that has been written so far.
   * @param isBusy Waits a moment, and tells whether the input has gone on or ended.
   */
  onSaved(isBusy: () => Promise<boolean>): Promise<void>;
  /** Whether what was written before this error is still to be released. */
  keepsOutput(error: unknown): boolean;
  /** Called a few times a second. */
  onPause(): void;
  /** Whether more runs follow, after which the caller completes the vault's file. */
  hasMoreRuns?: boolean;
}

const PAUSE_EVERY_MS = 50;
const ROUND_MS = 100;
const MOMENT_MS = 250;
/** The caller's own `update` may write the whole vault each time, so a round works this many times as long as that. */
const WORK_PER_UPDATE = 10;
/** Such input ends in one round, so a failure leaves the vault as it was. Larger input is written without the lock. */
const SMALL_INPUT_BYTES = 1024 * 1024;
/** About how many times its own size a packed file holds. */
const FILE_GROWTH = 10;

/** Gives a function to await between steps of work, which now and then lets timers and signals have their turn. */
export function pacer(onPause: () => void): () => Promise<void> | undefined {
  let last = Date.now();
  return () => {
    if (Date.now() - last < PAUSE_EVERY_MS) return undefined;
    last = Date.now();
    onPause();
    return new Promise((resolve) => setImmediate(resolve));
  };
}

function settlesBy(promise: Promise<unknown>, deadline: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, deadline - Date.now(), false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}

/** Nothing passes the stages yet, so all of this happens without the vault's lock. Gives the file's size. */
async function loadWholeFile(
  chunks: AsyncIterator<Uint8Array | string>,
  run: Run,
  pace: () => Promise<void> | undefined,
): Promise<number> {
  let size = 0;
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    size += next.value.length;
    run.push(next.value);
    await pace();
  }
  await run.load();
  return size;
}

/**
 * Feeds a run to its end. With a vault file it works in rounds, each under the vault's lock: long enough that saving
 * stays a small part of the time, and short enough that other processes get their turn. It leaves the file complete.
 * A round also ends where the run has to wait for its recognizers.
 */
export async function feedRun(
  chunks: AsyncIterator<Uint8Array | string>,
  run: Run,
  options: FeedOptions,
): Promise<void> {
  const { saves, onSaved } = options;
  const pace = pacer(options.onPause);
  const heap = new HeapWatch();
  let size = run.takesWholeFile ? FILE_GROWTH * (await loadWholeFile(chunks, run, pace)) : 0;
  let upcoming = chunks.next();
  /** A table's rows all go through the stages here, once its input has been read. */
  let ending: Iterator<Promise<void> | void> | undefined;
  /** What the last of those steps waits for. */
  let awaited: Promise<void> | void;
  let state: "feeding" | "fed" | "finished" = "feeding";
  let failure: unknown;
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!options.keepsOutput(error)) throw error;
      [failure, state] = [error, "finished"];
    }
  };
  const take = (chunk: Uint8Array | string): void => {
    // Little is kept of streamed input, but a vault grows with it.
    heap.add(chunk.length);
    size += chunk.length;
    run.push(chunk);
  };
  const takeEnd = (): void => {
    ending ??= run.end();
    do {
      const { done, value } = ending.next();
      if (done) state = "fed";
      awaited = value;
    } while (state === "feeding" && size <= SMALL_INPUT_BYTES && !awaited);
    if (size <= SMALL_INPUT_BYTES) finish();
  };
  const finish = (): void => {
    if (state !== "fed" || run.isWaiting) return;
    state = "finished";
    attempt(() => run.finish());
  };
  const resume = (): void => {
    attempt(() => run.resume());
    if (size <= SMALL_INPUT_BYTES) finish();
  };
  const step = async (): Promise<void> => {
    if (run.isWaiting) return resume();
    const { done, value } = await upcoming;
    attempt(done ? takeEnd : () => take(value));
    if (awaited) await awaited;
    await pace();
    if (!done && state === "feeding") upcoming = chunks.next();
    // The failure is thrown where the chunk is awaited.
    upcoming.catch(() => {});
  };
  const store = saves && storeOf(saves);
  let roundMs = ROUND_MS;
  let workedUntil = 0;
  const round = async (): Promise<void> => {
    const deadline = Date.now() + roundMs;
    do await step();
    while (state === "feeding" && !run.isWaiting && Date.now() < deadline && (await settlesBy(upcoming, deadline)));
    workedUntil = Date.now();
  };
  try {
    while (state === "feeding" || run.isWaiting) {
      if (!run.isWaiting) await upcoming;
      await transact(saves ?? {}, { once: saves ? round : step }, run.answers);
      if (saves && !store) roundMs = Math.max(ROUND_MS, WORK_PER_UPDATE * (Date.now() - workedUntil));
      if (state !== "feeding" && !run.isWaiting && !options.hasMoreRuns) await store?.complete();
      finish();
      await onSaved(() => settlesBy(upcoming, Date.now() + MOMENT_MS));
    }
  } catch (error) {
    // The first failure is the one to tell.
    await store?.complete().catch(() => {});
    throw error;
  }
  if (failure) throw failure;
}
