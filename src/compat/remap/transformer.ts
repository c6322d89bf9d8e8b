import type { Attempt } from "../../rules/log.ts";
import { ruleStages } from "../../rules/stages.ts";
import { gather } from "../../value/sink.ts";
import { type EncodedOutput, encodeOutput, type RunTransformerOptions } from "./output.ts";
import { StandIns } from "./stand-ins.ts";
import type { JsonPatchOperation, RuleInput, RuleOperationDiagnostic, TransformerResult } from "./types.ts";

function transform(input: unknown, rules: readonly RuleInput[]): TransformerResult {
  const standIns = new StandIns();
  const operations: JsonPatchOperation[] = [];
  const attempts = rules.map((): RuleOperationDiagnostic[] => []);
  const attemptsFor =
    (index: number): Attempt =>
    (operation, matchIndex, message) => {
      const { op } = rules[index];
      const summary =
        operation.op === "replace" ? { ...operation, value: standIns.copyOut(operation.value) } : operation;
      const pointer = operation.op === "move" ? operation.from : operation.path;
      if (message !== undefined) attempts[index].push({ matchIndex, pointer, op, summary, status: "skipped", message });
      else {
        attempts[index].push({ matchIndex, pointer, op, summary, status: "applied" });
        operations.push(summary);
      }
    };

  let document: unknown;
  const end = gather("runTransformer", (value) => {
    document = standIns.copyOut(value);
  });
  const prepared = rules.map((rule) =>
    rule.op === "replace" && rule.value !== undefined ? { ...rule, value: standIns.copyIn(rule.value) } : rule,
  );
  const stages = ruleStages(prepared, end, { attemptsFor });
  stages.sink.whole(standIns.copyIn(input));

  const diagnostics = stages.finish().map(({ ruleId, matcher, matchCount, errors, warnings }, index) => {
    return { ruleId, matcher, op: rules[index].op, matchCount, operations: attempts[index], errors, warnings };
  });
  const errors = diagnostics.flatMap((each) => each.errors);
  const warnings = diagnostics.flatMap((each) => each.warnings);
  return { ok: errors.length === 0, document, operations, diagnostics, errors, warnings };
}

/**
 * Runs rules in turn on a copy of the input. A rule's errors are collected, never thrown: the matches that it failed
 * on stay as they were, and later rules still run. With `options`, the result also holds the document as text.
 *
 * @example
 * const { ok, document, operations } = runTransformer({ a: 1, b: 2 }, [createRemoveRule("$.b")]);
 * // true, { a: 1 }, [{ op: "remove", path: "/b" }]
 */
export function runTransformer(input: unknown, rules: readonly RuleInput[]): TransformerResult;
export function runTransformer(
  input: unknown,
  rules: readonly RuleInput[],
  options: RunTransformerOptions,
): TransformerResult & EncodedOutput;
export function runTransformer(
  input: unknown,
  rules: readonly RuleInput[],
  options?: RunTransformerOptions,
): TransformerResult {
  const result = transform(input, rules);
  return options ? { ...result, ...encodeOutput(result.document, options) } : result;
}
