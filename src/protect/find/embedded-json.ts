import { jsonStringView } from "../../text/escapes.ts";
import { type JsonNode, jsonIn, nodeOf } from "../../text/json.ts";
import { type Span, shifted } from "../../text/spans.ts";
import type { View } from "../../text/view.ts";
import type { Finding } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import { isNumber, type Value } from "../../value/value.ts";
import { merged } from "./finding.ts";
import type { KeyReader, Role } from "./keys.ts";
import type { StringFollower } from "./string-follower.ts";
import type { Column } from "./structure/columns/column.ts";
import { LookAhead } from "./structure/columns/look-ahead.ts";
import { ItemRoles } from "./structure/items.ts";
import { roleAmong } from "./structure/members.ts";

/** What judges the strings and numbers of the JSON, and the text around it. */
export interface ValueFinder {
  keys: KeyReader;
  follow(): StringFollower;
  inString(text: string, role: Role | undefined): readonly Finding[];
  inPlainText(text: string): readonly Finding[];
  kindOfNumber(number: number | ExactNumber, role: Role | undefined): string | undefined;
}

/** Deeper JSON is searched as plain text, which keeps the stack short inside a deep document. */
const MAX_DEPTH = 64;
/** A bracket with only numbers in it is more often a time, a process or a footnote. */
const NUMBERS = /^[^"]*$/;

/** Searches the JSON in one text, by the keys of its values as well as their forms. */
class JsonSearch {
  readonly findings: Finding[] = [];
  private readonly follower: StringFollower;
  private readonly lookAhead: LookAhead;

  constructor(
    private readonly finder: ValueFinder,
    private readonly text: string,
  ) {
    this.follower = finder.follow();
    // A string is never streamed, so all of it is one block.
    this.lookAhead = new LookAhead(finder.keys, Number.POSITIVE_INFINITY);
  }

  /** @param offset Where the node's JSON starts in the text. */
  read(node: JsonNode, role: Role | undefined, offset: number): void {
    this.visit(node, role, this.lookAhead.readDocument(node.value), offset);
  }

  private visit(node: JsonNode, role: Role | undefined, column: Column | undefined, offset: number): void {
    const { value, members = [] } = node;
    const span = { start: offset + node.start, end: offset + node.end };
    if (typeof value === "string") this.string(value, span, role, column);
    else if (isNumber(value)) {
      const kind = this.finder.kindOfNumber(value, role);
      if (kind !== undefined) this.findings.push({ kind, ...span });
    } else if (Array.isArray(value)) this.list(members, value, role, column, offset);
    else this.object(members, role, column, offset);
  }

  private list(
    nodes: JsonNode[],
    items: Value[],
    role: Role | undefined,
    outer: Column | undefined,
    offset: number,
  ): void {
    const roles = new ItemRoles(this.finder.keys, role, items);
    const blocks = outer && this.lookAhead.blocksOfList(items, role, outer);
    const column = blocks?.column ?? outer;
    for (const [index, node] of nodes.entries()) {
      blocks?.reach(index);
      const itemRole = roles.next(node.value);
      this.visit(node, itemRole, column?.item(index, node.value, itemRole), offset);
    }
  }

  private object(nodes: JsonNode[], role: Role | undefined, column: Column | undefined, offset: number): void {
    const { keys } = this.finder;
    const members = nodes.map(({ key, value }) => ({ key: keys.read(String(key?.value)), value }));
    let hiddenKeys = 0;
    for (const [index, node] of nodes.entries()) {
      const count = this.findings.length;
      this.visit(node.key as JsonNode, undefined, undefined, offset);
      if (this.findings.length > count) this.findings[count].ordinal = ++hiddenKeys;
      const columnHere = column?.member(String(node.key?.value), node.value);
      this.visit(node, roleAmong(keys, role, members, index), columnHere, offset);
    }
  }

  private string(value: string, { start, end }: Span, given: Role | undefined, column: Column | undefined): void {
    const role = column ? column.roleOf(value, given) : given;
    let literal: View | undefined;
    const add = (found: Finding): void => {
      literal ??= jsonStringView(this.text.slice(start + 1, end - 1));
      this.findings.push(shifted(literal.toSource(found), start + 1));
    };
    for (const found of this.finder.inString(value, role)) add(found);
    if (this.follower.wants(value)) this.follower.read(value, column?.path, add);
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
  let search: JsonSearch | undefined;
  const read = (json: string): JsonNode | undefined => (NUMBERS.test(json) ? undefined : nodeOf(json, MAX_DEPTH));
  /** The text with its JSON blanked, so that a table or a manifest around the JSON is still read as one. */
  let around = "";
  for (const { start, end, value: node } of jsonIn(text, read)) {
    // `["password"] => …` is a label.
    if (node.members?.length === 1 && /^\] ?=/.test(text.slice(end - 1, end + 2))) continue;
    const before = text.slice(Math.max(around.length, start - 100), start);
    search ??= new JsonSearch(finder, text);
    search.read(node, start === 0 ? role : roleAtEnd(finder.keys, before), start);
    if (end - start === text.length) return search.findings;
    around += `${text.slice(around.length, start)}[${" ".repeat(end - start - 2)}]`;
  }
  return search && merged(search.findings, finder.inPlainText(around + text.slice(around.length)));
}
