import type * as engine from "../../rules/rule.ts";

export type RemoveRule = engine.RemoveRule & { id: string };
export type ReplaceRule = engine.ReplaceRule & { id: string };
export type MoveRule = engine.MoveRule & { id: string };
export type RenameRule = engine.RenameRule & { id: string };
export type Rule = RemoveRule | ReplaceRule | MoveRule | RenameRule;
export type Op = Rule["op"];

/** What `runTransformer` takes: also a `keep` rule, and a rule without an `id`. */
export type RuleInput = engine.RemoveRule | engine.ReplaceRule | engine.MoveRule | engine.RenameRule | engine.KeepRule;

/** RFC 6902. */
export type JsonPatchOperation =
  | { op: "remove"; path: string }
  | { op: "replace"; path: string; value: unknown }
  | { op: "move"; from: string; path: string };

export interface RuleOperationDiagnostic {
  /** Which of the rule's matches it is for; -1 for a removal by a `keep` rule. */
  matchIndex: number;
  /** Where that match stood when the operation ran. */
  pointer: string;
  op: Op | "keep";
  summary: JsonPatchOperation;
  status: "applied" | "skipped";
  /** Why it was skipped. */
  message?: string;
}

export interface RuleDiagnostic {
  ruleId: string;
  matcher: string;
  op: Op | "keep";
  matchCount: number;
  operations: RuleOperationDiagnostic[];
  errors: string[];
  warnings: string[];
}

export interface TransformerResult {
  /** No rule reported an error. */
  ok: boolean;
  /** An edited copy of the input. */
  document: unknown;
  /** The patch that turns the input into `document`. */
  operations: JsonPatchOperation[];
  diagnostics: RuleDiagnostic[];
  errors: string[];
  warnings: string[];
}
