import { parsePath } from "../jsonpath/parse.ts";
import { TamisError } from "../value/errors.ts";
import { normalize } from "../value/normalize.ts";
import { KIND_NAME } from "../value/sealed.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";
import { isObject } from "../value/value.ts";
import { parseField, splitOutsideBrackets } from "./fields.ts";
import { pointerTarget } from "./move-target.ts";
import { isProtectRule, lookupOf, matchersOf, type Rule, type SelectRule, targetOf, unsafeKeyIn } from "./rule.ts";

type Fields = Record<string, unknown>;

/** Each rule is a stage that calls the next, so their number adds to the depth of the stack. */
const MAX_RULES = 1000;
const FLAGS = ["allowEmptyMatcher", "allowEmptyValue", "disabled"];
const COMMON_FIELDS = ["id", "op", "matcher", ...FLAGS];
const OWN_FIELDS: Record<Rule["op"], string[]> = {
  remove: [],
  replace: ["value", "valueMode"],
  move: ["target", "targetMode"],
  rename: ["target", "targetMode"],
  keep: [],
  root: [],
  select: ["fields", "eachItem"],
  truncate: ["length"],
  prune: [],
  mask: ["kind"],
  pseudonymize: ["kind"],
  encrypt: ["kind"],
};
const OPS = Object.keys(OWN_FIELDS) as Rule["op"][];

/** What other tools call a rule's fields. */
const OTHER_NAMES = new Map([
  ...["path", "paths", "jsonpath", "jsonPath", "selector", "from"].map((name) => [name, "matcher"] as const),
  ["to", "target"],
]);

function refuse(message: string): never {
  throw new TamisError("rule", message);
}

/** Runs a check, and says in its error what was being checked. */
export function withSubject<T>(subject: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof TamisError)) throw error;
    const { code, message, column, excerpt } = error;
    throw new TamisError(code === "option" ? "rule" : code, `${subject}: ${message}`, { column, excerpt });
  }
}

function checkNames(fields: Fields, known: string[]): void {
  for (const [other, name] of OTHER_NAMES) {
    if (Object.hasOwn(fields, other) && known.includes(name))
      refuse(`it has no field "${other}". Did you mean "${name}"?`);
  }
  refuseUnknown("it", fields, known);
}

function checkMatcher({ matcher }: Fields, op: Rule["op"]): void {
  if (matcher === undefined) refuse('"matcher" is missing. Give a JSONPath, such as "$.items[*].id".');
  const takesList = op === "keep" || op === "remove";
  const paths = takesList && Array.isArray(matcher) ? matcher : [matcher];
  if (paths.length === 0 || paths.some((path) => typeof path !== "string")) {
    refuse(`"matcher" must be a JSONPath${takesList ? " or a list of them" : ""}.`);
  }
  // json-remap-engine lets a blank matcher do nothing. A blank keep or mask would let through what it was to hold back.
  const mayBeBlank = op === "remove" || op === "replace" || op === "move" || op === "rename";
  if (!mayBeBlank && paths.some((path) => path.trim() === "")) refuse('"matcher" is blank.');
}

const isListOfTexts = (list: unknown): boolean =>
  Array.isArray(list) && list.length > 0 && list.every((item) => typeof item === "string" && item.trim() !== "");

function checkFields(fields: Fields, op: Rule["op"]): void {
  const { id, value, valueMode, target, targetMode, kind } = fields;
  checkMatcher(fields, op);
  if (id !== undefined && typeof id !== "string") refuse('"id" must be a string.');
  for (const flag of [...FLAGS, "eachItem"]) {
    if (fields[flag] !== undefined && typeof fields[flag] !== "boolean") refuse(`"${flag}" must be true or false.`);
  }
  if (op === "replace" && value === undefined && !fields.allowEmptyValue) refuse('"value" is missing.');
  if (valueMode !== undefined) oneOf('"valueMode"', valueMode, ["auto", "literal"]);
  if ((op === "move" || op === "rename") && typeof target !== "string") {
    refuse(target === undefined ? '"target" is missing.' : '"target" must be a string.');
  }
  if (targetMode !== undefined) {
    oneOf('"targetMode"', targetMode, ["auto", op === "move" ? "pointer" : "literal", "jsonpath"]);
  }
  if (op === "select" && !isListOfTexts(fields.fields)) {
    refuse('"fields" must be a list of paths, such as ["id", "by=user.login"].');
  }
  if (op === "truncate" && !(Number.isSafeInteger(fields.length) && Number(fields.length) > 0)) {
    refuse('"length" must be a whole number, 1 or more.');
  }
  if (kind !== undefined && (typeof kind !== "string" || !KIND_NAME.test(kind))) {
    refuse('"kind" must be a short name in lower case, such as "employee_id".');
  }
}

