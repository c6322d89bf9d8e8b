import { isObject, keysOf, type Value } from "../value/value.ts";
import type { Rule } from "./rule.ts";

const ERROR_KEYS = ["error", "errors"];
/** What a report of an error has besides. With any other key, it may be a record that `select` is meant to narrow. */
const COMPANION_KEYS = ["message", "code", "status", "ok", "success"];

function isErrorReport(document: Value): boolean {
  if (!isObject(document)) return false;
  const ownKeys = keysOf(document).filter((key) => !COMPANION_KEYS.includes(key));
  return ownKeys.length === 1 && ERROR_KEYS.includes(ownKeys[0]) && Boolean(document[ownKeys[0]]);
}

/**
 * The rules for one result of a tool. Some protocols can't mark a result as an error, and `select` would turn
 * `{"error": "rate limited"}` into `{}`, which a model takes for a search that found nothing.
 */
export function rulesForResult(document: Value, rules: Rule[]): Rule[] {
  const wouldEmpty = ({ op }: Rule): boolean => op === "root" || op === "select";
  return rules.some(wouldEmpty) && isErrorReport(document) ? rules.filter((rule) => !wouldEmpty(rule)) : rules;
}
