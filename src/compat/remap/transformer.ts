import { ruleStage } from "../../rules/editing-stage.ts";
import type { Attempt } from "../../rules/log.ts";
import { gather } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import { type EncodedOutput, encodeOutput, type RunTransformerOptions } from "./output.ts";
import { Placeholders } from "./placeholders.ts";
import type { JsonPatchOperation, RuleDiagnostic, RuleInput, TransformerResult } from "./types.ts";

/** A document that rules edit in turn, and the patch so far. */
class Transformation {
  readonly operations: JsonPatchOperation[] = [];
  private readonly placeholders = new Placeholders();
  private value: Value;

  constructor(input: unknown) {
    this.value = this.placeholders.copyIn(input);
  }

  get document(): unknown {
    return this.placeholders.copyOut(this.value);
  }

  apply(input: RuleInput, index: number): RuleDiagnostic {
    const { placeholders } = this;
    const { op } = input;
    const operations: RuleDiagnostic["operations"] = [];
    const attempt: Attempt = (operation, matchIndex, message) => {
      const summary =
        operation.op === "replace" ? { ...operation, value: placeholders.copyOut(operation.value) } : operation;
      const pointer = operation.op === "move" ? operation.from : operation.path;
      if (message !== undefined) operations.push({ matchIndex, pointer, op, summary, status: "skipped", message });
      else {
        operations.push({ matchIndex, pointer, op, summary, status: "applied" });
        this.operations.push(summary);
      }
    };
    const end = gather("runTransformer", (value) => {
      this.value = value;
    });
    const rule =
      op === "replace" && input.value !== undefined ? { ...input, value: placeholders.copyIn(input.value) } : input;
    const stage = ruleStage(rule, index, end, { attempt });
    stage.sink.whole(this.value);
    const { ruleId, matcher, matchCount, errors, warnings } = stage.finish();
    return { ruleId, matcher, op, matchCount, operations, errors, warnings };
  }
}

function transform(input: unknown, rules: readonly RuleInput[]): TransformerResult {
  const transformation = new Transformation(input);
  const diagnostics = rules.map((rule, index) => transformation.apply(rule, index));
  const errors = diagnostics.flatMap((each) => each.errors);
  const warnings = diagnostics.flatMap((each) => each.warnings);
  const { document, operations } = transformation;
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
