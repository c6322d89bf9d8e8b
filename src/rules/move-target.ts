import { parsePath } from "../jsonpath/parse.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Selector, stepsOf } from "../jsonpath/select.ts";
import { singularSteps } from "../jsonpath/syntax.ts";
import { TamisError } from "../value/errors.ts";
import { tokensOf } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import { type MoveRule, targetOf, unsafeKeyIn } from "./rule.ts";

/** The tokens of a path that names one place by keys and indices alone, whether or not that place exists. */
export function simpleTokens(path: string): string[] | undefined {
  const { segments, only, readsKey } = parsePath(path, "default");
  const steps = only || readsKey ? undefined : singularSteps(segments);
  return steps?.every(({ index = 0 }) => index >= 0) ? steps.map(({ name }) => name as string) : undefined;
}

function checkedTokens(tokens: string[]): string[] {
  const unsafe = unsafeKeyIn(tokens);
  if (unsafe) throw new TamisError("rule", unsafe);
  return tokens;
}

/** The tokens of a target that is a JSON Pointer. */
export function pointerTarget(rule: MoveRule): string[] {
  const target = targetOf(rule);
  if (target === "") throw new TamisError("rule", "Move operations require a target pointer or JSONPath");
  if (target.startsWith("/")) return checkedTokens(tokensOf(target));
  if (rule.targetMode === "pointer") return checkedTokens(tokensOf(`/${target}`));
  throw new TamisError("rule", "Target must start with '/' for JSONPointer or '$' for JSONPath");
}

/** The tokens of a target that is a JSONPath, or `undefined` to skip the rule. */
export function pathTarget(rule: MoveRule, lookup: Selector, root: Value): string[] | undefined {
  const found = lookup.select(root);
  if (found.length === 1) return checkedTokens(stepsOf(found[0]).map(String));
  if (found.length === 0 && rule.allowEmptyValue) return undefined;
  const tokens = found.length === 0 ? simpleTokens(lookup.source) : undefined;
  if (tokens) return checkedTokens(tokens);
  const path = shownPath(lookup.source);
  throw new TamisError("rule", `Expected exactly one target pointer for JSONPath '${path}', received ${found.length}`);
}
