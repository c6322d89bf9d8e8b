/**
 * Several inputs as one job. Each goes through a `Run` of its own, and they share a protector and their known values.
 *
 * With protection, all inputs and their names are first read only to learn those values. So a name in `b.csv` is
 * hidden in `a.log` too, and in the file name `zorvath.txt`.
 */
import { IN_MEMORY, STREAMED } from "../../formats/reader.ts";
import { checkOptions, type PrepareOptions } from "../../pipeline/options.ts";
import { redactError } from "../../pipeline/redact-error.ts";
import type { Report } from "../../pipeline/report.ts";
import type { Host } from "../../pipeline/run.ts";
import type { Keeping } from "../../pipeline/transaction.ts";
import { into } from "../../pipeline/without-writer.ts";
import { isEncrypted } from "../../protect/cipher/cipher.ts";
import type { JobPart } from "../../protect/job-part.ts";
import { JobValues, MAX_JOB_VALUES } from "../../protect/known/job-values.ts";
import { scrub } from "../../protect/stages.ts";
import { replaced } from "../../text/spans.ts";
import { TamisError } from "../../value/errors.ts";
import type { Finding } from "../../value/marked.ts";
import { NOWHERE } from "../../value/nowhere.ts";
import { MASK } from "../../value/sealed.ts";
import { gather, isUnstreamable } from "../../value/sink.ts";
import { feedRun } from "../feed-run.ts";
import { type PrepareFileOptions, suitedToSize } from "../prepare-file.ts";
import { Source } from "../source.ts";
import { Spools } from "../spools.ts";
import { checkJobs, type StartedRun, startRun } from "../start-run.ts";
import type { JobInput } from "./inputs.ts";
import { asWords, distinctPaths, segmentsOf, withSegments } from "./names.ts";

export type JobOptions = Omit<PrepareFileOptions, "patch">;

/** Where one input's run differs from another's. */
export interface Surroundings extends Pick<Host, "openOutput" | "onPlace" | "onLocator" | "patchFor"> {
  /** Takes the output. */
  write?(piece: Uint8Array | string): void;
  part?: Omit<JobPart, "values">;
}

/** An input turned out to need memory, so the output that holds a part of it has to be made again. */
class StartAgain extends Error {}

/** Names are protected as a list under a key that no path in `ignorePaths` is meant for. */
const NAMES_KEY = "inputs of a job";
const OVERFLOW_WARNING =
  `The inputs hold more sensitive values than one job can keep, which is ${MAX_JOB_VALUES.toLocaleString("en-US")}. ` +
  "The others, from the largest inputs, are hidden as in a run on their own input alone.";

/** Does work that runs inputs, and does it again for as long as one of them asks for that. */
export async function repeating<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof StartAgain)) throw error;
    }
  }
}

/** An order that doesn't depend on that of the arguments. */
export const smallestFirst = (inputs: JobInput[]): JobInput[] =>
  inputs.toSorted((a, b) => a.size - b.size || (a.path < b.path ? -1 : 1));

/** Whether an error is about one input, so that the others can still be read. */
export const isAboutInput = (error: unknown): error is TamisError =>
  error instanceof TamisError && ["input", "limit", "rule"].includes(error.code);

export class Job {
  /** The options of each input's run, but for its format. */
  readonly options: PrepareOptions;
  /** The inputs in which learning found anything. */
  readonly withFindings = new Set<JobInput>();
  private readonly values = new JobValues();
  private readonly inMemory = new Set<JobInput>();
  /** By the segment of a path. */
  private readonly findingsInNames = new Map<string, Finding[]>();
  private readonly segments: string[];
  private readonly totalBytes: number;
  /** Of the inputs that have been run, in all passes. */
  private bytesDone = 0;

  constructor(
    readonly inputs: JobInput[],
    private readonly given: JobOptions,
  ) {
    const { vaultFile: _vaultFile, onProgress: _onProgress, onAudit: _onAudit, jobs, ...options } = given;
    checkJobs(jobs);
    checkOptions(options);
    this.options = options;
    this.segments = [...new Set(inputs.flatMap(({ path, innerPath }) => [path, innerPath].flatMap(segmentsOf)))];
    this.totalBytes = inputs.reduce((total, { size }) => total + size, 0);
  }

  get keeping(): Keeping {
    return this.given;
  }

  get warnings(): string[] {
    return this.values.hasOverflowed ? [OVERFLOW_WARNING] : [];
  }

  /**
   * Learns the values of all inputs, and notes the `failure` of each that can't be read. No vault changes.
   * @param optionsOf Where an input has options of its own.
   */
  async learn(optionsOf: (input: JobInput) => PrepareOptions = () => ({})): Promise<void> {
    if (!this.options.protector) return;
    const learning = { part: { isLearning: true }, openOutput: into(NOWHERE) };
    const reading = { budget: undefined, pin: undefined, focus: undefined, stats: false };
    const names = this.segments.toSorted();
    await this.runNames(names, learning);
    await this.runNames(names.map(asWords), learning);
    // The smallest come first, so that no large input takes their room among the values.
    for (const input of smallestFirst(this.inputs)) {
      const part = { isLearning: true, observe: () => this.withFindings.add(input) };
      try {
        await repeating(() => this.attempt(input, { ...reading, ...optionsOf(input) }, { ...learning, part }));
      } catch (error) {
        if (!isAboutInput(error)) throw error;
        input.failure = error;
      }
    }
    await this.findInNames();
  }

