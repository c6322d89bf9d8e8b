// The text in the editor is the only state of the rules and the protection, so that the download is what ran.
import { writeJson } from "../src/formats/json/write.ts";
import { parse } from "../src/pipeline/parse.ts";
import { type RulesFile, readRules } from "../src/pipeline/rules-file.ts";
import type { ProtectSection } from "../src/protect/options.ts";
import { type KeepRule, matchersOf, type Rule } from "../src/rules/rule.ts";
import type { Value } from "../src/value/value.ts";

export const PATH_OPS = ["remove", "keep", "mask", "pseudonymize"] as const;
export type PathOp = (typeof PATH_OPS)[number];

export const NO_RULES = '{\n  "version": 1,\n  "rules": []\n}\n';

const inline = (value: unknown): string => writeJson(value as Value, 1).replace(/\n */g, " ");

/** A valid file's text with some fields changed, and one rule on each line. */
function rewritten(text: string, changes: Partial<RulesFile>): string {
  const parsed = parse(text);
  const file = { ...(Array.isArray(parsed) ? { rules: parsed } : (parsed as object)), ...changes };
  const members = Object.entries(file)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const lines = Array.isArray(value) ? value.map((rule) => `    ${inline(rule)}`) : [];
      return `  "${name}": ${lines.length > 0 ? `[\n${lines.join(",\n")}\n  ]` : inline(value)}`;
    });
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
  rewritten(text, { rules: [...readRules(text).rules, rule] });

const names = (rule: Rule, path: string): boolean =>
  !rule.disabled && PATH_OPS.includes(rule.op as PathOp) && matchersOf(rule).includes(path);

/** The operations of the rules that name exactly this path. */
export function opsAt(rules: readonly Rule[], path: string): PathOp[] {
  return rules.filter((rule) => names(rule, path)).map(({ op }) => op as PathOp);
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

/** Adds a rule for a path in the place of those that contradict it, or takes the rule back if it is there. */
export function withToggledRule(text: string, op: PathOp, path: string): string {
  const { rules } = readRules(text);
  const isThere = opsAt(rules, path).includes(op);
  const isContrary = (other: Rule["op"]): boolean => (op === "keep" ? other === "remove" : other !== "keep");
  const goes = (rule: Rule): boolean => names(rule, path) && (isThere ? rule.op === op : isContrary(rule.op));
  const rest = rules.flatMap((rule) => (goes(rule) ? without(rule, path) : [rule]));
  return rewritten(text, { rules: isThere ? rest : added(rest, op, path) });
}
