import { MatchTree } from "../jsonpath/match-tree.ts";
import { keepLayoutOf } from "../value/keep-layout.ts";
import type { PatchOperation } from "../value/pointer.ts";
import type { Sink } from "../value/sink.ts";
import { editingStage, type LoggedStage, ruleStage } from "./editing-stage.ts";
import type { LogOptions, RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { PathAdvisor } from "./path-advisor.ts";
import { pitfallsOf } from "./pitfalls.ts";
import { PruneStage } from "./prune.ts";
import { RootStage } from "./root.ts";
import { isProtectRule, type Rule, type RuleOutcome } from "./rule.ts";
import { SealStage } from "./seal.ts";
import { SelectStage } from "./select.ts";
import { type ChosenIn, TruncateStage } from "./truncate.ts";

export type { RuleOutcome };

export interface StageOptions extends Pick<LogOptions, "failFast"> {
  /** Takes each rule's operations. The patch is all of them, rule by rule. */
  patchFor?: (ruleIndex: number) => (operation: PatchOperation) => void;
  /** Given where the protection stage lets rules reach into strings, so that no cut keeps them from that. */
  chosenIn?: ChosenIn;
}

export interface RuleStages {
  /** Takes one document, and passes it on edited. */
  sink: Sink;
  /** What each rule did. Call it once the document has ended. */
  finish(): RuleOutcome[];
}

function stageOf(rule: Rule, index: number, next: Sink, options: LogOptions, chosenIn?: ChosenIn): LoggedStage {
  const anyStage = (_rule: Rule, matcher: Matcher, log: RuleLog): Sink => {
    if (rule.op === "root") return new RootStage(rule, matcher, log, next);
    if (rule.op === "select") return new SelectStage(rule, matcher, log, next);
    if (rule.op === "truncate") return new TruncateStage(rule.length, chosenIn, matcher, log, next);
    if (rule.op === "prune") return new PruneStage(matcher, log, next);
    return isProtectRule(rule) ? new SealStage(rule, matcher, log, next) : editingStage(rule, matcher, log, next);
  };
  const advisor = new PathAdvisor(!rule.allowEmptyMatcher);
  const { sink, finish } = ruleStage(rule, index, next, options, anyStage, advisor);
  return {
    sink,
    finish() {
      const outcome = finish();
      if (outcome.errors.length > 0) return outcome;
      const pitfalls = pitfallsOf(rule).map((warning) => `Rule ${index + 1} (${rule.op}): ${warning}`);
      const ofFields = sink !== next && sink instanceof SelectStage ? sink.warnings() : [];
      return { ...outcome, warnings: [...pitfalls, ...outcome.warnings, ...ofFields] };
    },
  };
}

/**
 * Chains one stage for each rule in front of `next`. A rule that fails for a match leaves that match as it was, so
 * unless `failFast` is set, the caller must discard the output when an outcome has errors.
 */
export function ruleStages(rules: readonly Rule[], next: Sink, options: StageOptions = {}): RuleStages {
  // It has a `Branch` too. tamis/remap has no long runs, and its bundle is spared this.
  keepLayoutOf(new MatchTree(null));
  // Asked for in the rules' order, although the chain is built from its end.
  const patches = rules.map((_rule, index) => options.patchFor?.(index));
  const stages: LoggedStage[] = [];
  for (let index = rules.length - 1; index >= 0; index--) {
    const rest = stages[0]?.sink ?? next;
    const logging = { patch: patches[index], failFast: options.failFast };
    stages.unshift(stageOf(rules[index], index, rest, logging, options.chosenIn));
  }
  return { sink: stages[0]?.sink ?? next, finish: () => stages.map((stage) => stage.finish()) };
}