  /** Runs one input, within `repeating`. An error names the input in its `file`, and gives nothing away. */
  async run(input: JobInput, options: PrepareOptions, surroundings: Surroundings): Promise<Report> {
    try {
      return await this.attempt(input, options, surroundings);
    } catch (error) {
      throw this.errorAbout(input, error);
    }
  }

  errorAbout(input: JobInput, error: unknown): unknown {
    if (!(error instanceof TamisError) || error.code === "output") return error;
    const file = this.maskedPath(input);
    if (!this.options.protector) return Object.assign(error, { file });
    const withoutPath = (message: string): string =>
      message
        .split(input.path)
        .map((part) => this.scrub(part))
        .join(file);
    return Object.assign(redactError(error, withoutPath) as TamisError, { file });
  }

  /** A run scrubs its own messages, but knows only its own input's values. */
  scrub(message: string): string {
    const { protector } = this.options;
    return protector ? scrub(protector, message, { known: this.values }) : message;
  }

  findingsInPath({ path }: JobInput): Finding[] {
    return segmentsOf(path).flatMap((segment) => this.findingsInNames.get(segment) ?? []);
  }

  /** An input's path for a message, which needs no vault. */
  maskedPath({ path }: JobInput): string {
    return withSegments(path, (segment) => this.masked(segment));
  }

  /** Each input's paths for the output. No two have the same `path`. */
  async protectedPaths(): Promise<Map<JobInput, Pick<JobInput, "path" | "innerPath">>> {
    const hidden = new Map<string, string>();
    const sink = gather("Protecting names", (document) => {
      const [names] = Object.values(document as Record<string, string[]>);
      // Encrypted, a name would be longer than a file system allows.
      for (const [index, segment] of this.segments.entries())
        hidden.set(segment, isEncrypted(names[index]) ? this.masked(segment) : names[index]);
    });
    if (this.options.protector) await this.runNames(this.segments, { openOutput: into(sink) });
    const protect = (path: string): string => withSegments(path, (segment) => hidden.get(segment) ?? segment);
    const distinct = distinctPaths("#");
    return new Map(
      this.inputs.map((input) => [input, { path: distinct(protect(input.path)), innerPath: protect(input.innerPath) }]),
    );
  }

  private masked(segment: string): string {
    return replaced(segment, this.findingsInNames.get(segment) ?? [], () => MASK);
  }

  private async findInNames(): Promise<void> {
    const observe = (finding: Finding, segment: string): void =>
      void this.findingsInNames.getOrInsert(segment, []).push(finding);
    await this.runNames(this.segments, { part: { observe }, openOutput: into(NOWHERE) });
  }

  private async runNames(names: string[], surroundings: Surroundings): Promise<void> {
    async function* document(): AsyncGenerator<string> {
      yield JSON.stringify({ [NAMES_KEY]: names });
    }
    const { protector } = this.options;
    await this.feed(new Source(document()), { from: "json", protector }, { ...surroundings, sizes: IN_MEMORY });
  }

  private async attempt(input: JobInput, own: PrepareOptions, surroundings: Surroundings): Promise<Report> {
    if (input.failure) throw input.failure;
    const source = new Source(input.open());
    const options = suitedToSize({ ...this.options, from: input.from, ...own }, input.size);
    const sizes = this.inMemory.has(input) ? IN_MEMORY : STREAMED;
    const onPause = (): void => this.showProgress(source.position);
    try {
      return await this.feed(source, options, { ...surroundings, sizes, inputBytes: input.size }, onPause);
    } catch (error) {
      if (!isUnstreamable(error) || sizes === IN_MEMORY) throw error;
      this.inMemory.add(input);
      throw new StartAgain();
    } finally {
      this.bytesDone += input.size;
      this.showProgress(0);
    }
  }

  private async feed(
    source: Source,
    options: PrepareOptions,
    { write = () => {}, part, ...host }: Surroundings & Pick<Host, "sizes" | "inputBytes">,
    onPause = (): void => {},
  ): Promise<Report> {
    const { protector, vaultFile, jobs } = this.given;
    const spools = new Spools();
    const job = { ...part, values: this.values };
    const fullHost = { ...host, job, makeSpool: spools.make, emit: write, emitBytes: write, countsLineBreak: true };
    let started: StartedRun | undefined;
    try {
      started = await startRun(source, options, fullHost, jobs);
      const { run, chunks } = started;
      const saves = vaultFile && !part ? { protector, vaultFile } : undefined;
      await feedRun(chunks, run, { saves, onPause, hasMoreRuns: true, keepsOutput: () => false, async onSaved() {} });
      for (const piece of run.rest()) write(piece);
      return run.report();
    } finally {
      started?.stop();
      spools.dispose();
    }
  }

  /** Each pass over the inputs counts from nothing. */
  private showProgress(position: number): void {
    this.given.onProgress?.((this.bytesDone + position) % Math.max(1, this.totalBytes), this.totalBytes);
  }
}
