import { writeJson } from "../formats/json/write.ts";
import type { Audit, AuditFacts } from "../pipeline/audit.ts";
import { Fitter } from "../pipeline/fit.ts";
import type { PrepareOptions } from "../pipeline/options.ts";
import { type Keeping, storeOf, transact } from "../pipeline/transaction.ts";
import { engineOf } from "../protect/engine.ts";
import { ErasedValues } from "../protect/known/erased-values.ts";
import type { Protector } from "../protect/protector.ts";
import { DOUBT_ADVICE, DOUBT_WARNINGS, type Doubt } from "../protect/restore/doubts.ts";
import { type RestorerOptions, TextRestorer } from "../protect/restore/restore.ts";
import { restoreValue } from "../protect/restore/restore-value.ts";
import { mayHoldPseudonym } from "../protect/vault/pseudonyms.ts";
import type { Entry } from "../protect/vault/vault-data.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import { heapLimit } from "../value/heap.ts";
import type { JsonObject, Value } from "../value/value.ts";
import type { Activity } from "./activity.ts";
import { type Account, MemoryPool } from "./memory-pool.ts";
import { PagingTool } from "./more/paging-tool.ts";
import { Store } from "./more/store.ts";
import { type LayoutOptions, PartWriter } from "./part.ts";
import { Redactor, type RedactorOptions } from "./redactor.ts";
import { MIN_BUDGET_TOKENS, ResultBudget } from "./result-budget.ts";
import { Results } from "./results.ts";
import { RuleSets } from "./rule-sets.ts";
import { StandIns, standInsIn } from "./stand-ins.ts";
import { Totals } from "./totals.ts";
import { type Copyable, copyableSet, type Workers, type WorkState } from "./workers.ts";
import type { Traces, WriteBackGuard } from "./write-back.ts";

export interface ConversationOptions
  extends RedactorOptions,
    LayoutOptions,
    Pick<Keeping, "vaultFile">,
    Pick<PrepareOptions, "budget" | "pin" | "focus"> {
  count: Counter;
  /** Whose conversation it is, if a user was named. */
  user?: string;
  /** Takes messages for people, which give no protected value away. */
  warn(message: string): void;
  audit?: Audit;
  /** Take large work off the main thread. */
  workers?: Workers;
  /** For a thread's copy, whose own vault doesn't tell. */
  hasLastingPseudonyms?: boolean;
}

export interface RestoreScope {
  /** Which pseudonyms and stand-ins may be restored. By default, all may. */
  allows?: (word: string) => boolean;
  /** The name of the tool that is called, which may tell what its arguments are. */
  tool?: string;
  /** Counts what is restored and stopped. Default: that of the work under way. */
  activity?: Activity;
}

/** What is compiled from the options, and so serves every user. */
interface Shared {
  ruleSets: RuleSets;
  writer: PartWriter;
  fitter: Fitter;
  pool: MemoryPool;
  /** The warnings that are not about one user, and so are given once for all. */
  warned: Set<string>;
}

const EDITING_ADVICE = ", or ask the user to turn on editing in tamis";
const MAX_REMEMBERED_WARNINGS = 1000;
/** What all users together remember may take this share of the heap. */
const POOL_SHARE = 0.25;

/**
 * What stands between a model and its tools, whatever carries their messages. Results go out through `results`, other
 * text through `redactor`, and arguments come back through `refusalOf` and `restoreArguments`.
 */
export class Conversation {
  readonly totals = new Totals();
  readonly redactor: Redactor;
  readonly results: Results;
  readonly budget: ResultBudget | undefined;
  readonly more: PagingTool | undefined;
  /** Whether a pseudonym means the same in another process: it is keyed, or its vault is saved or was loaded. */
  readonly hasLastingPseudonyms: boolean;
  /** Takes all that is remembered for this user and can be forgotten without harm to a value. */
  readonly account: Account;
  /** For a front end that remembers more than the conversation does. */
  onErasure: ((erased: ErasedValues) => void) | undefined;
  /** How often it has had to forget erased values. */
  erasures = 0;
  private readonly cutResults: Store | undefined;
  private readonly standIns: StandIns | undefined;
  private readonly shared: Shared;
  private warned: Set<string> | undefined;
  private activity: Activity | undefined;

