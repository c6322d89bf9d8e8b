import { jsonStringView } from "../../text/escapes.ts";
import type { JsonNode } from "../../text/json.ts";
import { jsonIn, nodeOf } from "../../text/json.ts";
import { shifted } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import { isNumber } from "../../value/value.ts";
import { merged } from "./finding.ts";
import type { KeyReader, Role } from "./keys.ts";
import { ItemRoles } from "./structure/items.ts";
import { roleAmong } from "./structure/members.ts";

/** What judges the strings and numbers of the JSON, and the text around it. */
export interface ValueFinder {
  keys: KeyReader;
  inString(text: string, role: Role | undefined): readonly Finding[];
  inPlainText(text: string): readonly Finding[];
  kindOfNumber(number: number | ExactNumber, role: Role | undefined): string | undefined;
}

/** Deeper JSON is searched as plain text, which keeps the stack short inside a deep document. */
const MAX_DEPTH = 64;
/** A bracket with only numbers in it is more often a time, a process or a footnote. */
const NUMBERS = /^[^"]*$/;

/** The findings in one JSON text, by the keys of its values as well as their forms. */
function findInJson(finder: ValueFinder, json: string, root: JsonNode, roleOfRoot: Role | undefined): Finding[] {
  const { keys } = finder;
  const findings: Finding[] = [];
  const visit = ({ start, end, value, members = [] }: JsonNode, role: Role | undefined): void => {
    if (typeof value === "string") {
      const inValue = finder.inString(value, role);
      if (inValue.length === 0) return;
      const literal = jsonStringView(json.slice(start + 1, end - 1));
      for (const found of inValue) findings.push(shifted(literal.toSource(found), start + 1));
    } else if (isNumber(value)) {
      const kind = finder.kindOfNumber(value, role);
      if (kind !== undefined) findings.push({ kind, start, end });
    } else if (Array.isArray(value)) {
      const roles = new ItemRoles(keys, role, value);
      for (const item of members) visit(item, roles.next(item.value));
    } else visitMembers(members, role);
  };
  const visitMembers = (nodes: JsonNode[], role: Role | undefined): void => {
    const members = nodes.map(({ key, value }) => ({ key: keys.read(String(key?.value)), value }));
    let hiddenKeys = 0;
    for (const [index, node] of nodes.entries()) {
      const count = findings.length;
      visit(node.key as JsonNode, undefined);
      if (findings.length > count) findings[count].ordinal = ++hiddenKeys;
      visit(node, roleAmong(keys, role, members, index));
    }
  };
  visit(root, roleOfRoot);
  return findings;
}

/** The role of what follows a text that ends like `credentials=` or `"user": `. */
function roleAtEnd(keys: KeyReader, text: string): Role | undefined {
  const key = /([\w.-]+)["']? ?[:=] ?$/.exec(text)?.[1];
  return key === undefined ? undefined : keys.read(key).role;
}

/**
 * Searches a text that holds JSON objects or arrays, alone or among other text, by their keys as well as their values.
 * Gives `undefined` if it holds none.
 */
export function findInEmbeddedJson(
  finder: ValueFinder,
  text: string,
  role: Role | undefined,
): readonly Finding[] | undefined {
  const findings: Finding[] = [];
  const read = (json: string): JsonNode | undefined => (NUMBERS.test(json) ? undefined : nodeOf(json, MAX_DEPTH));
  /** The text with its JSON blanked, so that a table or a manifest around the JSON is still read as one. */
  let around = "";
  for (const { start, end, value: node } of jsonIn(text, read)) {
    // `["password"] => …` is a label.
    if (node.members?.length === 1 && /^\] ?=/.test(text.slice(end - 1, end + 2))) continue;
    const before = text.slice(Math.max(around.length, start - 100), start);
    const roleHere = start === 0 ? role : roleAtEnd(finder.keys, before);
    for (const found of findInJson(finder, text.slice(start, end), node, roleHere))
      findings.push(shifted(found, start));
    if (end - start === text.length) return findings;
    around += `${text.slice(around.length, start)}[${" ".repeat(end - start - 2)}]`;
  }
  return around === "" ? undefined : merged(findings, finder.inPlainText(around + text.slice(around.length)));
}
