import type { InStrings } from "../protect/hide/in-strings.ts";
import type { Protector } from "../protect/protector.ts";
import type { Answers } from "../protect/recognize/answers.ts";
import type { InputFacts, Knowledge } from "../protect/stages.ts";
import { isProtectRule, type Rule, type RuleOutcome } from "../rules/rule.ts";
import type { PatchOperation } from "../value/pointer.ts";
import type { Sink } from "../value/sink.ts";

export interface StageOptions extends Knowledge {
  /** Already checked. */
  rules: Rule[];
  protector?: Protector;
  decryptWith?: string;
  /** Whether the document is plain text, which may come in pieces: see formats/text.ts. */
  isText?: boolean;
  /** Whether it was read from a workbook or a CSV. */
  isTable?: boolean;
  inStrings?: InStrings;
  /** Of the request that the document is a part of. By default, it has its own. */
  answers?: Answers;
}

/** The code of the stages. A front end imports it, or loads only what `StageOptions` ask for. */
export interface StageModules {
  rules?: typeof import("../rules/stages.ts");
  protection?: typeof import("./protection.ts");
  decryption?: typeof import("../protect/restore/decrypt-stage.ts") & typeof import("../protect/cipher/cipher.ts");
}

export interface StageContext extends InputFacts {
  /** Gives the taker of one stage's operations. The patch is the stages' operations in the order of their numbers. */
  patchFor?: (stage: number) => (operation: PatchOperation) => void;
  /** Throws a rule's first error at once, since output is leaving as it is written. */
  failFast?: boolean;
}

export interface Stages {
  sink: Sink;
  /** Masks what is sensitive in a message. Without protection, there is none. */
  scrub: ((message: string) => string) | undefined;
  /** Where there are recognizers. While it is waiting, some of what the sink took has not been passed on. */
  answers?: Answers;
  /** What protection may have missed. They quote nothing. Call it after the document. */
  warnings(): string[];
  /** How many values were hidden, by kind. */
  findings: Map<string, number>;
  /** Call it once, after the document. */
  outcomes(): RuleOutcome[];
}

export function needsProtection({ protector, rules, inStrings }: StageOptions): boolean {
  return protector !== undefined || inStrings?.chosenIn !== undefined || rules.some(isProtectRule);
}

function required<T>(module: T | undefined): T {
  if (module === undefined) throw new Error("A stage was not loaded.");
  return module;
}

/** Chains decryption, the rules and protection in front of `next`. */
export function buildStages(options: StageOptions, modules: StageModules, next: Sink, context: StageContext): Stages {
  const { rules, protector, decryptWith, isText = false, inStrings, known, withoutVault, answers } = options;
  const { patchFor, failFast, isLive, inputBytes, job, shared, maxScopeCharacters } = context;
  const findings = new Map<string, number>();
  const stages: Stages = { sink: next, scrub: undefined, findings, warnings: () => [], outcomes: () => [] };
  const withRules = (after: Sink): Sink => {
    if (rules.length === 0) return after;
    const rulePatchFor = patchFor && ((index: number) => patchFor(index + 1));
    const how = { failFast, patchFor: rulePatchFor, chosenIn: inStrings?.chosenIn };
    const { sink, finish } = required(modules.rules).ruleStages(rules, after, how);
    stages.outcomes = finish;
    return sink;
  };
  if (needsProtection(options)) {
    const { protectionStages } = required(modules.protection);
    const found = (kind: string): void => void findings.set(kind, (findings.get(kind) ?? 0) + 1);
    const patch = patchFor?.(rules.length + 1);
    const how = { protector, rules, isText, inStrings, known, withoutVault, answers, isLive, inputBytes, patch, found };
    const facts = { job, shared, maxScopeCharacters, isTable: options.isTable };
    Object.assign(stages, protectionStages({ ...how, ...facts }, withRules, next));
  } else stages.sink = withRules(next);
  if (decryptWith !== undefined) {
    const { decryptStage, parseKey } = required(modules.decryption);
    stages.sink = decryptStage(parseKey(decryptWith), stages.sink, { patch: patchFor?.(0), isText });
  }
  return stages;
}