  constructor(
    readonly options: ConversationOptions,
    shared?: Shared,
  ) {
    const {
      count,
      budget,
      to = "auto",
      delimiter,
      keyFolding,
      flattenDepth,
      legend,
      escapeFormulas,
      editing = false,
    } = options;
    if (budget !== undefined && budget < MIN_BUDGET_TOKENS) {
      throw new TamisError(
        "option",
        `The budget must be ${MIN_BUDGET_TOKENS} tokens or more, to leave room for a hint.`,
      );
    }
    if (to === "text")
      throw new TamisError("option", "A tool's JSON can't be written as text. Its plain text stays text.");
    if (editing && options.protector && engineOf(options.protector).pseudonyms.unifies) {
      const reason = "a file that is written back would get one spelling in the place of another";
      throw new TamisError("option", `unify can't be used with editing, since ${reason}.`);
    }
    this.shared = shared ?? {
      ruleSets: new RuleSets(options.rules, options.tools),
      writer: new PartWriter({ to, delimiter, keyFolding, flattenDepth, legend, escapeFormulas }, count),
      fitter: new Fitter(options, { count, warn: ({ message }) => this.warnAll(this.redactor.scrub(message)) }),
      pool: new MemoryPool(heapLimit() * POOL_SHARE),
      warned: new Set(),
    };
    const { ruleSets, writer, fitter, pool } = this.shared;
    this.account = pool.open();
    const engine = options.protector && engineOf(options.protector);
    const isSaved = options.vaultFile !== undefined || storeOf(options) !== undefined;
    const areLasting = engine !== undefined && (engine.isKeyed || isSaved || engine.pseudonyms.vault.size > 0);
    this.hasLastingPseudonyms = options.hasLastingPseudonyms ?? areLasting;
    this.standIns = editing && options.restores ? new StandIns() : undefined;
    this.redactor = new Redactor(options, ruleSets, this.totals, this.standIns, (message) => this.warnAll(message));
    if (budget !== undefined) {
      const store = new Store(this.account);
      this.cutResults = store;
      this.budget = new ResultBudget(budget, fitter, writer, store);
      this.more = new PagingTool(budget, writer, store, options.user !== undefined);
    }
    this.results = new Results(this.redactor, writer, this.budget, this.totals, editing);
    if (options.protector) engineOf(options.protector).pseudonyms.vault.addForgetter(this);
  }

  /** The vault calls this when some of the user's entries have been erased. */
  forget(entries: readonly Entry[]): void {
    const erased = new ErasedValues(engineOf(this.options.protector).pseudonyms, entries);
    this.erasures++;
    this.redactor.forget(erased);
    this.cutResults?.clear();
    this.options.workers?.forget();
    this.onErasure?.(erased);
  }

  /** All that a task in a thread uses besides the vault. The totals come back last, and so only from a run that stands. */
  stateWith(own: WorkState): WorkState {
    const { given, returned } = this.redactor.state;
    const warned = copyableSet(this.shared.warned);
    const cutResults = this.cutResults ? [this.cutResults.results] : [];
    const totals: Copyable<Totals> = { contents: () => [this.totals], take: (added) => this.totals.add(added) };
    return {
      given: [...given, warned, ...own.given],
      returned: [...returned, ...cutResults, ...own.returned, warned, totals],
    };
  }

  /** Whether a model may have to write a pseudonym or a stand-in where a program expects a value. */
  get restoresWords(): boolean {
    const { protector, restores, editing = false } = this.options;
    return restores && protector !== undefined && (editing || engineOf(protector).hider.hasLookAlikes);
  }

