import type { PatchOperation } from "../value/pointer.ts";
import type { Sink } from "../value/sink.ts";
import { KeepStage } from "./keep.ts";
import { type LogOptions, RuleLog } from "./log.ts";
import { Matcher } from "./matcher.ts";
import { moveStage } from "./move.ts";
import { RemoveStage } from "./remove.ts";
import { RenameStage } from "./rename.ts";
import { ReplaceStage } from "./replace.ts";
import { isProtectRule, matchersOf, type Rule, type RuleOutcome } from "./rule.ts";
import { SealStage } from "./seal.ts";

export type { RuleOutcome };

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

type StageMaker = (rule: Rule, matcher: Matcher, log: RuleLog, next: Sink) => Sink;

function editingStage(rule: Rule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  if (rule.op === "remove") return new RemoveStage(matcher, log, next);
  if (rule.op === "keep") return new KeepStage(matcher, log, next);
  if (rule.op === "replace") return new ReplaceStage(rule, matcher, log, next);
  if (rule.op === "rename") return new RenameStage(rule, matcher, log, next);
  return rule.op === "move" ? moveStage(rule, matcher, log, next) : next;
}

/** Apart from `editingStage`, so that tamis/remap, which can't protect, is bundled without the code of seals. */
function anyStage(rule: Rule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  return isProtectRule(rule) ? new SealStage(rule, matcher, log, next) : editingStage(rule, matcher, log, next);
}

/** Whether a rule has anything to do. One that `checkRules` hasn't seen may be faulty. */
function isActive(rule: Rule, log: RuleLog): boolean {
  if (rule.disabled) return false;
  // tamis/remap has no protection stage to resolve a sealed value.
  if (!["remove", "replace", "move", "rename", "keep"].includes(rule.op) && (log.compatible || !isProtectRule(rule))) {
    log.error(`${log.title} op error: The op must be remove, replace, move, rename or keep`);
    return false;
  }
  if (rule.op !== "replace" || rule.value !== undefined) return matchersOf(rule).length > 0;
  if (!rule.allowEmptyValue) log.fieldError("value", "replacement value is required");
  return false;
}

/** The stage of the rule at `index`, in front of `next`. */
export function ruleStage(
  rule: Rule,
  index: number,
  next: Sink,
  options: LogOptions,
  stageFor: StageMaker = editingStage,
): { sink: Sink; finish(): RuleOutcome } {
  const log = new RuleLog(rule, index, options);
  const matcher = isActive(rule, log) ? log.withFieldError("matcher", () => new Matcher(rule, log)) : undefined;
  const field = rule.op === "replace" ? "value" : "target";
  return {
    sink: (matcher && log.withFieldError(field, () => stageFor(rule, matcher, log, next))) ?? next,
    finish() {
      matcher?.finish();
      return log.outcome;
    },
  };
}

/**
 * Chains one stage for each rule in front of `next`. A rule that fails for a match leaves that match as it was, so
 * unless `failFast` is set, the caller must discard the output when an outcome has errors.
 */
export function ruleStages(rules: readonly Rule[], next: Sink, options: StageOptions = {}): RuleStages {
  // Asked for in the rules' order, although the chain is built from its end.
  const patches = rules.map((_rule, index) => options.patchFor?.(index));
  const stages: ReturnType<typeof ruleStage>[] = [];
  for (let index = rules.length - 1; index >= 0; index--) {
    const rest = stages[0]?.sink ?? next;
    stages.unshift(
      ruleStage(rules[index], index, rest, { patch: patches[index], failFast: options.failFast }, anyStage),
    );
  }
  return { sink: stages[0]?.sink ?? next, finish: () => stages.map((stage) => stage.finish()) };
}
