import { JsonParser } from "../../formats/json/parser.ts";
import { shifted } from "../../text/spans.ts";
import { jsonStringView } from "../../text/view.ts";
import { TamisError } from "../../value/errors.ts";
import type { Finding } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import { isNumber, type Value } from "../../value/value.ts";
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
const OPENING = /(?<![\w\])])(?:\{\s{0,64}"|\[\s{0,64}["{[])/g;
/** Each failed attempt may read the rest of the text. */
const MAX_FAILURES = 4;

/** A value and its place in the text. A container's `members` keep repeated keys. */
interface Node {
  start: number;
  end: number;
  value: Value;
  key?: Node;
  members?: Node[];
}

function expect(parser: JsonParser, char: string): void {
  if (parser.peek() !== char.charCodeAt(0)) throw new TamisError("input", "Not JSON.");
  parser.at++;
}

function readNode(parser: JsonParser, depth: number): Node {
  const code = parser.peek();
  const start = parser.at;
  if (code !== 123 && code !== 91) return { start, value: parser.value(0), end: parser.at };
  if (depth === MAX_DEPTH) throw new TamisError("limit", "Too deep.");
  const closer = code === 123 ? "}" : "]";
  const members: Node[] = [];
  for (parser.at++; parser.peek() !== closer.charCodeAt(0); ) {
    if (members.length > 0) expect(parser, ",");
    let key: Node | undefined;
    if (code === 123) {
      key = readNode(parser, depth + 1);
      expect(parser, ":");
    }
    members.push(Object.assign(readNode(parser, depth + 1), { key }));
  }
  const value =
    code === 123
      ? Object.fromEntries(members.map((node) => [String(node.key?.value), node.value]))
      : members.map((node) => node.value);
  return { start, end: ++parser.at, value, members };
}

class Search {
  readonly findings: Finding[] = [];

  constructor(
    private readonly finder: ValueFinder,
    private readonly text: string,
  ) {}

  visit(node: Node, role: Role | undefined): void {
    const { start, end, value, members = [] } = node;
    if (typeof value === "string") this.string(node, role);
    else if (isNumber(value)) {
      const kind = this.finder.kindOfNumber(value, role);
      if (kind !== undefined) this.findings.push({ kind, start, end });
    } else if (Array.isArray(value)) {
      const roles = new ItemRoles(this.finder.keys, role, value);
      for (const item of members) this.visit(item, roles.next(item.value));
    } else this.object(members, role);
  }

  private object(nodes: Node[], role: Role | undefined): void {
    const { keys } = this.finder;
    const members = nodes.map(({ key, value }) => ({ key: keys.read(String(key?.value)), value }));
    let hiddenKeys = 0;
    nodes.forEach((node, index) => {
      const count = this.findings.length;
      this.visit(node.key as Node, undefined);
      if (this.findings.length > count) this.findings[count].ordinal = ++hiddenKeys;
      this.visit(node, roleAmong(keys, role, members, index));
    });
  }

  private string({ start, end, value }: Node, role: Role | undefined): void {
    const findings = this.finder.inString(value as string, role);
    if (findings.length === 0) return;
    const literal = jsonStringView(this.text.slice(start + 1, end - 1));
    for (const found of findings) this.findings.push(shifted(literal.toSource(found), start + 1));
  }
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
  const search = new Search(finder, text);
  /** The text with its JSON blanked, so that a table or a manifest around the JSON is still read as one. */
  let around = "";
  for (let from = 0, failures = 0; failures < MAX_FAILURES; ) {
    OPENING.lastIndex = from;
    const start = OPENING.exec(text)?.index;
    if (start === undefined) break;
    const node = tryNode(text, start);
    from = node?.end ?? start + 1;
    if (!node) {
      failures++;
      continue;
    }
    // `["password"] => …` is a label.
    if (node.members?.length === 1 && /^\] ?=/.test(text.slice(node.end - 1, node.end + 2))) continue;
    const before = text.slice(Math.max(around.length, start - 100), start);
    search.visit(node, start === 0 ? role : roleAtEnd(finder.keys, before));
    if (node.end - start === text.length) return search.findings;
    around += `${text.slice(around.length, start)}[${" ".repeat(node.end - start - 2)}]`;
  }
  if (around === "") return undefined;
  return merged(search.findings, finder.inPlainText(around + text.slice(around.length)));
}

function tryNode(text: string, start: number): Node | undefined {
  const parser = new JsonParser(text);
  parser.at = start;
  try {
    return readNode(parser, 0);
  } catch (error) {
    if (error instanceof TamisError) return undefined;
    throw error;
  }
}
