import { writeJson } from "../../formats/json/write.ts";
import { givesText, readFormat, writingOf } from "../../formats/table.ts";
import { picked } from "../../pipeline/option-checks.ts";
import { type PrepareOptions, READ_FIELDS, WRITE_FIELDS } from "../../pipeline/options.ts";
import type { Host } from "../../pipeline/run.ts";
import { isProtectRule } from "../../rules/rule.ts";
import { normalize } from "../../value/normalize.ts";
import { SharedWork } from "../../value/shared-work.ts";
import type { Piece, RunSetup } from "./run-service.ts";
import { threadFile } from "./thread.ts";
import { TurnQueue, type TurnSizes } from "./turn-queue.ts";

/** Whether workers can write batches. A patch, a count of tokens and a budget each need all of them in one thread. */
async function writesBatches(options: PrepareOptions, host: Partial<Host>): Promise<boolean> {
  const { from, to = "toon", budget, stats, decryptWith, rules = [] } = options;
  if (givesText(from) || to === "auto" || !writingOf(to).inThreads || host.patchFor || host.openOutput) return false;
  if (budget !== undefined || stats || decryptWith !== undefined) return false;
  return rules.length === 0 || !(await import("../../rules/check.ts")).checkRules(rules).some(isProtectRule);
}

/** The worker threads of one run. They start when its input turns out to be large. */
export class SharedRun {
  /** For the run's host. */
  readonly shared = new SharedWork(false);
  private readonly turns: TurnQueue;

  private constructor(setup: RunSetup, workers: number, sizes: TurnSizes) {
    this.turns = new TurnQueue(this.shared, setup, workers, sizes);
    this.shared.secondPass = (firstPass, pieces) => this.secondPass(firstPass, pieces);
  }

  /** Gives nothing where threads could not share the work. */
  static async for(
    options: PrepareOptions,
    host: Partial<Host> & RunSetup["host"],
    jobs: number,
    sizes: TurnSizes,
  ): Promise<SharedRun | undefined> {
    const { from, protector, rules } = options;
    if (!readFormat(from).readsInThreads || !threadFile()) return undefined;
    const detection = protector && (await import("../../protect/engine.ts")).engineOf(protector).detection;
    if (protector ? !detection : !(await writesBatches(options, host))) return undefined;
    const setup: RunSetup = {
      options: picked(options, [...READ_FIELDS, ...(detection ? ["decryptWith" as const] : WRITE_FIELDS)]),
      rules: rules && writeJson(normalize(rules)),
      detection,
      host: picked(host, ["sizes", "inputBytes", "maxScopeCharacters"]) as RunSetup["host"],
    };
    return new SharedRun(setup, jobs - 1, sizes);
  }

  /** The input's chunks for the main thread. A failure to read is thrown after all that came before it. */
  async *chunks(source: AsyncIterable<Piece>): AsyncGenerator<Piece> {
    const { turns } = this;
    let failure: { error: unknown } | undefined;
    async function* untilFailure(): AsyncGenerator<Piece> {
      try {
        yield* source;
      } catch (error) {
        failure = { error };
      }
    }
    for await (const chunk of untilFailure()) yield* awaited(turns.add(chunk));
    yield* awaited(turns.end());
    if (failure) throw failure.error;
  }

  stop(): void {
    this.turns.stop();
  }

  private *secondPass(firstPass: unknown, pieces: Iterable<string>): Generator<string | Promise<void>> {
    const { turns } = this;
    turns.startSecondPass(firstPass);
    for (const piece of pieces) yield* turns.add(piece) as Iterable<string | Promise<void>>;
    yield* turns.end() as Iterable<string | Promise<void>>;
  }
}

async function* awaited(steps: Iterable<Piece | Promise<void>>): AsyncGenerator<Piece> {
  for (const step of steps) {
    if (step instanceof Promise) await step;
    else yield step;
  }
}
