import type { RulesFile } from "../pipeline/rules-file.ts";
import { TextRules } from "../rules/in-text.ts";
import { isHidingRule, isNarrowingRule, type Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";

/** A result that lacks the usual envelope, such as a notice, stays as it is. */
const forAnyResult = (rule: Rule): Rule => (rule.op === "root" ? { ...rule, allowEmptyValue: true } : rule);

/** Which rules apply where, and how often each has matched. All users of a proxy share it. */
export class RuleSets {
  /** Those of every tool, less the disabled ones. */
  readonly all: Rule[];
  /** What applies outside a tool's result. */
  readonly hiding: Rule[];
  private readonly general: Rule[];
  private readonly byTool = new Map<string, Rule[]>();
  private readonly hidingByTool = new Map<string, Rule[]>();
  private readonly compiled = new WeakMap<Rule[], TextRules>();
  private readonly matches = new Map<Rule, number>();

  constructor(rules: Rule[], tools: RulesFile["tools"] = {}) {
    const general = rules.map(forAnyResult);
    const byTool = Object.entries(tools).map(([name, tool]) => [name, tool.rules.map(forAnyResult)] as const);
    this.general = general;
    this.all = [general, ...byTool.map(([, own]) => own)].flat().filter(({ disabled }) => !disabled);
    this.hiding = general.filter(isHidingRule);
    for (const [name, own] of byTool) this.byTool.set(name, [...general, ...own]);
    for (const [name, own] of this.byTool) this.hidingByTool.set(name, own.filter(isHidingRule));
  }

  /**
   * The rules for a tool's results. An error keeps its cause, so `keep`, `root` and `select` don't apply to one.
   * @param tool Unknown for a task or a call that was not seen to start.
   */
  of(tool: string | undefined, isError = false): Rule[] {
    if (tool === undefined && this.byTool.size > 0) {
      throw new TamisError(
        "rule",
        "It is not known which tool made it, and so which rules apply. Call the tool again.",
      );
    }
    const rules = this.byTool.get(tool ?? "") ?? this.general;
    return isError ? rules.filter((rule) => !isNarrowingRule(rule)) : rules;
  }

  /** The rules for what a tool says beside its result's texts, such as a protocol error or a blob. */
  hidingOf(tool: string | undefined): Rule[] {
    return this.hidingByTool.get(tool ?? "") ?? this.hiding;
  }

  inText(rules: Rule[]): TextRules {
    const compiled = this.compiled.get(rules) ?? new TextRules(rules, (rule) => this.addMatches(rule, 1));
    this.compiled.set(rules, compiled);
    return compiled;
  }

  addMatches(rule: Rule, count: number): void {
    this.matches.set(rule, (this.matches.get(rule) ?? 0) + count);
  }

  /** The matches so far, by the rule's place in `all`. */
  contents(): [index: number, count: number][] {
    const matches = Array.from(this.matches, ([rule, count]): [number, number] => [this.all.indexOf(rule), count]);
    return matches.filter(([index]) => index >= 0);
  }

  take([index, count]: [index: number, count: number]): void {
    this.addMatches(this.all[index], count);
  }

  /** The rules that ran and never matched, which may be misspelt. */
  unmatched(): Rule[] {
    return [...this.matches].flatMap(([rule, count]) =>
      count > 0 || rule.allowEmptyMatcher || rule.disabled ? [] : rule,
    );
  }
}
