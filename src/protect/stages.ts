/**
 * Protection is two stages, with the rules between them. The first marks what is sensitive while every clue is still
 * in its place, and the second hides what is marked or sealed. Where rules can add a clue, as a rename to `password`
 * does, marking runs once more after them.
 */

import { replaced } from "../text/spans.ts";
import { LIMITS } from "../value/limits.ts";
import type { Finding } from "../value/marked.ts";
import { MASK } from "../value/sealed.ts";
import type { ContainerKind, Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import { engineOf } from "./engine.ts";
import { merged } from "./find/finding.ts";
import { HideStage } from "./hide/hide-stage.ts";
import { IgnoredPaths } from "./hide/ignored-paths.ts";
import type { InStrings } from "./hide/in-strings.ts";
import type { Listeners } from "./hide/walker.ts";
import { KnownValues } from "./known/known-values.ts";
import { Gatherer } from "./mark/gatherer.ts";
import { MarkStage, type MarkStageOptions } from "./mark/mark-stage.ts";
import { Marker } from "./mark/marker.ts";
import { Scope } from "./mark/scope.ts";
import { TextStage } from "./mark/text-stage.ts";
import type { Protector } from "./protector.ts";
import { PLAIN_KIND } from "./vault/pseudonyms.ts";

/** Up to this size, all of an input is one scope. */
export const MAX_SCOPE_CHARACTERS = 16 * 1024 * 1024;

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

export interface ProtectOptions extends Listeners, Knowledge, InputFacts {
  between?: RulesBetween;
  inStrings?: InStrings;
  /** Whether the document is plain text, which may come in pieces: see formats/text.ts. */
  isText?: boolean;
  /** Whether the document is one scope even with keyed pseudonyms, as a part of a conversation is. */
  isOneScope?: boolean;
  maxScopeCharacters?: number;
}

const NO_RULES: RulesBetween = { stages: (next) => next, makesKeys: false, holdsParts: false, kinds: [] };

/** Protects one document, and changes what it is given. Up to the size of a scope, batches make no difference. */
export function protectStages(protector: Protector, next: Sink, options: ProtectOptions = {}): Sink {
  const engine = engineOf(protector);
  engine.pseudonyms.vault.announceUse();
  const { between = NO_RULES, inStrings = {}, isText = false, isLive = () => false, inputBytes = 0 } = options;
  const { known = new KnownValues(), withoutVault = false } = options;
  for (const kind of between.kinds) engine.hider.expect(kind ?? PLAIN_KIND);
  const scope = new Scope(engine, known, !withoutVault);
  const isolates = engine.isKeyed && !options.isOneScope;
  const keySpans = new Map<string, readonly Finding[]>();
  // A patch can't name a piece of a text.
  const { maxScopeCharacters = isText && options.patch ? LIMITS.memory : MAX_SCOPE_CHARACTERS } = options;
  const isStreamed = (): boolean => isLive() || inputBytes > maxScopeCharacters;

  if (isText) {
    const { chosenIn, ...style } = inStrings;
    const hide = new HideStage(engine, next, options, { ...style, isText }, keySpans);
    const marking = new TextStage(scope, between.stages(hide), { isolatesLines: isolates, isLive, chosenIn });
    return new Gatherer(marking, maxScopeCharacters, isStreamed);
  }

  const hide = new HideStage(engine, next, options, inStrings, keySpans);
  const opensRoot = (kind: ContainerKind): boolean => isStreamed() || (isolates && kind === "array");
  const markStage = (within: Scope, after: Sink, own: Partial<MarkStageOptions>): Gatherer => {
    const how = { keySpans, makesKeys: between.makesKeys, isolatesRecords: isolates, isLive, ...own };
    return new Gatherer(new MarkStage(engine, within, after, how), maxScopeCharacters, opensRoot);
  };
  // The paths of `ignorePaths` are those after the rules, which may have shifted a list's items.
  const rescanFor = between !== NO_RULES && engine.ignoredPaths.length > 0 ? "values" : between.rescanFor;
  // A value that a rule has put under a sensitive key, such as "anonymous", says nothing of the same value elsewhere.
  const repeat = { isRepeat: rescanFor === "roles", staysInPlace: between.rescanFor === "values" };
  const again = rescanFor && markStage(new Scope(engine, new KnownValues(), false), hide, repeat);
  let hiddenBatches = 0;
  const forgetHiddenKeys = (): void => {
    if (hide.batches > hiddenBatches && !again?.isHolding && !between.holdsParts) keySpans.clear();
    hiddenBatches = hide.batches;
  };
  return markStage(scope, between.stages(again ?? hide), { onPassed: forgetHiddenKeys });
}

/** Adds to `known` what protecting a value would, and hides nothing. It changes the value. */
export function addFindings(protector: Protector, value: Value, known: KnownValues): void {
  const marker = new Marker(new Scope(engineOf(protector), known, false), { keySpans: new Map() });
  marker.find(value, undefined, new IgnoredPaths(engineOf(protector).ignoredPaths).inWhole(value), "");
}

/** Masks the findings and the known values in a message, whatever the protector's mode, and leaves the vault alone. */
export function scrub(protector: Protector, message: string, { known, withoutVault }: Knowledge = {}): string {
  const scope = new Scope(engineOf(protector), known ?? new KnownValues(), !withoutVault);
  return replaced(message, merged(scope.detect(message, undefined), scope.search(message, false)), () => MASK);
}
