/** The rules that tamis/remap has too. The others are in stages.ts, which its bundle leaves out. */

import type { Sink } from "../value/sink.ts";
import { KeepStage } from "./keep.ts";
import { type LogOptions, RuleLog } from "./log.ts";
import { Matcher } from "./matcher.ts";
import { moveStage } from "./move.ts";
import type { PathAdvisor } from "./path-advisor.ts";
import { RemoveStage } from "./remove.ts";
import { RenameStage } from "./rename.ts";
import { ReplaceStage } from "./replace.ts";
import { matchersOf, type Rule, type RuleOutcome } from "./rule.ts";

export interface LoggedStage {
  sink: Sink;
  finish(): RuleOutcome;
}

export function editingStage(rule: Rule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  if (rule.op === "remove") return new RemoveStage(matcher, log, next);
  if (rule.op === "keep") return new KeepStage(matcher, log, next);
  if (rule.op === "replace") return new ReplaceStage(rule, matcher, log, next);
  if (rule.op === "rename") return new RenameStage(rule, matcher, log, next);
  return rule.op === "move" ? moveStage(rule, matcher, log, next) : next;
}

/** Whether a rule has anything to do. One that `checkRules` hasn't seen may be faulty. */
function isActive(rule: Rule, log: RuleLog): boolean {
  if (rule.disabled) return false;
  if (log.compatible && !["remove", "replace", "move", "rename", "keep"].includes(rule.op)) {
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
  stageFor = editingStage,
  advisor?: PathAdvisor,
): LoggedStage {
  const log = new RuleLog(rule, index, options);
  const matcher = isActive(rule, log)
    ? log.withFieldError("matcher", () => new Matcher(rule, log, advisor))
    : undefined;
  const field = rule.op === "replace" ? "value" : "target";
  return {
    sink: (matcher && log.withFieldError(field, () => stageFor(rule, matcher, log, next))) ?? next,
    finish() {
      matcher?.finish();
      return log.outcome;
    },
  };
}
