import type { InStrings } from "../protect/hide/in-strings.ts";
import { protectStage, scrub } from "../protect/hide/stage.ts";
import { createProtector, type Protector } from "../protect/protector.ts";
import { isProtectRule, matchersOf, type Rule } from "../rules/rule.ts";
import type { PatchOperation } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import type { Sink } from "../value/sink.ts";

export interface ProtectionOptions {
  /** Without one, only what the rules seal is hidden. */
  protector: Protector | undefined;
  rules: readonly Rule[];
  /** Whether the document is plain text, which may come in pieces: see formats/text.ts. */
  isText: boolean;
  inStrings?: InStrings;
  patch?: (operation: PatchOperation) => void;
  found(kind: string): void;
}

/** A rule may hide an object whose keys no detector would know. So then a message quotes only what the rules do. */
function withoutKeys(message: string, rules: readonly Rule[]): string {
  const paths = rules.flatMap(matchersOf);
  const isSafe = (quoted: string): boolean =>
    !/[\p{L}\p{N}]/u.test(quoted) || paths.some((path) => path.includes(quoted));
  const blanked = message.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => (isSafe(quoted) ? quoted : `"${MASK}"`));
  return blanked.replaceAll(` Did you mean "${MASK}"?`, "");
}

/** Gives the function that masks what is sensitive in a message for people. It leaves the vault alone. */
export function messageScrubber(protector: Protector | undefined, rules: readonly Rule[]): (message: string) => string {
  return (message) => {
    const text = rules.some(isProtectRule) ? withoutKeys(message, rules) : message;
    return protector ? scrub(protector, text) : text;
  };
}

/**
 * Puts protection around the rules.
 * @param withRules Gives the first of the rules' stages, with the given sink after the last.
 */
export function protectionStages(options: ProtectionOptions, withRules: (next: Sink) => Sink, next: Sink): Sink {
  const { protector = createProtector({ detect: [] }), rules, patch, found, inStrings } = options;
  const ruleKinds = rules.flatMap((rule) => (rule.op === "pseudonymize" ? [rule.kind] : []));
  return withRules(protectStage(protector, next, { patch, found, ruleKinds, inStrings }));
}
