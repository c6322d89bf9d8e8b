import { givesText } from "../formats/table.ts";
import { isHidingRule } from "../rules/rule.ts";
import type { Sink } from "../value/sink.ts";
import type { PrepareOptions } from "./options.ts";
import {
  buildStages,
  needsProtection,
  type StageContext,
  type StageModules,
  type StageOptions,
  type Stages,
} from "./stages.ts";

const TABLES = new Set<PrepareOptions["from"]>(["csv", "tsv", "xlsx"]);

/** Builds the stages of one document, and loads no code for those that the options don't ask for. */
export async function loadStages(given: PrepareOptions, next: Sink, context: StageContext): Promise<Stages> {
  const rules = given.rules === undefined ? [] : (await import("../rules/check.ts")).checkRules(given.rules);
  const options: StageOptions = { rules, protector: given.protector, decryptWith: given.decryptWith };
  if (!givesText(given.from)) return forDocument({ ...options, isTable: TABLES.has(given.from) }, next, context);
  if (rules.length === 0) return withModules({ ...options, isText: true }, next, context);
  const { chosenIn, outcomes } = (await import("../rules/text-rule-log.ts")).loggedTextRules(rules);
  return {
    ...(await withModules({ ...options, rules: [], isText: true, inStrings: { chosenIn } }, next, context)),
    outcomes,
  };
}

/** Where protection is on, the rules that hide also reach into strings, as they do in a conversation. */
async function forDocument(options: StageOptions, next: Sink, context: StageContext): Promise<Stages> {
  if (!needsProtection(options) || !options.rules.some(isHidingRule)) return withModules(options, next, context);
  const { chosenIn, addTo } = (await import("../rules/text-rule-log.ts")).loggedStringRules(options.rules);
  const stages = await withModules({ ...options, inStrings: { chosenIn } }, next, context);
  return { ...stages, outcomes: () => addTo(stages.outcomes()) };
}

async function withModules(options: StageOptions, next: Sink, context: StageContext): Promise<Stages> {
  const modules: StageModules = {};
  if (options.rules.length > 0) modules.rules = await import("../rules/stages.ts");
  if (needsProtection(options)) modules.protection = await import("./protection.ts");
  if (options.decryptWith !== undefined) {
    modules.decryption = {
      ...(await import("../protect/restore/decrypt-stage.ts")),
      ...(await import("../protect/cipher/cipher.ts")),
    };
  }
  return buildStages(options, modules, next, context);
}