  /** A conversation with the same options that knows nothing of this one. */
  forUser(user: string, protector: Protector | undefined): Conversation {
    return new Conversation({ ...this.options, user, protector }, this.shared);
  }

  /**
   * Runs work that may issue or restore pseudonyms. Those of other processes are known to it, and its own are saved
   * before this resolves. The work may run twice, and then counts once.
   *
   * @param reads Gives the values that the work is going to protect, so that recognizers are asked about all of them
   * together. Any that it leaves out costs another run.
   * @param signal Ends the wait for the recognizers.
   */
  async transact<T>(
    work: () => T,
    reads: () => Value[] = () => [],
    signal?: AbortSignal,
    activity?: Activity,
  ): Promise<T> {
    const { redactor, totals } = this;
    const answers = redactor.questionsAbout(reads, signal);
    let isCounted = false;
    const repeatable = (): T => {
      const takeBack = isCounted || answers ? totals.checkpoint() : undefined;
      try {
        return redactor.withAnswers(answers, work);
      } finally {
        if (isCounted || answers?.hasQuestions) takeBack?.();
        else isCounted = true;
      }
    };
    return transact(this.options, { repeatable: () => this.counted(activity, repeatable) }, answers);
  }

  /** Runs synchronous work, and adds what it hides, cuts, withholds, restores and stops to an activity. */
  counted<T>(activity: Activity | undefined, work: () => T): T {
    if (!activity || !this.options.audit) return work();
    const before = this.totals.report();
    this.activity = activity;
    try {
      return work();
    } finally {
      this.activity = undefined;
      activity.add(before, this.totals.report());
    }
  }

  /** Writes an audit record, if there is an audit. Send nothing before it resolves. */
  async record(endpoint: string, facts: AuditFacts): Promise<void> {
    const { audit, user } = this.options;
    await audit?.record({ user, endpoint: this.redactor.scrub(endpoint), ...facts });
  }

  /**
   * Why a call must not reach its tool, in words for the model, or `undefined` if it may.
   * @param guard Holds the traces of what this model was sent.
   */
  refusalOf(args: Value, guard: WriteBackGuard, scope: RestoreScope = {}): string | undefined {
    const text = writeJson(args);
    this.standIns?.noteLost(text);
    const lost = this.standIns && standInsIn(text).find((word) => !this.standIns?.canRestore(word, scope.allows));
    const fault = lost ? `${lost}, whose value is no longer known. Read the data again` : guard.faultIn(args);
    const advised = fault === undefined || this.options.editing ? fault : fault + EDITING_ADVICE;
    const reason = advised ?? (mayHoldPseudonym(text) ? this.doubtIn(args, scope) : undefined);
    if (reason === undefined) return undefined;
    this.totals.results.refused++;
    if (scope.activity) scope.activity.stoppedCalls++;
    return `tamis stopped this call. Its arguments hold ${reason}.`;
  }

