import { engineOf } from "../protect/engine.ts";
import type { InStrings } from "../protect/hide/in-strings.ts";
import { KnownValues } from "../protect/known/known-values.ts";
import { createProtector, type Protector } from "../protect/protector.ts";
import { Answers } from "../protect/recognize/answers.ts";
import { SCRIPT_WARNING, ScriptCount } from "../protect/recognize/script-count.ts";
import { type InputFacts, type Knowledge, protectStages, type RulesBetween, scrub } from "../protect/stages.ts";
import { isProtectRule, lookupOf, matchersOf, type Rule } from "../rules/rule.ts";
import type { PatchOperation } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import type { Sink } from "../value/sink.ts";
import type { Stages } from "./stages.ts";

export interface ProtectionOptions extends Knowledge, InputFacts {
  /** Without one, only what the rules seal is hidden. */
  protector: Protector | undefined;
  rules: readonly Rule[];
  /** Whether the document is plain text, which may come in pieces: see formats/text.ts. */
  isText: boolean;
  isTable?: boolean;
  inStrings?: InStrings;
  /** Of the request that the document is a part of. By default, it has its own. */
  answers?: Answers;
  patch?: (operation: PatchOperation) => void;
  found(kind: string): void;
}

/** A rule or a recognizer may hide keys that no detector would know. So then a message quotes only what the rules do. */
function withoutKeys(message: string, rules: readonly Rule[]): string {
  const paths = rules.flatMap(matchersOf);
  const isSafe = (quoted: string): boolean =>
    !/[\p{L}\p{N}]/u.test(quoted) || paths.some((path) => path.includes(quoted));
  const blanked = message.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => (isSafe(quoted) ? quoted : `"${MASK}"`));
  return blanked.replaceAll(` Did you mean "${MASK}"?`, "");
}

/** Gives the function that masks what is sensitive in a message for people. It leaves the vault alone. */
export function messageScrubber(
  protector: Protector | undefined,
  rules: readonly Rule[],
  knowledge?: Knowledge,
): (message: string) => string {
  const hidesAnyKey = rules.some(isProtectRule) || (protector && engineOf(protector).recognition);
  return (message) => {
    const text = hidesAnyKey ? withoutKeys(message, rules) : message;
    return protector ? scrub(protector, text, knowledge) : text;
  };
}

function between(all: readonly Rule[], stages: RulesBetween["stages"]): RulesBetween | undefined {
  if (all.length === 0) return undefined;
  const rules = all.filter(({ disabled }) => !disabled);
  let rescanFor: RulesBetween["rescanFor"];
  if (rules.some(({ op }) => op === "rename" || op === "move" || op === "select")) rescanFor = "roles";
  if (rules.some(({ op }) => op === "replace")) rescanFor = "values";
  return {
    stages,
    rescanFor,
    makesKeys: rules.some((rule) => rule.op === "rename" && lookupOf(rule) !== undefined),
    holdsParts: rules.some(({ op }) => op === "move" || op === "prune"),
    kinds: all.flatMap((rule) => (rule.op === "pseudonymize" ? [rule.kind] : [])),
  };
}

/**
 * Puts protection around the rules.
 * @param withRules Gives the first of the rules' stages, with the given sink after the last.
 */
export function protectionStages(
  { protector, rules, ...options }: ProtectionOptions,
  withRules: (next: Sink) => Sink,
  next: Sink,
): Pick<Stages, "sink" | "scrub" | "answers" | "warnings"> {
  const inUse = protector ?? createProtector({ detect: [] });
  const engine = engineOf(inUse);
  const { known = new KnownValues(), withoutVault, answers = Answers.for(engine) } = options;
  const scripts = engine.seeksNames && !answers ? new ScriptCount() : undefined;
  const isOneScope = known === options.known;
  const how = { ...options, known, answers, scripts, isOneScope, between: between(rules, withRules) };
  return {
    sink: protectStages(inUse, next, how),
    answers,
    warnings: () => (scripts?.isMostlyOther ? [SCRIPT_WARNING] : []),
    scrub: messageScrubber(protector, rules, { known, withoutVault }),
  };
}
