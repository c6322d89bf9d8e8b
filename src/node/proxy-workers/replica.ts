/** The thread's side: a copy of one user's state, on which a task runs. The main thread calls its methods in order. */
import type { CopiedTask, TaskCopier, WorkState } from "../../conversation/workers.ts";
import { engineOf } from "../../protect/engine.ts";
import type { Protector } from "../../protect/protector.ts";
import type { Erasures } from "../../protect/vault/erasures.ts";
import { MemoryVault } from "../../protect/vault/vault.ts";
import type { Entry } from "../../protect/vault/vault-data.ts";
import { type Failure, failureOf } from "../workers/messages.ts";
import type { Service } from "../workers/services.ts";
import { type LoadedSetup, loadSetup, type Setup } from "./setup.ts";

export interface Beginning {
  input: unknown;
  /** Whether the vault of the last task is the start of this one's. */
  keepsVault: boolean;
  erasures: Erasures;
  hasLastingPseudonyms: boolean;
}

export interface Outcome {
  output?: unknown;
  failure?: Failure & { name: string };
  warnings: string[];
  /** How many entries the work has added to the vault. */
  entries: number;
  /** How many steps each returned part of the state has. */
  steps: number[];
}

interface Running {
  task: CopiedTask;
  state: WorkState;
  warnings: string[];
  entries: Entry[];
  steps: unknown[][];
}

export class Replica {
  private protector: Protector | undefined;
  private vault = new MemoryVault();
  private current: Running | undefined;

  constructor(
    private readonly setup: LoadedSetup,
    private readonly copyTask: TaskCopier<never>,
  ) {}

  private get running(): Running {
    return this.current as Running;
  }

  count(texts: string[]): number[] {
    return texts.map((text) => this.setup.options.count(text));
  }

  begin({ input, keepsVault, erasures, hasLastingPseudonyms }: Beginning): void {
    if (!keepsVault) this.protector = this.setup.newProtector();
    const { protector } = this;
    if (protector) this.vault = engineOf(protector).pseudonyms.vault;
    this.vault.mergeErasures(new Map([[this.vault.digest, erasures]]));
    const warnings: string[] = [];
    const warn = (message: string): void => void warnings.push(message);
    const task = this.copyTask({ ...this.setup.options, protector, hasLastingPseudonyms, warn }, input as never);
    // The main thread has warned of the options already.
    warnings.length = 0;
    this.current = { task, state: task.conversation.stateWith(task.state), warnings, entries: [], steps: [] };
  }

  takeEntries(entries: Entry[]): void {
    this.vault.merge(entries);
  }

  takeSteps(part: number, steps: unknown[]): void {
    for (const step of steps) this.running.state.given[part].take(step);
  }

  /** What the work has learnt counts even if it fails, as it would on the main thread. */
  async run(): Promise<Outcome> {
    const { running, vault } = this;
    const { task, state, warnings } = running;
    const { length } = vault.entries;
    const listers = state.returned.map((part) => part.watch?.() ?? (() => part.contents()));
    const ending = await task.conversation.transact(task.work, task.reads).then(
      (output) => ({ output }),
      (error) => ({ failure: { ...failureOf(error), name: error.name } }),
    );
    // They come again with the next task, under the numbers that the main thread gives them.
    running.entries = vault.truncate(length);
    running.steps = listers.map((list) => list());
    return { ...ending, warnings, entries: running.entries.length, steps: running.steps.map((steps) => steps.length) };
  }

  addedEntries(start: number, end: number): Entry[] {
    return this.running.entries.slice(start, end);
  }

  returnedSteps(part: number, start: number, end: number): unknown[] {
    return this.running.steps[part].slice(start, end);
  }

  end(): void {
    this.current = undefined;
  }
}

export type Method = keyof Replica;
export type MethodCall = [Method, ...unknown[]];

/** Starts the service of a front end, whose tasks this function copies. */
export async function serveReplica(setup: Setup, copyTask: TaskCopier<never>): Promise<Service<MethodCall, unknown>> {
  const replica = new Replica(await loadSetup(setup), copyTask);
  return ([method, ...args]) => Reflect.apply(replica[method], replica, args);
}