  /** Whether a call may be stopped because no spelling of this pseudonym's value is sure to be right. */
  needsEscapes(pseudonym: string): boolean {
    const { protector } = this.options;
    return protector !== undefined && /['`$\\]/.test(engineOf(protector).pseudonyms.vault.jsonOf(pseudonym) ?? "");
  }

  /**
   * Puts real values into what a model wrote for a program, where only the exact spelling of a pseudonym counts.
   * @param keepsStrings Whether a string stays one, even where it stood for a number.
   */
  restoreArguments(args: Value, scope: RestoreScope = {}, keepsStrings = false): Value {
    const { protector, restores } = this.options;
    if (!protector || !restores) return args;
    this.redactor.learnRestored(args);
    this.standIns?.noteLost(writeJson(args));
    return restoreValue(engineOf(protector).pseudonyms, args, this.asCode(scope), keepsStrings);
  }

  /** `restoreArguments` for a text of arguments that comes in chunks. It is not for `editing`, which needs them whole. */
  argumentsRestorer(scope: RestoreScope = {}): TextRestorer | undefined {
    const { protector, restores } = this.options;
    return protector && restores
      ? new TextRestorer(engineOf(protector).pseudonyms, this.asCode(scope), false)
      : undefined;
  }

  /** Restores a model's prose, in chunks or whole. A secret's stand-in stays. Gives nothing where nothing is restored. */
  replyRestorer({ allows, activity }: RestoreScope = {}, prefill?: string): TextRestorer | undefined {
    const { protector, restores } = this.options;
    const how = {
      allows,
      prefill,
      knowledge: this.redactor.sightings,
      onDoubt: this.warnOfDoubt,
      onRestored: activity?.onRestored,
    };
    return protector && restores ? new TextRestorer(engineOf(protector).pseudonyms, how) : undefined;
  }

  /** Answers a call of `tamis_more`. A bad call gets its cause as the answer. */
  answerMore(args: JsonObject): { texts: string[]; isError: boolean; traces?: Partial<Traces> } {
    try {
      if (!this.more) throw new TamisError("option", "No budget is set, so nothing was cut.");
      const { page, status, traces } = this.more.call(args);
      this.totals.tokens.output += page.tokens() + status.tokens();
      return { texts: [page.text, status.text], isError: false, traces };
    } catch (error) {
      return { texts: [error instanceof TamisError ? error.message : this.withhold(error)], isError: true };
    }
  }

  /** Reports a message that failed and so is not sent, and gives what is said in its place. */
  withhold(error: unknown): string {
    // The message has not failed. Its transaction runs again once the recognizers have answered.
    if (this.redactor.hasQuestions) throw error;
    // Any other error's message may quote the data.
    const cause = error instanceof TamisError ? error.message : `It met a defect (${(error as Error).name}).`;
    const reason = `tamis withheld a message. ${this.redactor.scrub(cause)}`;
    this.totals.results.withheld++;
    this.options.warn(reason);
    return reason;
  }

  private asCode({ allows, tool, activity = this.activity }: RestoreScope): RestorerOptions {
    const { standIns } = this;
    return {
      isCode: true,
      verbatim: this.options.editing,
      lead: tool === undefined ? "" : `${JSON.stringify(tool)},`,
      knowledge: this.redactor.sightings,
      allows,
      secretOf: standIns && ((word) => (standIns.canRestore(word, allows) ? standIns.sourceOf(word) : undefined)),
      onInsideWord: (word) => this.warnOnce(`A pseudonym inside a longer word was not restored: ${word}.`),
      onDoubt: this.warnOfDoubt,
      onRestored: activity?.onRestored,
    };
  }

  /** The first word whose value can't be put into these arguments for sure, and what to do about it. */
  private doubtIn(args: Value, scope: RestoreScope): string | undefined {
    const { protector, restores } = this.options;
    if (!protector || !restores) return undefined;
    let first: string | undefined;
    const onDoubt = (word: string, doubt: Doubt): void => {
      if (doubt !== "spelling") first ??= `${word} ${DOUBT_ADVICE[doubt]}`;
    };
    restoreValue(engineOf(protector).pseudonyms, args, {
      ...this.asCode(scope),
      onInsideWord: undefined,
      onRestored: undefined,
      onDoubt,
    });
    return first;
  }

  private readonly warnOfDoubt = (word: string, doubt: Doubt): void =>
    this.warnOnce(`${DOUBT_WARNINGS[doubt]}: ${word}.`);

  /** Gives a warning once, however many users it concerns. */
  warnAll(message: string): void {
    if (this.shared.warned.has(message)) return;
    this.shared.warned.add(message);
    this.options.warn(message);
  }

  /** Gives a warning once for this user, with nothing sensitive in it. */
  warnOnce(message: string): void {
    this.warned ??= new Set();
    if (this.warned.has(message) || this.warned.size === MAX_REMEMBERED_WARNINGS) return;
    this.warned.add(message);
    this.options.warn(this.redactor.scrub(message));
  }
}
