import { isProtectRule } from "../rules/rule.ts";
import type { RulesFile } from "./rules-file.ts";

/** What a rules file needs besides itself. */
export function needsOf({ rules, protect, tools = {} }: RulesFile): {
  protector: boolean;
  key: boolean;
  vault: boolean;
} {
  const sealing = [rules, ...Object.values(tools).map((tool) => tool.rules)].flat().filter(isProtectRule);
  const modes = [protect?.mode, ...Object.values(protect?.modes ?? {}), ...sealing.map(({ op }) => op)];
  return {
    protector: protect !== undefined || sealing.length > 0,
    key: protect?.keyed === true || modes.includes("encrypt"),
    vault: modes.includes("pseudonymize"),
  };
}
