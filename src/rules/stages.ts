import type { PatchOperation } from "../value/pointer.ts";
import type { Sink } from "../value/sink.ts";
import { editingStage, type LoggedStage, ruleStage } from "./editing-stage.ts";
import type { LogOptions, RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { isProtectRule, type Rule, type RuleOutcome } from "./rule.ts";
import { SealStage } from "./seal.ts";

export { type RuleOutcome, ruleStage };

export interface StageOptions extends Pick<LogOptions, "failFast"> {
  /** Takes each rule's operations. The patch is all of them, rule by rule. */
  patchFor?: (ruleIndex: number) => (operation: PatchOperation) => void;
}

export interface RuleStages {
  /** Takes one document, and passes it on edited. */
  sink: Sink;
  /** What each rule did. Call it once the document has ended. */
  finish(): RuleOutcome[];
}

/** Apart from `editingStage`, so that tamis/remap, which can't protect, is bundled without the code of seals. */
function anyStage(rule: Rule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  return isProtectRule(rule) ? new SealStage(rule, matcher, log, next) : editingStage(rule, matcher, log, next);
}

/**
 * Chains one stage for each rule in front of `next`. A rule that fails for a match leaves that match as it was, so
 * unless `failFast` is set, the caller must discard the output when an outcome has errors.
 */
export function ruleStages(rules: readonly Rule[], next: Sink, options: StageOptions = {}): RuleStages {
  // Asked for in the rules' order, although the chain is built from its end.
  const patches = rules.map((_rule, index) => options.patchFor?.(index));
  const stages: LoggedStage[] = [];
  for (let index = rules.length - 1; index >= 0; index--) {
    const rest = stages[0]?.sink ?? next;
    stages.unshift(
      ruleStage(rules[index], index, rest, { patch: patches[index], failFast: options.failFast }, anyStage),
    );
  }
  return { sink: stages[0]?.sink ?? next, finish: () => stages.map((stage) => stage.finish()) };
}
