import { createRequire, getCompileCacheDir } from "node:module";
import { dirname } from "node:path";
import { type ResourceLimits, Worker } from "node:worker_threads";
import { TamisError } from "../../value/errors.ts";
import { errorOf, type Reply, type Start } from "./messages.ts";
import type { AnswerOf, RequestOf, ServiceName, SetupOf } from "./services.ts";

/** There is none where a bundler has taken tamis out of its package. */
export function threadFile(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve("#thread");
  } catch {
    return undefined;
  }
}

/** Node adds a folder for its own version to the one that it was given. */
function compileCacheFolder(): string | undefined {
  const folder = getCompileCacheDir();
  return folder && dirname(folder);
}

/** The message names no more than a code, since what a thread throws may quote data. */
function stoppedError(cause: unknown): TamisError {
  if ((cause as NodeJS.ErrnoException | undefined)?.code === "ERR_WORKER_OUT_OF_MEMORY") {
    return new TamisError("limit", "A worker thread ran out of memory.", { cause });
  }
  return new TamisError("unavailable", "A worker thread stopped before it had finished its work.", { cause });
}

/** One worker thread, which answers in the order in which it is asked. An idle one doesn't keep the process alive. */
export class Thread<Name extends ServiceName> {
  /** Set once it has stopped. Every request then fails with it. */
  failure: TamisError | undefined;
  private readonly worker: Worker;
  private readonly waiting: PromiseWithResolvers<AnswerOf<Name>>[] = [];

  constructor(service: Name, setup: SetupOf<Name>, resourceLimits?: ResourceLimits) {
    const workerData: Start = { service, setup, compileCache: compileCacheFolder() };
    this.worker = new Worker(threadFile() as string, { workerData, resourceLimits });
    this.worker.on("message", (reply: Reply) => this.settle(reply));
    this.worker.on("error", (error) => this.fail(error));
    this.worker.on("exit", () => this.fail(undefined));
    this.worker.unref();
  }

  /** How many requests it hasn't answered. */
  get load(): number {
    return this.waiting.length;
  }

  /** @param moved Buffers of the request that go to the thread without a copy, and are empty here afterwards. */
  ask(request: RequestOf<Name>, moved?: ArrayBuffer[]): Promise<AnswerOf<Name>> {
    if (this.failure) return Promise.reject(this.failure);
    const answer = Promise.withResolvers<AnswerOf<Name>>();
    this.worker.postMessage(request, moved);
    this.waiting.push(answer);
    this.worker.ref();
    return answer.promise;
  }

  stop(): void {
    this.fail(undefined);
    void this.worker.terminate();
  }

  private settle(reply: Reply): void {
    const answer = this.waiting.shift();
    if (this.load === 0) this.worker.unref();
    if ("failure" in reply) answer?.reject(errorOf(reply.failure));
    else answer?.resolve(reply.answer as AnswerOf<Name>);
  }

  private fail(cause: unknown): void {
    this.failure ??= stoppedError(cause);
    for (const answer of this.waiting.splice(0)) answer.reject(this.failure);
  }
}
