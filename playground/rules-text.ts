// The text in the editor is the only state of the rules and the protection, so that the download is what ran.
import { writeJson } from "../src/formats/json/write.ts";
import { parse } from "../src/pipeline/parse.ts";
import { type RulesFile, readRules } from "../src/pipeline/rules-file.ts";
import type { ProtectSection } from "../src/protect/options.ts";
import { type KeepRule, matchersOf, type Rule } from "../src/rules/rule.ts";
import { isObject, type Value } from "../src/value/value.ts";

export const PATH_OPS = ["remove", "keep", "mask", "pseudonymize"] as const;
export type PathOp = (typeof PATH_OPS)[number];

export const NO_RULES = '{\n  "version": 1,\n  "rules": []\n}\n';

/** An empty editor holds no rules, where an empty file would be a mistake. */
export const fileTextOf = (text: string): string => (text.trim() === "" ? NO_RULES : text);

export const rulesIn = (text: string): RulesFile => readRules(fileTextOf(text));

const inline = (value: unknown): string => writeJson(value as Value, 1).replace(/\n */g, " ");

/** A list of rules, or a section of several settings, with one on each line. */
function listed(value: unknown): string {
  const block = (lines: string[]): string => `\n    ${lines.join(",\n    ")}\n  `;
  if (Array.isArray(value)) return value.length > 0 ? `[${block(value.map(inline))}]` : "[]";
  const settings = isObject(value) ? Object.entries(value).map(([name, its]) => `${inline(name)}: ${inline(its)}`) : [];
  return settings.length > 1 ? `{${block(settings)}}` : inline(value);
}

/** A valid file's text with some fields changed. */
function rewritten(text: string, changes: Partial<RulesFile>): string {
  const parsed = parse(fileTextOf(text));
  const file = { ...(Array.isArray(parsed) ? { rules: parsed } : (parsed as object)), ...changes };
  const members = Object.entries(file)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  "${name}": ${listed(value)}`);
  return `{\n${members.join(",\n")}\n}\n`;
}

export const withProtection = (text: string, protect: ProtectSection | undefined): string =>
  rewritten(text, { protect });

/** The rules that no tile stands for, as a start for editing, by what the page calls them. */
export const STARTER_RULES: Record<string, Rule> = {
  "Take a part as the root": { op: "root", matcher: "$" },
  "Select fields": { op: "select", matcher: "$", eachItem: true, fields: ["id"] },
  "Truncate long texts": { op: "truncate", matcher: "$", length: 200 },
  "Prune empty members": { op: "prune", matcher: "$" },
};

export const withLastRule = (text: string, rule: Rule): string =>
  rewritten(text, { rules: [...rulesIn(text).rules, rule] });

const names = (rule: Rule, path: string): boolean =>
  PATH_OPS.includes(rule.op as PathOp) && matchersOf(rule).includes(path);

/** The operations of the rules that name exactly this path. */
export function opsAt(rules: readonly Rule[], path: string): PathOp[] {
  return rules.filter((rule) => !rule.disabled && names(rule, path)).map(({ op }) => op as PathOp);
}

function without(rule: Rule, path: string): Rule[] {
  const others = matchersOf(rule).filter((matcher) => matcher !== path);
  const takesList = rule.op === "keep" || rule.op === "remove";
  return takesList && others.length > 0 ? [{ ...rule, matcher: others }] : [];
}

/** A pseudonym is named after its key, so that the model can tell what it stands for. */
function kindOf(path: string): { kind?: string } {
  const key = /\.([a-z]\w{0,39})(?:\[\*\])*$/i.exec(path.slice(-200))?.[1];
  return key === undefined ? {} : { kind: key.toLowerCase() };
}

function added(rules: Rule[], op: PathOp, path: string): Rule[] {
  // The path is one of the input, which a rule that puts values elsewhere may change.
  const moving = rules.findIndex(({ op }) => ["move", "rename", "root", "select"].includes(op));
  const before = moving < 0 ? rules : rules.slice(0, moving);
  // A second keep rule would see only what the first has left.
  const keep = before.find((rule): rule is KeepRule => rule.op === "keep" && !rule.disabled);
  if (op === "keep" && keep) return rules.with(rules.indexOf(keep), { ...keep, matcher: [...matchersOf(keep), path] });
  return rules.toSpliced(before.length, 0, { op, matcher: path, ...(op === "pseudonymize" && kindOf(path)) });
}

/** The rules that an operation has to set aside to take effect. Removing a path leaves its protection in place. */
const OVERRULES: Record<PathOp, Rule["op"][]> = {
  remove: [],
  keep: ["remove"],
  mask: ["remove", "pseudonymize"],
  pseudonymize: ["remove", "mask"],
};

/** The rule, disabled for this path alone. */
function setAside(rule: Rule, path: string): Rule[] {
  return [...without(rule, path), { ...rule, matcher: path, disabled: true }];
}

function enabled({ disabled: _, ...rule }: Rule): Rule {
  return rule as Rule;
}

/**
 * Adds a rule for a path, or takes it back if it is there. The rules that it contradicts are only disabled meanwhile,
 * so taking a rule back never shows a value that was hidden before it.
 */
export function withToggledRule(text: string, op: PathOp, path: string): string {
  const { rules } = rulesIn(text);
  const isOwn = (rule: Rule): boolean => rule.op === op && names(rule, path);
  const isOverruled = (rule: Rule): boolean => OVERRULES[op].includes(rule.op) && names(rule, path);
  const others = rules.flatMap((rule) => (isOwn(rule) ? without(rule, path) : [rule]));
  if (opsAt(rules, path).includes(op)) {
    return rewritten(text, { rules: others.map((rule) => (isOverruled(rule) ? enabled(rule) : rule)) });
  }
  const rest = others.flatMap((rule) => (isOverruled(rule) && !rule.disabled ? setAside(rule, path) : [rule]));
  return rewritten(text, { rules: added(rest, op, path) });
}
