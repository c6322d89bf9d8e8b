import { IN_MEMORY, STREAMED } from "../formats/reader.ts";
import { piecesOf } from "../formats/spool.ts";
import { givesText, isReadOnly, readFormat } from "../formats/table.ts";
import type { OnAudit } from "../pipeline/audit.ts";
import { formatOf } from "../pipeline/extensions.ts";
import {
  AUTO_FALLBACK,
  INPUT_FORMATS,
  notWritten,
  OUTPUT_FORMATS,
  type OutputFormat,
  type PrepareOptions,
  workInMemory,
} from "../pipeline/options.ts";
import type { Report } from "../pipeline/report.ts";
import type { Host, Run } from "../pipeline/run.ts";
import { checkVaultFile, type VaultFile } from "../pipeline/transaction.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import { isUnstreamable } from "../value/sink.ts";
import { oneOf } from "../value/suggest.ts";
import { type Destination, openDestination, type Target } from "./destination.ts";
import { feedRun, pacer } from "./feed-run.ts";
import { chooseFormat } from "./input-format.ts";
import { refuseOverlap } from "./overlap.ts";
import { PatchFile } from "./patch-file.ts";
import type { RunAudit } from "./run-audit.ts";
import { type Origin, Source } from "./source.ts";
import { Spools } from "./spools.ts";
import { checkJobs, type RunSizes, startRun } from "./start-run.ts";

export interface PrepareFileOptions extends PrepareOptions {
  /** Where the RFC 6902 patch goes. */
  patch?: Target;
  /** The file of the protector's vault. It is saved before any output that needs it. */
  vaultFile?: VaultFile;
  /** Takes a record of the run before its output is released, or of its failure. */
  onAudit?: OnAudit;
  /** How many threads may share large input. The result is the same for any number. Default: 1. */
  jobs?: number;
  /** Called a few times a second in a long run, with the bytes read and, for a file, its size. */
  onProgress?: (bytes: number, total: number | undefined) => void;
}

/** The output format that nothing but the input's format and the output's name asks for. */
export function defaultFormat(from: PrepareOptions["from"], output?: unknown): OutputFormat {
  const named = formatOf(output);
  // Data keeps its notation in a .txt or .md file.
  if (named !== undefined && named !== "text" && named !== "toon" && !isReadOnly(named)) return named as OutputFormat;
  if (givesText(from)) return "text";
  if (from === "reply") return named === "toon" ? "toon" : "json";
  return from === "toon" || from === "dense" ? "json" : "toon";
}

/** Plain text that passes as it is may be XML, HTML or a mail, and so keep such a name. */
export function checkOutputName(output: Target, { from, to }: PrepareOptions): void {
  const named = formatOf(output);
  if (named !== undefined && isReadOnly(named) && !(from === "text" && to === "text")) throw notWritten(named);
}

function checkArguments(
  input: Origin,
  output: Target,
  { patch, protector, vaultFile, jobs }: PrepareFileOptions,
): void {
  const isTarget = (target: Target): boolean => typeof target === "string" || typeof target?.write === "function";
  if (typeof input !== "string" && typeof input?.[Symbol.asyncIterator] !== "function") {
    throw new TamisError(
      "option",
      "The input must be a path, as a string, or a stream. For text or bytes, use prepare.",
    );
  }
  if (!isTarget(output) || (patch !== undefined && !isTarget(patch))) {
    throw new TamisError(
      "option",
      "The output and the patch must each be a path, as a string, or one of Node's writable streams.",
    );
  }
  checkJobs(jobs);
  checkVaultFile({ protector, vaultFile });
  const written = { "the patch": patch, "the vault": vaultFile?.path };
  refuseOverlap({ "The output": output, ...written }, {});
  refuseOverlap(written, { "the input": input });
}

/** Refuses at once an input that is too large for the work, and spares `auto` a try that has to fail. */
export function suitedToSize<Options extends PrepareOptions>(options: Options, size = 0): Options {
  const { from, to = "toon", budget } = options;
  if (size <= LIMITS.memory) return options;
  oneOf("to", to, OUTPUT_FORMATS);
  const work = workInMemory(options) ?? (readFormat(from).readsWhole ? `Reading ${from}` : undefined);
  if (work !== undefined) throw tooLarge(work);
  return to === "auto" && budget === undefined ? { ...options, to: givesText(from) ? "text" : AUTO_FALLBACK } : options;
}

const MAX_AUDIT_WAIT_MS = 2000;

/** One try at a file: in batches or, if that turns out not to work, in memory. */
class Attempt {
  /** Whether output has left, which rules out another try. */
  hasReleased = false;
  private readonly spools = new Spools();
  private readonly destinations: Destination[] = [];
  /** Output that may not be released yet. */
  private held = this.spools.make();
  private isLive = false;
  private readonly started = Date.now();

  constructor(
    private readonly source: Source,
    private readonly sizes: RunSizes,
    private readonly audit: RunAudit | undefined,
  ) {}

