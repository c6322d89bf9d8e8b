import type { MemoryVault } from "../../protect/vault/vault.ts";
import type { Entry } from "../../protect/vault/vault-data.ts";
import type { Method, MethodCall, Replica } from "./replica.ts";

/** Starting a thread again takes about a second, and an idle one holds about 100 MB. */
const MAX_IDLE_MS = 10 * 60_000;

/** What is needed of a `Thread`. */
export interface Connection {
  readonly failure: Error | undefined;
  ask(call: MethodCall): Promise<unknown>;
  stop(): void;
}

/** A thread, and what it holds from its last task. */
export class ReplicaThread {
  /** The vault that it has a copy of, as far as this entry. */
  copied: { vault: MemoryVault; length: number; last: Entry | undefined } | undefined;
  isBusy = false;
  /** Whether it may hold a value that has been erased since. */
  isStale = false;
  idleTimer: NodeJS.Timeout | undefined;

  constructor(readonly connection: Connection) {}

  call<Name extends Method>(
    method: Name,
    ...args: Parameters<Replica[Name]>
  ): Promise<Awaited<ReturnType<Replica[Name]>>> {
    return this.connection.ask([method, ...args]) as Promise<Awaited<ReturnType<Replica[Name]>>>;
  }
}

/** Lends each thread to one task at a time, since a task takes many messages. Each starts when it is first needed. */
export class ReplicaThreads {
  private threads: ReplicaThread[] = [];
  private released = Promise.withResolvers<void>();

  constructor(
    private readonly start: () => Connection,
    private readonly size: number,
  ) {}

  /** @param vault A thread that has a copy of it is preferred. */
  async use<T>(vault: MemoryVault | undefined, work: (thread: ReplicaThread) => Promise<T>): Promise<T> {
    let thread = this.free(vault);
    for (; !thread; thread = this.free(vault)) await this.released.promise;
    thread.isBusy = true;
    clearTimeout(thread.idleTimer);
    try {
      return await work(thread);
    } finally {
      this.release(thread);
    }
  }

  /** Only the end of a thread is sure to free what its caches hold. One that is busy ends after its task. */
  forget(): void {
    for (const thread of this.threads) {
      thread.isStale = true;
      if (!thread.isBusy) thread.connection.stop();
    }
  }

  private free(vault: MemoryVault | undefined): ReplicaThread | undefined {
    this.threads = this.threads.filter(({ connection }) => !connection.failure);
    const idle = this.threads.filter(({ isBusy }) => !isBusy);
    if (idle.length > 0) return idle.find(({ copied }) => copied?.vault === vault) ?? idle[0];
    if (this.threads.length === this.size) return undefined;
    const thread = new ReplicaThread(this.start());
    this.threads.push(thread);
    return thread;
  }

  private release(thread: ReplicaThread): void {
    const stop = (): void => thread.connection.stop();
    thread.isBusy = false;
    if (thread.isStale) stop();
    else thread.idleTimer = setTimeout(stop, MAX_IDLE_MS).unref();
    this.released.resolve();
    this.released = Promise.withResolvers();
  }
}
