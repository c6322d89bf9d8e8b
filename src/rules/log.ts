import { shownPath } from "../jsonpath/scanner.ts";
import { TamisError } from "../value/errors.ts";
import { childPointer, type PatchOperation, type Step } from "../value/pointer.ts";
import { matchersOf, type Rule, type RuleOutcome } from "./rule.ts";

export type Edit = Extract<PatchOperation, { op: "remove" | "replace" | "move" }>;

/** An operation that was applied or, with a `failure`, refused. `matchIndex` is -1 where no match caused it. */
export type Attempt = (operation: Edit, matchIndex: number, failure?: string) => void;

export interface LogOptions {
  patch?: (operation: PatchOperation) => void;
  /** Throws a rule's first error as a `TamisError`, before the data that it failed on is passed on. */
  failFast?: boolean;
  /**
   * Takes the rule's attempts, and makes the messages those of json-remap-engine: one for each match that failed, with
   * the document's keys in it. For whole documents only.
   */
  attempt?: Attempt;
}

type RuleField = "matcher" | "value" | "target" | "fields";

const MAX_ERRORS = 10;
const FIRST_ITEMS = Array.from({ length: 32 }, (_, index) => childPointer("", index));

/** Where one rule writes its operations and its messages. */
export class RuleLog {
  readonly outcome: RuleOutcome;
  /** "Rule 2 (move)". */
  readonly title: string;
  /** Whether messages are those of json-remap-engine. */
  readonly compatible: boolean;
  /** Call it as `write?.(…)`, so that no operation is built when nobody takes it. */
  readonly write: Attempt | undefined;
  /** For the rules that tamis/remap doesn't have, whose operations may be of any kind. */
  readonly patch: LogOptions["patch"];
  private readonly parts = new Map<string, string>();
  private readonly number: number;
  private readonly failFast: boolean;

  constructor(rule: Rule, index: number, { patch, attempt, failFast = false }: LogOptions) {
    const { op, id = `rule-${index + 1}` } = rule;
    const matcher = typeof rule.matcher === "string" ? rule.matcher : matchersOf(rule).join(", ");
    this.outcome = { ruleId: id, matcher, op, matchCount: 0, errors: [], warnings: [] };
    this.number = index + 1;
    this.title = `Rule ${this.number} (${op})`;
    this.compatible = attempt !== undefined;
    this.failFast = failFast;
    this.patch = patch;
    this.write = attempt ?? (patch && ((operation, _match, failure) => failure ?? patch(operation)));
  }

  /** A member's pointer, or nothing of use where no operation is written. */
  pointer(parent: string, step: Step): string {
    if (!this.write) return "";
    if (typeof step === "number") return parent + (FIRST_ITEMS[step] ?? childPointer("", step));
    // Pointers stay in the patch as sums of strings, so sharing their parts makes each a third smaller.
    let part = this.parts.get(step);
    if (part === undefined) {
      part = childPointer("", step);
      if (this.parts.size < 100) this.parts.set(step, part);
    }
    return parent + part;
  }

  /** Reports that the operation for one match can't be done. */
  refuse(operation: Edit, matchIndex: number, reason: string): void {
    this.write?.(operation, matchIndex, reason);
    const verb = operation.op[0].toUpperCase() + operation.op.slice(1);
    // A pointer holds the document's keys, and those may be what is to be protected.
    if (this.compatible)
      this.error(`${verb} ${"from" in operation ? operation.from : operation.path} failed: ${reason}`);
    else this.error(`${this.title}: ${verb} ${shownPath(this.outcome.matcher)} failed: ${reason}`);
  }

  /** Reports that one of the rule's fields can't be used. */
  fieldError(field: RuleField, reason: string): void {
    const subject = field === "matcher" ? this.title : `Rule ${this.number} ${this.outcome.op}`;
    this.error(`${subject} ${field} error: ${reason}`);
  }

  /** Does work on a field's path, and reports one that can't be read or that reaches a limit. */
  withFieldError<T>(field: RuleField, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof TamisError) || error.code === "rule") throw error;
      this.fieldError(field, error.message);
      return undefined;
    }
  }

  /** Reports a field that fails alike for all matches. */
  failEveryMatch(field: RuleField, reason: string): void {
    for (let left = this.compatible ? this.outcome.matchCount : 1; left > 0; left--) this.fieldError(field, reason);
  }

  error(message: string): void {
    if (this.failFast) throw new TamisError("rule", message);
    const { errors } = this.outcome;
    if (this.compatible || (errors.length < MAX_ERRORS && !errors.includes(message))) errors.push(message);
  }
}