  async run(
    target: Target,
    { patch: patchTarget, vaultFile, onProgress, jobs, onAudit: _, ...options }: PrepareFileOptions,
  ): Promise<Report> {
    const output = this.open(target);
    const patchOutput = patchTarget === undefined ? undefined : this.open(patchTarget, 0o600);
    const patch = new PatchFile(this.spools.make);
    const mayBeLive = (options.to === "jsonl" || options.to === "text") && !output.isAtomic && !patchOutput;
    const emit = (data: Uint8Array | string): void =>
      void (output.isAtomic ? output.write(data) : this.held.append(data));
    const host: Host = {
      sizes: this.sizes,
      makeSpool: this.spools.make,
      emit,
      emitBytes: emit,
      patchFor: patchOutput && ((stage) => patch.patchFor(stage)),
      countsLineBreak: true,
      failFast: mayBeLive,
      live: mayBeLive && this.source.size === undefined,
      isLive: () => this.isLive && this.source.size === undefined,
      inputBytes: this.source.size,
      onRecords: () => {
        this.isLive = mayBeLive;
      },
    };
    const { run, chunks, stop } = await startRun(this.source, options, host, jobs);
    const { audit } = this;
    if (audit) audit.scrub = run.scrub;
    const onPause = (): void => onProgress?.(this.source.position, this.source.size);
    try {
      await feedRun(chunks, run, {
        saves: vaultFile && { protector: options.protector, vaultFile },
        onPause,
        keepsOutput: (error) => this.isLive && error instanceof TamisError && error.code === "input",
        onSaved: async (isBusy) =>
          this.isLive && (await this.mayRelease(run, isBusy)) ? this.release(output) : undefined,
      });
    } finally {
      stop();
    }
    await audit?.end(run.counts());
    if (patchOutput) await patch.writeTo(patchOutput);
    await this.release(output);
    const pace = pacer(onPause);
    for (const piece of run.rest()) {
      await output.write(piece);
      await pace();
    }
    await patchOutput?.commit();
    await output.commit();
    return run.report();
  }

  dispose(): void {
    this.spools.dispose();
    for (const destination of this.destinations) destination.discard();
  }

  /** An audited run has one record. So output leaves early only where a stream pauses or goes on for long. */
  private async mayRelease(run: Run, isBusy: () => Promise<boolean>): Promise<boolean> {
    const { audit } = this;
    if (!audit || audit.hasBegun) return true;
    if (this.source.size !== undefined || this.held.size === 0) return false;
    if (Date.now() - this.started < MAX_AUDIT_WAIT_MS && (await isBusy())) return false;
    await audit.begin(run.counts().findings);
    return true;
  }

  private async release(output: Destination): Promise<void> {
    const { held } = this;
    if (held.size === 0) return;
    this.hasReleased = true;
    this.held = this.spools.make();
    for (const piece of piecesOf(held)) await output.write(piece);
    this.spools.drop(held);
  }

  private open(target: Target, mode?: number): Destination {
    const destination = openDestination(target, mode);
    this.destinations.push(destination);
    return destination;
  }
}

export async function auditOf(options: PrepareFileOptions, inputs: Origin[]): Promise<RunAudit | undefined> {
  const { onAudit } = options;
  return onAudit === undefined ? undefined : new (await import("./run-audit.ts")).RunAudit(onAudit, options, inputs);
}

async function prepareSource(
  source: Source,
  output: Target,
  options: PrepareFileOptions,
  sizes: RunSizes,
  audit: RunAudit | undefined,
): Promise<Report> {
  const first = new Attempt(source, sizes, audit);
  const second = new Attempt(source, IN_MEMORY, audit);
  try {
    return await first.run(output, options);
  } catch (error) {
    if (!isUnstreamable(error) || first.hasReleased || !source.canRepeat) throw error;
    first.dispose();
    return await second.run(output, options);
  } finally {
    first.dispose();
    second.dispose();
  }
}

/**
 * `prepareFile`, with the sizes of its batches open to tests.
 * @param warnNow Hears of a guessed format before the run, which may never end. By default the report has it.
 */
export async function prepareInBatches(
  input: Origin,
  output: Target,
  given: PrepareFileOptions,
  sizes: RunSizes,
  warnNow?: Warn,
): Promise<Report> {
  checkArguments(input, output, given);
  const audit = await auditOf(given, [input]);
  const source = new Source(input);
  try {
    const pipeMayBeText = given.protector !== undefined || given.budget !== undefined;
    const { from, notice } = await chooseFormat(source, { ...given, pipeMayBeText }, input);
    oneOf("from", from, INPUT_FORMATS);
    const options = { ...given, from, to: given.to ?? defaultFormat(from, output) };
    checkOutputName(output, options);
    if (notice) warnNow?.({ message: notice });
    const report = await prepareSource(source, output, suitedToSize(options, source.size), sizes, audit);
    if (notice && !warnNow) report.warnings.unshift({ message: notice });
    return report;
  } catch (error) {
    await audit?.fail();
    throw error;
  } finally {
    source.close();
  }
}

/**
 * `prepare` for input of any size, in flat memory. The output is released only once all has gone well, and a file
 * is replaced in one step; but JSON Lines in and out goes to a stream record by record. A stream is ended afterwards,
 * unless it is `process.stdout` or `process.stderr`.
 *
 * @param input A path or a stream. Without `from`, the extension tells its format. Else it is JSON or, if
 * it plainly is none, text; a stream is text only with a protector or a budget.
 * @param output A path or a stream. Without `to`, the format is chosen as on the command line.
 * @example await prepareFile("events.jsonl.gz", "events.toon", { protector: createProtector() });
 */
export function prepareFile(input: Origin, output: Target, options: PrepareFileOptions = {}): Promise<Report> {
  return prepareInBatches(input, output, options, STREAMED);
}
