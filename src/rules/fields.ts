/** The fields of a `select` rule, as they are written: `id`, `by=user.login`, `labels[*].name`. */

import type { Segment } from "../jsonpath/syntax.ts";
import type { Rule } from "./rule.ts";

export interface Field {
  /** Its key in the record. */
  name: string;
  path: string;
}

/** A quoted key, a bracket, or any one character. */
const TOKEN = /(?<=^|[.,=[(\s])(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|[\s\S]/g;

/** Splits a text at a sign, wherever that stands outside brackets and quotes. */
export function splitOutsideBrackets(text: string, sign: "," | "="): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "[" || token === "(") depth++;
    else if (token === "]" || token === ")") depth--;
    if (token === sign && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

export function parseField(text: string): Field {
  const [first, ...rest] = splitOutsideBrackets(text, "=");
  return { name: first.trim(), path: (rest.length > 0 ? rest.join("=") : first).trim() };
}

/** The keys that the last `select` among some checked rules gives its records, in order. */
export function selectedNames(rules: readonly Rule[]): string[] {
  const fields = rules.flatMap((rule) => (rule.op === "select" && !rule.disabled ? [rule.fields] : [])).at(-1);
  return fields?.map((field) => parseField(field).name) ?? [];
}

/** Any other path gives a list, however many matches it has. */
export const matchesAtMostOne = (segments: Segment[]): boolean =>
  segments.every((segment) => {
    if (segment.type !== "child") return segment.type === "parent";
    const [{ type }, ...others] = segment.picks;
    return others.length === 0 && (type === "member" || type === "computed");
  });
