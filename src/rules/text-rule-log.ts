import { shownPath } from "../jsonpath/scanner.ts";
import type { Span } from "../text/spans.ts";
import { TamisError } from "../value/errors.ts";
import { type ChosenSpan, TextRules } from "./in-text.ts";
import { RuleLog } from "./log.ts";
import { isHidingRule, type Rule, type RuleOutcome } from "./rule.ts";

export interface LoggedTextRules {
  chosenIn(text: string, fresh?: Span): readonly ChosenSpan[];
  /** What each rule did. Call it once the text has ended. */
  outcomes(): RuleOutcome[];
}

/** The rules of a run whose document is plain text, where they can only hide values. */
export function loggedTextRules(rules: readonly Rule[]): LoggedTextRules {
  const logs = new Map(rules.map((rule, index) => [rule, new RuleLog(rule, index, {})]));
  for (const [rule, { title }] of logs) {
    if (rule.disabled || isHidingRule(rule)) continue;
    const advice = "Only rules that remove or protect apply to it. For JSON, give --from json or jsonl.";
    throw new TamisError("rule", `${title} needs a document, but the input is plain text. ${advice}`);
  }
  const textRules = new TextRules(rules, (rule) => (logs.get(rule) as RuleLog).outcome.matchCount++);
  const outcomeOf = ([rule, { outcome, title }]: [Rule, RuleLog]): RuleOutcome => {
    const isFine = outcome.matchCount > 0 || rule.disabled || rule.allowEmptyMatcher;
    return { ...outcome, warnings: isFine ? [] : [`${title}: no matches for ${shownPath(outcome.matcher)}.`] };
  };
  return { chosenIn: (text, fresh) => textRules.chosenIn(text, true, fresh), outcomes: () => [...logs].map(outcomeOf) };
}

/** The rules of a run, as they apply to the strings of its document. */
export function loggedStringRules(rules: readonly Rule[]): {
  chosenIn: LoggedTextRules["chosenIn"];
  addTo(outcomes: RuleOutcome[]): RuleOutcome[];
} {
  const counts = rules.map(() => 0);
  const textRules = new TextRules(rules, (rule) => counts[rules.indexOf(rule)]++);
  const withMatches = (outcome: RuleOutcome, index: number): RuleOutcome =>
    counts[index] === 0 ? outcome : { ...outcome, matchCount: outcome.matchCount + counts[index], warnings: [] };
  return {
    chosenIn: (text, fresh) => textRules.chosenIn(text, false, fresh),
    addTo: (outcomes) => outcomes.map(withMatches),
  };
}
