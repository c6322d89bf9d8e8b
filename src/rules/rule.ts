import type { ProtectMode } from "../value/sealed.ts";

export interface RuleOptions {
  /** Names the rule in reports. Default: `rule-1`, `rule-2`, … by position. */
  id?: string;
  /** Gives no warning when nothing matches. */
  allowEmptyMatcher?: boolean;
  /** Skips a match, where a value or a target that can't be found would be an error. */
  allowEmptyValue?: boolean;
  disabled?: boolean;
}

interface SingleMatcherRule extends RuleOptions {
  /** A JSONPath. */
  matcher: string;
}

/** Removes each match. */
export interface RemoveRule extends SingleMatcherRule {
  op: "remove";
}

/** `RemoveRule` outside tamis/remap, where it may have several paths. */
export interface RemoveListRule extends RuleOptions {
  op: "remove";
  /** One JSONPath or several. */
  matcher: string | readonly string[];
}

/** Puts a value in the place of each match. */
export interface ReplaceRule extends SingleMatcherRule {
  op: "replace";
  /** A string that starts with `$` is looked up from the root, unless `valueMode` is `"literal"`. */
  value: unknown;
  valueMode?: "auto" | "literal";
}

/** Moves each match to a target. Several matches need an array to go to, such as `/archive/-`. */
export interface MoveRule extends SingleMatcherRule {
  op: "move";
  /** A JSON Pointer or a JSONPath. */
  target: string;
  targetMode?: "auto" | "pointer" | "jsonpath";
}

/** Gives each matched member a new key, in the same place. */
export interface RenameRule extends SingleMatcherRule {
  op: "rename";
  /** The new key, or a JSONPath that finds it from the member's parent. */
  target: string;
  targetMode?: "auto" | "literal" | "jsonpath";
}

/** Keeps the matches and their ancestors, and removes the rest. */
export interface KeepRule extends RuleOptions {
  op: "keep";
  /** One JSONPath or several. */
  matcher: string | readonly string[];
}

/** Protects each match whole, whatever it holds. */
export interface ProtectRule extends SingleMatcherRule {
  op: ProtectMode;
  /** Names the pseudonyms: `customer` gives `CUSTOMER_1`. */
  kind?: string;
}

/** Makes the match the document: one value for a path that can match only one, else the list of the matches. */
export interface RootRule extends SingleMatcherRule {
  op: "root";
}

/** Makes each match a flat record. */
export interface SelectRule extends SingleMatcherRule {
  op: "select";
  /** Paths within the match, each after an optional `name=`: `["id", "by=user.login", "labels[*].name"]`. */
  fields: readonly string[];
  /** Where a match is a list, each of its items becomes a record. */
  eachItem?: boolean;
}

/** Cuts the strings in each match, and marks the cut. */
export interface TruncateRule extends SingleMatcherRule {
  op: "truncate";
  /** How many code points a string keeps. */
  length: number;
}

/** Removes the members that are null, `""`, `[]` or `{}`, at every depth of each match. */
export interface PruneRule extends SingleMatcherRule {
  op: "prune";
}

export type Rule =
  | RemoveListRule
  | ReplaceRule
  | MoveRule
  | RenameRule
  | KeepRule
  | RootRule
  | SelectRule
  | TruncateRule
  | PruneRule
  | ProtectRule;

/** What one rule did. Its size doesn't depend on the input's, and its messages quote nothing of the document. */
export interface RuleOutcome {
  ruleId: string;
  op: Rule["op"];
  /** Several matchers are joined with commas. */
  matcher: string;
  matchCount: number;
  errors: string[];
  warnings: string[];
}

export function isProtectRule(rule: Rule): rule is ProtectRule {
  return rule.op === "mask" || rule.op === "pseudonymize" || rule.op === "encrypt";
}

/** The rule's paths, without blank ones. */
export function matchersOf({ matcher }: Rule): string[] {
  return [matcher ?? []].flat().filter((path) => typeof path !== "string" || path.trim() !== "");
}

/** The JSONPath that a rule's value or target is, if it is one. */
export function lookupOf(rule: Rule): string | undefined {
  if (rule.op === "replace") {
    const { value, valueMode } = rule;
    return valueMode !== "literal" && typeof value === "string" && /^\s*\$/.test(value) ? value : undefined;
  }
  if (rule.op !== "move" && rule.op !== "rename") return undefined;
  const target = targetOf(rule);
  // `@type` and `@id` are keys in JSON-LD, so only `@.` and `@[` start a path.
  const looksLikePath = target.startsWith("$") || (rule.op === "rename" && /^@[.[]/.test(target));
  const isPath = rule.targetMode === "jsonpath" || ((rule.targetMode ?? "auto") === "auto" && looksLikePath);
  return isPath && target !== "" ? target : undefined;
}

export function targetOf({ target }: MoveRule | RenameRule): string {
  return typeof target === "string" ? target.trim() : "";
}

/**
 * Why a rule may not write to these keys. tamis treats them as any other, but whoever replays the patch may not, and
 * would then write into a prototype.
 */
export function unsafeKeyIn(keys: readonly string[]): string | undefined {
  const unsafe = keys.find((key) => key === "__proto__" || key === "constructor" || key === "prototype");
  return unsafe === undefined ? undefined : `Unsafe pointer segment '${unsafe}' is not allowed`;
}

/** Whether a rule keeps what it matches from the model, by removing or by protecting it. */
export const isHidingRule = (rule: Rule): boolean => rule.op === "remove" || isProtectRule(rule);

/** Whether a rule drops all that it doesn't name. */
export const isNarrowingRule = ({ op }: Rule): boolean => op === "keep" || op === "root" || op === "select";
