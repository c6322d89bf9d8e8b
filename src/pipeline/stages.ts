import type { Protector } from "../protect/protector.ts";
import { isProtectRule, matchersOf, type Rule, type RuleOutcome } from "../rules/rule.ts";
import type { PatchOperation } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import type { Sink } from "../value/sink.ts";
import type { PrepareOptions } from "./options.ts";

type Patch = (operation: PatchOperation) => void;

export interface StageContext {
  /** Gives the taker of one stage's operations. The patch is the stages' operations in the order of their numbers. */
  patchFor?: (stage: number) => Patch;
  /** Throws a rule's first error at once, since output is leaving as it is written. */
  failFast?: boolean;
}

export interface Stages {
  sink: Sink;
  /** Masks what is sensitive in a message. Without protection, there is none. */
  scrub: ((message: string) => string) | undefined;
  findings(): Record<string, number>;
  /** Call it once, after the document. */
  outcomes(): RuleOutcome[];
}

/** A rule may hide an object whose keys no detector would know. So then a message quotes only what the rules do. */
function withoutKeys(message: string, rules: Rule[]): string {
  const paths = rules.flatMap(matchersOf);
  const isSafe = (quoted: string): boolean =>
    !/[\p{L}\p{N}]/u.test(quoted) || paths.some((path) => path.includes(quoted));
  const blanked = message.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => (isSafe(quoted) ? quoted : `"${MASK}"`));
  return blanked.replaceAll(` Did you mean "${MASK}"?`, "");
}

async function protection(given: Protector | undefined, rules: Rule[], next: Sink, patch?: Patch): Promise<Stages> {
  const { protectStage, scrub } = await import("../protect/stage.ts");
  const protector = given ?? (await import("../protect/protector.ts")).createProtector({ detect: [] });
  const ruleKinds = rules.flatMap((rule) => (rule.op === "pseudonymize" ? [rule.kind] : []));
  const counts = new Map<string, number>();
  const found = (kind: string): void => void counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return {
    sink: protectStage(protector, next, { patch, found, ruleKinds }),
    scrub: (message) => scrub(protector, rules.some(isProtectRule) ? withoutKeys(message, rules) : message),
    findings: () => Object.fromEntries(counts),
    outcomes: () => [],
  };
}

/** Chains decryption, the rules and protection in front of `next`. A stage that isn't asked for isn't loaded. */
export async function openStages(
  options: PrepareOptions,
  next: Sink,
  { patchFor, failFast }: StageContext,
): Promise<Stages> {
  const { protector, decryptWith } = options;
  const rules = options.rules === undefined ? [] : (await import("../rules/check.ts")).checkRules(options.rules);
  const stages: Stages =
    protector !== undefined || rules.some(isProtectRule)
      ? await protection(protector, rules, next, patchFor?.(rules.length + 1))
      : { sink: next, scrub: undefined, findings: () => ({}), outcomes: () => [] };
  if (rules.length > 0) {
    const { ruleStages } = await import("../rules/stages.ts");
    const edits = ruleStages(rules, stages.sink, { failFast, patchFor: patchFor && ((index) => patchFor(index + 1)) });
    stages.sink = edits.sink;
    stages.outcomes = edits.finish;
  }
  if (decryptWith !== undefined) {
    const { decryptStage } = await import("../protect/decrypt-stage.ts");
    const { parseKey } = await import("../protect/cipher.ts");
    stages.sink = decryptStage(parseKey(decryptWith), stages.sink, { patch: patchFor?.(0) });
  }
  return stages;
}
