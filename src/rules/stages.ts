import type { Sink } from "../value/sink.ts";
import { KeepStage } from "./keep.ts";
import { RuleLog, type StageOptions } from "./log.ts";
import { Matcher } from "./matcher.ts";
import { moveStage } from "./move.ts";
import { RemoveStage } from "./remove.ts";
import { RenameStage } from "./rename.ts";
import { ReplaceStage } from "./replace.ts";
import { isProtectRule, matchersOf, type Rule, type RuleOutcome } from "./rule.ts";
import { SealStage } from "./seal.ts";

export type { RuleOutcome, StageOptions };

export interface RuleStages {
  /** Takes one document, and passes it on edited. */
  sink: Sink;
  /** What each rule did. Call it once the document has ended. */
  finish(): RuleOutcome[];
}

function stageFor(rule: Rule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  if (rule.op === "remove") return new RemoveStage(matcher, log, next);
  if (rule.op === "keep") return new KeepStage(matcher, log, next);
  if (rule.op === "replace") return new ReplaceStage(rule, matcher, log, next);
  if (rule.op === "rename") return new RenameStage(rule, matcher, log, next);
  return rule.op === "move" ? moveStage(rule, matcher, log, next) : new SealStage(rule, matcher, log, next);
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

/**
 * Chains one stage for each rule in front of `next`. A rule that fails for a match leaves that match as it was, so
 * unless `failFast` is set, the caller must discard the output when an outcome has errors.
 */
export function ruleStages(rules: readonly Rule[], next: Sink, options: StageOptions = {}): RuleStages {
  const logs = rules.map((rule, index) => new RuleLog(rule, index, options));
  const matchers: Matcher[] = [];
  const sink = rules.reduceRight((rest, rule, index) => {
    const log = logs[index];
    const matcher = isActive(rule, log) ? log.guarded("matcher", () => new Matcher(rule, log)) : undefined;
    if (!matcher) return rest;
    matchers.push(matcher);
    return log.guarded(rule.op === "replace" ? "value" : "target", () => stageFor(rule, matcher, log, rest)) ?? rest;
  }, next);
  return {
    sink,
    finish() {
      for (const matcher of matchers) matcher.finish();
      return logs.map((log) => log.outcome);
    },
  };
}
