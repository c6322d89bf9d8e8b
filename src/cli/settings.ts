import { recognizersAt } from "../node/presidio/recognizers.ts";
import { readText } from "../node/source.ts";
import { needsOf } from "../pipeline/needs.ts";
import { picked } from "../pipeline/option-checks.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import type { VaultFile } from "../pipeline/transaction.ts";
import type { ProtectSection } from "../protect/options.ts";
import type { Protector } from "../protect/protector.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";
import { keepCompiledCode } from "./compile-cache.ts";
import type { EditFlags } from "./flags.ts";
import { rulesOfFlags } from "./rule-flags.ts";
import { warn, withFileName } from "./terminal.ts";

/** What the flags for rules and protection come to, once their files are read. */
export interface Settings {
  rules: Rule[];
  tools: RulesFile["tools"];
  protector: Protector | undefined;
  vaultFile: VaultFile | undefined;
  /** Whether any value may get a pseudonym. */
  pseudonymizes: boolean;
  keyed: boolean;
}

/** The key, from a file or the environment. It is never an argument, which other users could see. */
export async function readKey(file: string | undefined): Promise<string | undefined> {
  if (file === undefined && !process.env.TAMIS_KEY) return undefined;
  const { parseKey } = await import("../protect/cipher/cipher.ts");
  return withFileName(file ?? "TAMIS_KEY", async () => {
    const text =
      file === undefined
        ? (process.env.TAMIS_KEY as string)
        : await readText(file, "A key", (warning) => warn(warning, file));
    // A key of 32 characters may itself start or end with a space.
    const line = text.replace(/[\r\n]+$/, "");
    const key = line.length === 32 ? line : line.trim();
    parseKey(key);
    return key;
  });
}

export async function rulesFileOf({ rules: file, recognizer }: EditFlags): Promise<RulesFile | undefined> {
  if (file === undefined) return undefined;
  const { loadRules } = await import("../pipeline/rules-file.ts");
  return withFileName(file, async () =>
    loadRules(await readText(file, "A rules file", (warning) => warn(warning, file)), file, recognizer !== undefined),
  );
}

/** The file's `protect` section with the flags laid over it, or nothing if neither asks for detection. */
function sectionOf(flags: EditFlags, file: ProtectSection | undefined): ProtectSection | undefined {
  const mode = (["mask", "pseudonymize", "encrypt"] as const).find((name) => flags[name]);
  const detection = picked(flags, ["detect", "languages", "thorough"]);
  if (mode || file) return { ...file, ...(mode && { mode }), ...detection };
  const [flag] = Object.keys({ ...detection, ...picked(flags, ["recognizer"]) });
  if (flag) throw new TamisError("option", `--${flag} needs --mask, --pseudonymize or --encrypt.`);
  return undefined;
}

export const makesPseudonyms = (flags: EditFlags, file: RulesFile | undefined): boolean =>
  needsOf({ rules: [], ...file, protect: sectionOf(flags, file?.protect) }).vault;

/**
 * @param restores Whether this process restores pseudonyms too, and so must keep even keyed ones.
 * @param readFile The file of `--rules`, if it has been read already. A pipe can't be read twice.
 */
export async function loadSettings(flags: EditFlags, restores = false, readFile?: RulesFile): Promise<Settings> {
  const file = readFile ?? (await rulesFileOf(flags));
  const rules = [...(file?.rules ?? []), ...rulesOfFlags(flags)];
  const section = sectionOf(flags, file?.protect);
  const needs = needsOf({ rules, protect: section, tools: file?.tools });
  const pseudonymizes = needs.vault;
  const keyed = (flags.keyed ?? section?.keyed) === true;
  const [forPseudonyms] = Object.keys(picked(flags, ["keyed", "unify", "hints", "vault"]));
  if (!pseudonymizes && forPseudonyms) {
    throw new TamisError("option", `--${forPseudonyms} is for pseudonyms, so it needs --pseudonymize.`);
  }
  if (flags.user !== undefined && flags.vault === undefined) {
    warn({ message: "--user has no effect without --vault, since nothing else is shared with other users." });
  }
  const settings = { rules, tools: file?.tools, protector: undefined, vaultFile: undefined, pseudonymizes, keyed };
  if (!needs.protector) return settings;
  keepCompiledCode();

  const recognizers = flags.recognizer && (await recognizersAt(flags.recognizer, section?.languages?.[0]));
  const needsKey = keyed || flags.vault !== undefined || needs.key;
  const key = needsKey ? await readKey(flags.keyFile) : undefined;
  const vaultFile =
    flags.vault === undefined ? undefined : await (await import("./vault.ts")).openVaultFile(flags.vault, key);
  const { createProtector } = await import("../protect/protector.ts");
  const vault = vaultFile?.vault ?? (restores ? createProtector().vault : undefined);
  const protector = createProtector({
    ...(section ?? { detect: [] }),
    ...picked(flags, ["unify", "hints"]),
    keyed,
    key,
    vault,
    recognizers,
  });
  return { ...settings, protector: flags.user === undefined ? protector : protector.forUser(flags.user), vaultFile };
}
