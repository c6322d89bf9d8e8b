import { JsonParser } from "../../formats/json/parser.ts";
import { TamisError } from "../../value/errors.ts";
import { isNumber, type Value } from "../../value/value.ts";
import { JSON_ESCAPES, Unescaped } from "./escapes.ts";
import type { Finder } from "./finder.ts";
import type { Finding } from "./finding.ts";
import { memberRole, type Role } from "./keys.ts";
import { itemRole, roleAmong } from "./neighbours.ts";

/** Deeper JSON is searched as plain text, which keeps the stack short inside a deep document. */
const DEEPEST = 64;
const OPENING = /(?<!\w)(?:\{\s{0,64}"|\[\s{0,64}["{[])/g;
/** Each failed attempt may read the rest of the text. */
const MOST_FAILURES = 4;

/** A value and its place in the text. A container's `value` is empty, and its `members` keep repeated keys. */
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
  if (depth === DEEPEST) throw new TamisError("limit", "Too deep.");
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
  return { start, end: ++parser.at, value: code === 123 ? {} : [], members };
}

class Search {
  readonly findings: Finding[] = [];

  constructor(
    private readonly finder: Finder,
    private readonly text: string,
  ) {}

  visit(node: Node, role: Role | undefined): void {
    const { start, end, value, members = [] } = node;
    if (typeof value === "string") this.string(node, role);
    else if (isNumber(value)) {
      const kind = this.finder.kindOfNumber(value, role);
      if (kind !== undefined) this.findings.push({ kind, start, end });
    } else if (Array.isArray(value)) {
      members.forEach((item, index) => {
        this.visit(item, itemRole(this.finder.keys, role, members[index - 1]?.value, item.value, index));
      });
    } else this.object(members, role);
  }

  plain(start: number, end: number): void {
    this.add(this.finder.inPlainText(this.text.slice(start, end)), (offset) => start + offset);
  }

  private object(nodes: Node[], role: Role | undefined): void {
    const { keys } = this.finder;
    const members = nodes.map(({ key, value }) => ({ key: keys.read(String(key?.value)), value }));
    let hiddenKeys = 0;
    nodes.forEach((node, index) => {
      const count = this.findings.length;
      this.visit(node.key as Node, undefined);
      if (this.findings.length > count) this.findings[count].ordinal = ++hiddenKeys;
      const { key } = members[index];
      this.visit(node, key.inPair ? roleAmong(keys, role, members, index) : memberRole(role, key));
    });
  }

  private string({ start, end, value }: Node, role: Role | undefined): void {
    const findings = this.finder.inString(value as string, role);
    if (findings.length === 0) return;
    const literal = new Unescaped(this.text.slice(start + 1, end - 1), JSON_ESCAPES);
    this.add(findings, (offset) => start + 1 + literal.sourceOffset(offset));
  }

  private add(findings: readonly Finding[], place: (offset: number) => number): void {
    for (const finding of findings)
      this.findings.push({ ...finding, start: place(finding.start), end: place(finding.end) });
  }
}

/**
 * Searches a text that holds JSON objects or arrays, alone or among other text, by their keys as well as their values.
 * Gives `undefined` if it holds none.
 */
export function findInEmbeddedJson(finder: Finder, text: string, role: Role | undefined): Finding[] | undefined {
  let search: Search | undefined;
  let done = 0;
  for (let from = 0, failures = 0; failures < MOST_FAILURES; ) {
    OPENING.lastIndex = from;
    const start = OPENING.exec(text)?.index;
    if (start === undefined) break;
    const node = tryNode(text, start);
    from = node?.end ?? start + 1;
    if (!node) failures++;
    else {
      search ??= new Search(finder, text);
      search.plain(done, start);
      search.visit(node, start === 0 ? role : finder.roleAtEnd(text.slice(Math.max(done, start - 100), start)));
      done = node.end;
    }
  }
  search?.plain(done, text.length);
  return search?.findings;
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