function checkSelectedFields({ fields }: SelectRule): void {
  const names = new Set<string>();
  for (const [index, text] of fields.entries()) {
    withSubject(`Field ${index + 1}`, () => {
      if (splitOutsideBrackets(text, ",").length > 1) refuse("it holds several fields. Make each an item of the list.");
      const { name, path } = parseField(text);
      if (name === "" || path === "") refuse("write it as a path, or as name=path.");
      if (parsePath(path, "default").readsKey) refuse("it ends in ~, but a key can't become a value.");
      if (name === "__proto__") refuse(`${unsafeKeyIn([name])}. Give it another name, as in proto=__proto__.`);
      if (names.has(name)) refuse(`an earlier field is also named ${name}. Give one another name, as in name=path.`);
      names.add(name);
    });
  }
}

function checkPaths(rule: Rule): void {
  for (const matcher of matchersOf(rule)) {
    const { readsKey } = withSubject('"matcher"', () => parsePath(matcher, "default"));
    if (readsKey && isProtectRule(rule))
      refuse('"matcher" ends in ~, but this rule hides values and leaves their keys.');
    if (readsKey && rule.op === "root") refuse(`"matcher" ends in ~, but a key can't become a value.`);
  }
  if (rule.op === "select") checkSelectedFields(rule);
  const lookup = lookupOf(rule);
  if (lookup !== undefined) {
    const field = rule.op === "replace" ? '"value" (a path, unless "valueMode" is "literal")' : '"target"';
    withSubject(field, () => parsePath(lookup, "default"));
  } else if (rule.op === "move") withSubject('"target"', () => pointerTarget(rule));
  else if (rule.op === "rename") {
    if (targetOf(rule) === "" && !rule.allowEmptyValue) refuse('"target" is blank. Give the new key.');
    const unsafe = unsafeKeyIn([targetOf(rule)]);
    if (unsafe) refuse(`"target": ${unsafe}`);
  }
}

function checkRule(fields: unknown, index: number): Rule {
  const name = `Rule ${index + 1}`;
  if (!isObject(fields)) refuse(`${name} must be an object, such as {"op": "remove", "matcher": "$.debug"}.`);
  const op = withSubject(name, () => {
    if (fields.op === "fields") refuse('"op" is "fields", but the rule for --fields is "select".');
    if (fields.op !== undefined) return oneOf('"op"', fields.op, OPS);
    checkNames(fields, [...COMMON_FIELDS, ...Object.values(OWN_FIELDS).flat()]);
    return refuse(`"op" is missing. Give one of ${OPS.join(", ")}.`);
  });
  return withSubject(`${name} (${op})`, () => {
    checkNames(fields, [...COMMON_FIELDS, ...OWN_FIELDS[op]]);
    checkFields(fields, op);
    const rule = { ...fields } as unknown as Rule;
    if (rule.op === "replace" && rule.value !== undefined) rule.value = normalize(rule.value);
    if (!rule.disabled && matchersOf(rule).length > 0) checkPaths(rule);
    return rule;
  });
}

/** Checks rules before any data is read. An error names the rule and the field. */
export function checkRules(rules: unknown): Rule[] {
  if (!Array.isArray(rules)) refuse("The rules must be a list.");
  if (rules.length > MAX_RULES) {
    throw new TamisError("limit", "There are more than the limit of 1,000 rules. Join paths with a union: $['a','b'].");
  }
  return Array.from(rules, checkRule);
}
