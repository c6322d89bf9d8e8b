import type { RuleOptions } from "../../rules/rule.ts";
import type { MoveRule, RemoveRule, RenameRule, ReplaceRule } from "./types.ts";

/**
 * A random id for a rule.
 *
 * @example generateRuleId(); // "r-9f03c2a1"
 */
export function generateRuleId(): string {
  const [random] = crypto.getRandomValues(new Uint32Array(1));
  return `r-${random.toString(16).padStart(8, "0")}`;
}

function withDefaults(options: RuleOptions): Required<RuleOptions> {
  const { id = generateRuleId(), allowEmptyMatcher = false, allowEmptyValue = false, disabled = false } = options;
  return { id, allowEmptyMatcher, allowEmptyValue, disabled };
}

/**
 * A rule that removes each match.
 *
 * @example createRemoveRule("$.items[*].debug");
 */
export function createRemoveRule(matcher: string, options: RuleOptions = {}): RemoveRule {
  return { ...withDefaults(options), allowEmptyValue: false, op: "remove", matcher };
}

/**
 * A rule that replaces each match with a value, or with what a `$…` string finds in the document.
 *
 * @example createReplaceRule("$.price", "$100", { valueMode: "literal" });
 */
export function createReplaceRule(
  matcher: string,
  value: unknown,
  options: RuleOptions & Pick<ReplaceRule, "valueMode"> = {},
): ReplaceRule {
  return { ...withDefaults(options), op: "replace", matcher, value, valueMode: options.valueMode ?? "auto" };
}

/**
 * A rule that moves each match to a JSON Pointer or a JSONPath.
 *
 * @example createMoveRule("$.tasks[?(@.done)]", "/archive/-");
 */
export function createMoveRule(
  matcher: string,
  target: string,
  options: RuleOptions & Pick<MoveRule, "targetMode"> = {},
): MoveRule {
  return { ...withDefaults(options), op: "move", matcher, target, targetMode: options.targetMode ?? "auto" };
}

/**
 * A rule that gives each matched member a new key: the target, or what it finds from the member's parent.
 *
 * @example createRenameRule("$.users[*].mail", "email");
 */
export function createRenameRule(
  matcher: string,
  target: string,
  options: RuleOptions & Pick<RenameRule, "targetMode"> = {},
): RenameRule {
  return { ...withDefaults(options), op: "rename", matcher, target, targetMode: options.targetMode ?? "auto" };
}
