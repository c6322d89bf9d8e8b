import { ENCODED_MAIL_WARNING, encodedMailWatcher } from "../formats/eml/signs.ts";
import type { Sizes } from "../formats/reader.ts";
import type { SpoolMaker } from "../formats/spool.ts";
import { givesText, readFormat } from "../formats/table.ts";
import type { Answers } from "../protect/recognize/answers.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError, type Warning } from "../value/errors.ts";
import type { Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import { type Input, type InputContext, openInput } from "./input.ts";
import { loadStages } from "./load-stages.ts";
import { checkOptions, type PrepareOptions } from "./options.ts";
import { type Output, openOutput, type Written } from "./output.ts";
import { redactError } from "./redact-error.ts";
import { MAX_WARNINGS, type Report } from "./report.ts";
import type { StageContext, Stages } from "./stages.ts";
import type { Statistics } from "./statistics.ts";

/** What a run needs from its surroundings, which differ between a string in memory and a file of any size. */
export interface Host extends StageContext, Pick<InputContext, "onPlace" | "onLocator"> {
  sizes: Sizes;
  makeSpool: SpoolMaker;
  /** Takes output as it is written. It must not be released before the run has succeeded, unless `failFast` is set. */
  emit(text: string): void;
  /** The same for UTF-8. Threads can share the writing of JSON only where there is one. */
  emitBytes?(bytes: Uint8Array): void;
  /** Whether the final line break is kept, and so counts against a budget. */
  countsLineBreak: boolean;
  live?: boolean;
  onRecords?: () => void;
  /** Takes the writer's place, for a document that is a part of a larger one or is only looked at. */
  openOutput?: typeof openOutput;
}

const notLoaded: Counter = () => {
  throw new Error("The tokenizer was not loaded.");
};

/** One document's way through the stages: read, decrypt, rules, protect, fit, write. */
export class Run {
  private readonly warnings: Warning[] = [];
  private unlisted = 0;
  private statistics: Statistics | undefined;
  private output!: Output;
  private stages!: Stages;
  private sink!: Sink;
  private input!: Input;
  private written!: Written;
  private rules: Report["rules"] = [];

  private constructor() {}

  /** Checks the options and loads what they need, before any input is read. */
  static async start(given: PrepareOptions, host: Host): Promise<Run> {
    checkOptions(given);
    // Plain text is its own cheapest notation.
    const staysText = givesText(given.from) && (given.to === undefined || given.to === "auto");
    const options: PrepareOptions = staysText ? { ...given, to: "text" } : given;
    const run = new Run();
    const { to, budget, stats, tokenizer = "o200k_base" } = options;
    const needsCount = stats || budget !== undefined || to === "dense" || to === "auto";
    const count = needsCount ? await (await import("../tokens/count.ts")).loadCounter(tokenizer) : notLoaded;
    const statistics = stats ? new (await import("./statistics.ts")).Statistics(tokenizer, count) : undefined;
    const warn = (warning: Warning): void => {
      if (host.shared) host.shared.warnings++;
      run.warn(warning);
    };
    const emit = (text: string): void => {
      statistics?.output.push(text);
      host.emit(text);
    };
    run.statistics = statistics;
    run.output = await (host.openOutput ?? openOutput)(options, { ...host, emit, count, warn });
    run.stages = await loadStages(options, run.output.sink, host);
    run.sink = statistics?.before(run.stages.sink) ?? run.stages.sink;
    const isProtectedText = options.from === "text" && run.stages.scrub !== undefined;
    const watchForMail = isProtectedText
      ? encodedMailWatcher(() => warn({ message: ENCODED_MAIL_WARNING }))
      : undefined;
    const onText = (text: string): void => {
      statistics?.input.push(text);
      watchForMail?.(text);
    };
    const { typedTable, typedYaml, onDocuments } = run.output;
    const forWriter = { typedTable, typedYaml, onDocuments };
    const takesBytes = readFormat(options.from).takes === "bytes";
    const readAttachment = takesBytes ? (await import("./attachment.ts")).attachmentReader() : undefined;
    run.input = await openInput(options, run.sink, { ...host, warn, readAttachment, onText, ...forWriter });
    return run;
  }

  /** Give it to `transact`. */
  get answers(): Answers | undefined {
    return this.stages.answers;
  }

  /** Whether input is held back for the recognizers. Call `resume` in a transaction before anything else. */
  get isWaiting(): boolean {
    return this.answers?.isWaiting === true;
  }

  resume(): void {
    this.withSafeErrors(() => this.answers?.resume());
  }

  /** Takes the next piece of the input's text or bytes. */
  push(piece: Uint8Array | string): void {
    this.withSafeErrors(() => this.input.push(piece));
  }

  /** Whether the format takes bytes. `push` then only sets them aside, and `load` has to be awaited before `end`. */
  get takesWholeFile(): boolean {
    return this.input.load !== undefined;
  }

  /** Lets the reader do its waiting, once all input has been pushed. It needs no transaction. */
  async load(): Promise<void> {
    await this.input.load?.().catch((error: unknown) => {
      throw this.safeError(error);
    });
  }

  /** Ends the input. It works in steps, between which the caller may let other work run. Call `finish` afterwards. */
  *end(): Generator<Promise<void> | void> {
    const steps = this.input.end()[Symbol.iterator]();
    const next = (): IteratorResult<Promise<void> | void> => this.withSafeErrors(() => steps.next());
    for (let step = next(); !step.done; step = next()) yield step.value;
  }

  /** Takes a value, which the run may change, instead of text. Call `finish` afterwards. */
  take(value: Value): void {
    this.withSafeErrors(() => this.sink.whole(value));
  }

  /** The output that was not emitted on the way. */
  *rest(): Generator<Uint8Array | string> {
    for (const piece of this.written.rest) {
      this.statistics?.output.push(piece);
      yield piece;
    }
  }

  /** Masks what is sensitive in a message, by all that is known so far. Without protection, there is none. */
  get scrub(): Stages["scrub"] {
    return this.stages.scrub;
  }

  /** What has been hidden and cut so far. */
  counts(): Pick<Report, "findings" | "cuts"> {
    return { findings: Object.fromEntries(this.stages.findings), cuts: this.written?.cuts ?? [] };
  }

  /** Call it after `rest`. */
  report(): Report {
    const { format, formats } = this.written;
    const more = this.unlisted > 0 ? [{ message: `There are ${this.unlisted} more warnings.` }] : [];
    return {
      format,
      ...(this.statistics && { tokens: this.statistics.counts(formats) }),
      rules: this.rules,
      ...this.counts(),
      ...(this.output.escapedFormulas && { escapedFormulas: this.output.escapedFormulas() }),
      warnings: [...this.stages.warnings().map((message) => ({ message })), ...this.warnings, ...more],
    };
  }

  /** Judges the rules, and writes what had to wait for the whole document. It issues no pseudonym. */
  finish(): void {
    const scrub = this.stages.scrub ?? String;
    this.rules = this.stages.outcomes().map((rule) => ({
      ...rule,
      matcher: scrub(rule.matcher),
      errors: rule.errors.map((message) => scrub(message)),
      warnings: rule.warnings.map((message) => scrub(message)),
    }));
    const errors = this.rules.flatMap((rule) => rule.errors);
    if (errors.length > 0) throw Object.assign(new TamisError("rule", errors.join("\n")), { rules: this.rules });
    this.written = this.withSafeErrors(() => this.output.finish());
  }

  private warn(warning: Warning): void {
    if (this.warnings.length === MAX_WARNINGS) this.unlisted++;
    else this.warnings.push({ ...warning, message: this.stages.scrub?.(warning.message) ?? warning.message });
  }

  private withSafeErrors<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.safeError(error);
    }
  }

  private safeError(error: unknown): unknown {
    if (error instanceof RangeError && /string length/i.test(error.message)) {
      return new TamisError("limit", "The text would be longer than the 512 MB that a string can hold.");
    }
    return this.stages.scrub ? redactError(error, this.stages.scrub) : error;
  }
}
