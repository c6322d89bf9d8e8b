import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Conversation } from "../../conversation/conversation.ts";
import type { Task, Workers } from "../../conversation/workers.ts";
import { MemoryVault } from "../../protect/vault/vault.ts";
import { Turns } from "../postgres/turns.ts";
import { errorOf } from "../workers/messages.ts";
import { Thread, threadFile } from "../workers/thread.ts";
import { Attempt } from "./attempt.ts";
import type { Outcome } from "./replica.ts";
import type { Setup } from "./setup.ts";
import { type Connection, type ReplicaThread, ReplicaThreads } from "./threads.ts";

export type ProxyService = "gateway" | "mcp";

export interface Sizes {
  /** Less is protected in a fraction of the time that a thread takes to start. */
  largeCharacters: number;
  /** How many entries or steps the main thread handles at a time. */
  pieceLength: number;
  threads: number;
}

/** One core is left to the main thread. With a single thread, a large request would wait for a far larger one. */
const SIZES: Sizes = {
  largeCharacters: 512 * 1024,
  pieceLength: 1000,
  threads: Math.min(Math.max(availableParallelism() - 1, 2), 4),
};

/** Stands for the vault of a conversation that has no protector. It stays empty. */
const NO_VAULT = new MemoryVault();

/** Runs the large work of the gateway or the MCP proxy in threads. */
export class ProxyWorkers implements Workers {
  private readonly threads: ReplicaThreads;
  /** Two tasks of one user would take the same numbers. */
  private readonly turns = new Turns<Conversation>();

  constructor(
    start: () => Connection,
    private readonly sizes = SIZES,
  ) {
    this.threads = new ReplicaThreads(start, sizes.threads);
  }

  /** Gives nothing where the threads' program can't be found. */
  static of(service: ProxyService, setup: Setup): ProxyWorkers | undefined {
    return threadFile() === undefined ? undefined : new ProxyWorkers(() => new Thread(service, setup));
  }

  isLarge(characters: number): boolean {
    return characters >= this.sizes.largeCharacters;
  }

  run<Output>(conversation: Conversation, task: Task): Promise<Output> {
    const vault = (conversation.options.protector?.vault ?? NO_VAULT) as MemoryVault;
    const attempt = (thread: ReplicaThread) => this.attempt(conversation, vault, task, thread);
    return this.turns.forUser(conversation, async () => {
      let outcome: Outcome | undefined;
      while (!outcome) outcome = await this.threads.use(vault, attempt);
      const { output, failure, warnings } = outcome;
      for (const message of warnings) conversation.options.warn(message);
      if (failure) throw Object.assign(errorOf(failure), { name: failure.name });
      return output as Output;
    });
  }

  count(texts: string[]): Promise<number[]> {
    return this.threads.use(undefined, (thread) => thread.call("count", texts));
  }

  async pauseFor(characters: number): Promise<void> {
    if (this.isLarge(characters)) await nextTurn();
  }

  forget(): void {
    this.threads.forget();
  }

  /** A thread can't be interrupted, so it is stopped where nobody waits for its work any more. */
  private async attempt(
    conversation: Conversation,
    vault: MemoryVault,
    task: Task,
    thread: ReplicaThread,
  ): Promise<Outcome | undefined> {
    const { signal } = task;
    const stop = (): void => thread.connection.stop();
    signal?.throwIfAborted();
    signal?.addEventListener("abort", stop);
    try {
      return await new Attempt(conversation, vault, task, thread, this.sizes.pieceLength).run();
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }
}
