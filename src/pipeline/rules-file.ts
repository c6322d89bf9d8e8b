import { parsePath } from "../jsonpath/parse.ts";
import { checkProtectSection, type ProtectSection } from "../protect/options.ts";
import { checkRules, withSubject } from "../rules/check.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError, type Warning } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { isObject, keysOf, type Value } from "../value/value.ts";
import { parse } from "./parse.ts";

export interface RulesFile {
  rules: Rule[];
  protect?: ProtectSection;
  /** Further rules for the results of an MCP tool, by its name. It has no prototype, so any name can be looked up. */
  tools?: Record<string, { rules: Rule[] }>;
}

const VERSION = 1;
const BARE_PATH = /[\s[,]\$[.[]/;

function refuse(message: string): never {
  throw new TamisError("rule", message);
}

function checkVersion(version: Value | undefined): void {
  if (version === undefined || version === VERSION) return;
  if (typeof version !== "number" || version < VERSION) refuse(`"version" must be ${VERSION}, or be left out.`);
  refuse(`The rules file has version ${version}, and this release reads version ${VERSION}. Upgrade tamis.`);
}

function checkProtect(value: Value, hasRecognizers: boolean): ProtectSection {
  const section = checkProtectSection(value, hasRecognizers);
  for (const path of section.ignorePaths ?? []) withSubject('"ignorePaths"', () => parsePath(path, "default"));
  return section;
}

function checkTools(value: Value): RulesFile["tools"] {
  if (!isObject(value)) refuse('"tools" must be an object whose keys are the names of tools.');
  const tools: RulesFile["tools"] = Object.create(null) as Record<string, never>;
  for (const name of keysOf(value)) {
    const tool = value[name];
    tools[name] = withSubject(`Tool ${JSON.stringify(name)}`, () => {
      if (!isObject(tool)) refuse('it must be an object, such as {"rules": []}.');
      refuseUnknown("it", tool, ["rules"]);
      return { rules: checkRules(tool.rules) };
    });
  }
  return tools;
}

/**
 * Checks a parsed rules file. docs/rules.schema.json describes the same shape.
 * @param hasRecognizers Whether `modes` may name kinds that only a recognizer gives.
 */
export function checkRulesFile(value: Value, hasRecognizers = false): RulesFile {
  if (Array.isArray(value)) return { rules: checkRules(value) };
  if (!isObject(value)) refuse('A rules file must be an object such as {"rules": []}, or a list of rules.');
  checkVersion(value.version);
  if (value.op !== undefined) refuse("The rules file holds a single rule. Put it in a list: [{…}].");
  refuseUnknown("The rules file", value, ["$schema", "version", "rules", "protect", "tools"]);
  const { $schema = "", rules = [], protect, tools } = value;
  if (typeof $schema !== "string") refuse('"$schema" must be a string.');
  return {
    rules: checkRules(rules),
    ...(protect !== undefined && { protect: checkProtect(protect, hasRecognizers) }),
    ...(tools !== undefined && { tools: checkTools(tools) }),
  };
}

/** What would only be a warning in data is an error in a rules file. */
function refuseWarning({ message, line }: Warning): never {
  throw new TamisError("rule", `${message} In a rules file that would hide a mistake, so correct it.`, { line });
}

/** Reads a rules file in JSON. */
export function readRules(text: string, hasRecognizers = false): RulesFile {
  return checkRulesFile(parse(text, { onWarning: refuseWarning }), hasRecognizers);
}

/** Where the name doesn't tell, as that of a pipe, a text that doesn't start as JSON does is YAML. */
function isYaml(text: string, name: string): boolean {
  return /\.ya?ml$/i.test(name) || (!/\.json[c5]?$/i.test(name) && /^\s*[#%\w$-]/.test(text));
}

/** Reads a rules file in JSON or YAML. */
export async function loadRules(text: string, name: string, hasRecognizers = false): Promise<RulesFile> {
  if (!isYaml(text, name)) return readRules(text, hasRecognizers);
  const { readYaml } = await import("../formats/yaml.ts");
  try {
    return checkRulesFile(readYaml(text, { warn: refuseWarning }), hasRecognizers);
  } catch (error) {
    const isAtPath = error instanceof TamisError && error.code === "input" && BARE_PATH.test(error.excerpt?.text ?? "");
    if (isAtPath) error.message += " Put each JSONPath in quotes, since YAML reads its brackets and colons.";
    throw error;
  }
}
