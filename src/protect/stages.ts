/**
 * Protection is two stages, with the rules between them. The first marks what is sensitive while every clue is still
 * in its place, and the second hides what is marked or sealed. Where rules can add a clue, as a rename to `password`
 * does, marking runs once more after them. Where there are recognizers, each marking has a stage before it that holds
 * the input back until they have answered.
 */

import { replaced } from "../text/spans.ts";
import { LIMITS } from "../value/limits.ts";
import type { Finding } from "../value/marked.ts";
import { NOWHERE } from "../value/nowhere.ts";
import { MASK } from "../value/sealed.ts";
import type { SharedWork } from "../value/shared-work.ts";
import type { ContainerKind, Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import { engineOf } from "./engine.ts";
import { merged, NO_FINDINGS } from "./find/finding.ts";
import { HideStage } from "./hide/hide-stage.ts";
import { IgnoredPaths } from "./hide/ignored-paths.ts";
import type { InStrings } from "./hide/in-strings.ts";
import type { Listeners } from "./hide/walker.ts";
import { type JobPart, observerOf } from "./job-part.ts";
import { KnownValues } from "./known/known-values.ts";
import { Gatherer } from "./mark/gatherer.ts";
import { MarkStage, type MarkStageOptions } from "./mark/mark-stage.ts";
import { Marker } from "./mark/marker.ts";
import { cannotWait, Scope, type ScopeContext } from "./mark/scope.ts";
import { FindingsWriter } from "./mark/shared-findings.ts";
import { TextStage } from "./mark/text-stage.ts";
import type { Protector } from "./protector.ts";
import type { Answers } from "./recognize/answers.ts";
import { QuestionStage, textQuestionStage } from "./recognize/question-stage.ts";
import { PLAIN_KIND } from "./vault/pseudonyms.ts";

/** What is known besides the findings of one document. */
export interface Knowledge {
  /** Values that are hidden too, and to which the document's are added. Give it to make one scope of several values. */
  known?: KnownValues;
  /** Leaves out what the vault holds, so that the output doesn't depend on other documents. */
  withoutVault?: boolean;
}

/** What is known of the input before it has ended. */
export interface InputFacts {
  /** Whether its records are passed on as they arrive. It is asked once the document has started. */
  isLive?: () => boolean;
  /** Its size, where that is known. */
  inputBytes?: number;
  /** Where it is one of several. */
  job?: JobPart;
  /** Where threads share its reading. */
  shared?: SharedWork;
  maxScopeCharacters?: number;
}

/** The rules that run between marking and hiding. */
export interface RulesBetween {
  /** Gives the first of their stages, with the given sink after the last. */
  stages(next: Sink): Sink;
  /** What they can bring that marking hasn't seen. */
  rescanFor?: "roles" | "values";
  makesKeys: boolean;
  /** Whether they may pass on a part of a batch later than the rest. */
  holdsParts: boolean;
  /**
   * The `kind` of each rule that pseudonymizes, or `undefined` for one that has none. With these, text that looks like
   * such a pseudonym is noticed even before the rule's first match.
   */
  kinds: readonly (string | undefined)[];
}

export interface ProtectOptions extends Omit<Listeners, "observe">, Knowledge, InputFacts, ScopeContext {
  between?: RulesBetween;
  inStrings?: InStrings;
  /** Whether the document is plain text, which may come in pieces: see formats/text.ts. */
  isText?: boolean;
  /** Whether it was read from a workbook or a CSV. */
  isTable?: boolean;
  /** Whether the document is one scope even with keyed pseudonyms, as a part of a conversation is. */
  isOneScope?: boolean;
}

const NO_RULES: RulesBetween = { stages: (next) => next, makesKeys: false, holdsParts: false, kinds: [] };

/** In a worker thread, nothing follows marking, and known values are only noted. */
function onlyFinding(options: ProtectOptions): ProtectOptions {
  const between = { ...(options.between ?? NO_RULES), stages: () => NOWHERE };
  return { ...options, between, known: new FindingsWriter(), inStrings: {} };
}

/** Protects one document, and changes what it is given. Up to the size of a scope, batches make no difference. */
export function protectStages(protector: Protector, next: Sink, given: ProtectOptions = {}): Sink {
  const engine = engineOf(protector);
  const options = given.shared?.isWorker ? onlyFinding(given) : given;
  const { answers, scripts, job, shared } = options;
  if (engine.recognition && !answers) throw cannotWait();
  engine.pseudonyms.vault.announceUse();
  const { between = NO_RULES, inStrings = {}, isText = false, isLive = () => false, inputBytes = 0 } = options;
  const learned = job?.isLearning ? job.values : undefined;
  const { withoutVault = false } = options;
  const known = learned ?? options.known ?? new KnownValues();
  const listeners = { patch: options.patch, found: options.found, observe: observerOf(engine, job) };
  for (const kind of between.kinds) engine.hider.expect(kind ?? PLAIN_KIND);
  const scope = new Scope(engine, known, !withoutVault, { answers, scripts, job });
  const isolates = engine.isKeyed && !options.isOneScope;
  const keySpans = new Map<string, readonly Finding[]>();
  const onHidden = (): void => answers?.noteOutput();
  // A patch can't name a piece of a text.
  const { maxScopeCharacters = isText && options.patch ? LIMITS.memory : LIMITS.scope } = options;
  const isStreamed = (): boolean => isLive() || inputBytes > maxScopeCharacters;

  if (isText) {
    const { chosenIn, ...style } = inStrings;
    const hide = new HideStage(engine, next, listeners, { ...style, isText }, keySpans, onHidden);
    const marking = new TextStage(scope, between.stages(hide), { isolatesLines: isolates, isLive, chosenIn, shared });
    const asking = answers ? textQuestionStage(answers, marking, isLive) : marking;
    return new Gatherer(asking, maxScopeCharacters, isStreamed);
  }

  const hide = new HideStage(engine, next, listeners, inStrings, keySpans, onHidden);
  const opensRoot = (kind: ContainerKind): boolean => isStreamed() || (isolates && kind === "array");
  const markStage = (within: Scope, after: Sink, own: Partial<MarkStageOptions>): Gatherer => {
    const how = { keySpans, makesKeys: between.makesKeys, isolatesRecords: isolates, isLive, ...own };
    const marking = new MarkStage(engine, within, after, how);
    const asking = answers ? new QuestionStage(engine, answers, marking) : marking;
    return new Gatherer(asking, maxScopeCharacters, opensRoot);
  };
  // The paths of `ignorePaths` are those after the rules, which may have shifted a list's items.
  const rescanFor = between !== NO_RULES && engine.ignoredPaths.length > 0 ? "values" : between.rescanFor;
  // A value that a rule has put under a sensitive key, such as "anonymous", says nothing of the same value elsewhere.
  const repeat = { isRepeat: rescanFor === "roles", staysInPlace: between.rescanFor === "values" };
  const knownAgain = learned && !repeat.staysInPlace ? learned : new KnownValues();
  const again = rescanFor && markStage(new Scope(engine, knownAgain, false, { answers }), hide, repeat);
  let hiddenBatches = 0;
  const forgetHiddenKeys = (): void => {
    const isHeld = again?.isHolding || answers?.isWaiting || between.holdsParts;
    if (hide.batches > hiddenBatches && !isHeld) keySpans.clear();
    hiddenBatches = hide.batches;
  };
  const first = { onPassed: forgetHiddenKeys, isTable: options.isTable, shared };
  return markStage(scope, between.stages(again ?? hide), first);
}

/** Adds to `known` what protecting a value would, and hides nothing. It changes the value. */
export function addFindings(protector: Protector, value: Value, known: KnownValues, answers?: Answers): void {
  const engine = engineOf(protector);
  const ignored = new IgnoredPaths(engine.ignoredPaths).inWhole(value);
  // If any answer is missing, all the questions are then asked together.
  answers?.expectIn(value, ignored);
  const marker = new Marker(new Scope(engine, known, false, { answers }), { keySpans: new Map() });
  marker.find(value, undefined, ignored, "");
}

/**
 * Masks the findings and the known values in a message, whatever the protector's mode, and leaves the vault alone.
 * @param recognized What recognizers found in the message, if they were asked.
 */
export function scrub(
  protector: Protector,
  message: string,
  { known, withoutVault }: Knowledge = {},
  recognized = NO_FINDINGS,
): string {
  const scope = new Scope(engineOf(protector), known ?? new KnownValues(), !withoutVault);
  const found = scope.detect(message, undefined, recognized);
  return replaced(message, merged(found, scope.search(message, false)), () => MASK);
}
