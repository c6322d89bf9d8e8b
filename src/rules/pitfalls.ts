import { parsePath } from "../jsonpath/parse.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Expression, expressionsIn, picksOf } from "../jsonpath/syntax.ts";
import { matchersOf, type Rule } from "./rule.ts";

function isLooseTestForEmpty(expression: Expression): boolean {
  if (expression.type !== "apply" || (expression.name !== "==" && expression.name !== "!=")) return false;
  return expression.operands.some((operand) => operand.type === "literal" && operand.value === "");
}

/** Only a filter in JavaScript compares loosely. */
function comparesLooselyWithEmpty(path: string): boolean {
  return parsePath(path, "default").segments.some((segment) => {
    const picks = picksOf(segment).filter((pick) => pick.type === "filter" && pick.language === "script");
    return expressionsIn({ type: "child", picks }).some(isLooseTestForEmpty);
  });
}

/** Warnings for a checked rule that works as documented, but seldom as its writer meant. */
export function pitfallsOf(rule: Rule): string[] {
  if (rule.disabled) return [];
  const warnings = matchersOf(rule)
    .filter(comparesLooselyWithEmpty)
    .map(
      (path) =>
        `in ${shownPath(path)}, 0 and false also equal an empty string, as in JavaScript. Compare with === or !==. To drop empty members, use --prune or a prune rule.`,
    );
  const value = rule.op === "replace" && rule.valueMode !== "literal" ? rule.value : undefined;
  if (typeof value === "string" && /^\s*@[.[]/.test(value)) {
    warnings.push(
      `the value ${shownPath(value)} is written as text, and not looked up in each match. To take a field of each match, use a select rule or --fields. If the text is meant, set valueMode to literal.`,
    );
  }
  return warnings;
}
