import { IN_MEMORY, type Sizes } from "../formats/reader.ts";
import { checkOptions, type PrepareOptions } from "../pipeline/options.ts";
import { type Host, Run } from "../pipeline/run.ts";
import { TamisError } from "../value/errors.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import type { Source } from "./source.ts";
import type { SharedRun } from "./workers/shared-run.ts";
import type { TurnSizes } from "./workers/turn-queue.ts";

/** The sizes of a run's batches. A test makes those of its scopes and its threads' turns tiny too. */
export interface RunSizes extends Sizes {
  scope?: number;
  turns?: TurnSizes;
}

export interface StartedRun {
  run: Run;
  /** For `feedRun`. */
  chunks: AsyncGenerator<Uint8Array | string>;
  /** Lets go of the input and of the threads. */
  stop(): void;
}

const MAX_JOBS = 64;
/** Protection searches smaller input in one piece, and a smaller conversion is done as a worker gets going. */
const TURN_SIZES: TurnSizes = { start: LIMITS.scope, turn: 256 * 1024, lag: 48 };

export function checkJobs(jobs = 1): void {
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MAX_JOBS) return;
  throw new TamisError("option", `The number of jobs must be a whole number from 1 to ${MAX_JOBS}.`);
}

async function* chunksOf(source: Source, sizes: Sizes): AsyncGenerator<Uint8Array | string> {
  let size = 0;
  for await (const chunk of source.chunks()) {
    size += chunk.length;
    if (sizes === IN_MEMORY && size > LIMITS.memory) throw tooLarge("A repeated key or a second value");
    yield chunk;
  }
}

/** Live input can't be read ahead, and small input loads none of the threads' code. */
async function threadsFor(
  source: Source,
  options: PrepareOptions,
  host: Host & { sizes: RunSizes },
  jobs: number,
): Promise<SharedRun | undefined> {
  const { turns = TURN_SIZES } = host.sizes;
  if (jobs === 1 || host.live || host.sizes === IN_MEMORY || host.job?.isClean) return undefined;
  if (!source.mayHold(turns.start)) return undefined;
  checkOptions(options);
  return (await import("./workers/shared-run.ts")).SharedRun.for(options, host, jobs, turns);
}

/** Starts the run of a file or a stream, with up to `jobs` threads. */
export async function startRun(
  source: Source,
  options: PrepareOptions,
  given: Host & { sizes: RunSizes },
  jobs = 1,
): Promise<StartedRun> {
  const host = { ...given, maxScopeCharacters: given.sizes.scope };
  const threads = await threadsFor(source, options, host, jobs);
  const run = await Run.start(options, { ...host, shared: threads?.shared });
  const own = chunksOf(source, host.sizes);
  const chunks = threads?.chunks(own) ?? own;
  return {
    run,
    chunks,
    stop() {
      chunks.return(undefined).catch(() => {});
      threads?.stop();
    },
  };
}
