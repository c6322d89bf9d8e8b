import type { Protector } from "../protect/protector.ts";
import type { Rule } from "../rules/rule.ts";
import type { EditFlags } from "./flags.ts";
import { loadSettings, rulesFileOf } from "./settings.ts";

/**
 * The rules and the protector of a real run, for a command that only shows what that would hide. Protection is on
 * even if the rules file has none, and no key is needed.
 */
export async function previewSettings(flags: EditFlags): Promise<{ rules: Rule[]; protector: Protector }> {
  const file = (await rulesFileOf(flags)) ?? { rules: [] };
  const { mode, modes = {}, keyed: _keyed, ...detection } = file.protect ?? {};
  // What gets a pseudonym is known through the vault, and so reaches further than what is masked.
  const ofPseudonyms = Object.entries(modes).filter(([, ofKind]) => ofKind !== "encrypt");
  const protect = {
    ...detection,
    mode: mode === "pseudonymize" ? mode : "mask",
    modes: Object.fromEntries(ofPseudonyms),
  } as const;
  const { rules, protector } = await loadSettings(flags, false, { ...file, protect });
  return { rules, protector: protector as Protector };
}
