import type { Primitive } from "../../value/value.ts";
import { ToonDecodeError } from "./errors.ts";
import { type Header, Headers } from "./header.ts";
import { Line } from "./line.ts";
import type { Reading } from "./options.ts";
import { type Scope, Scopes, type ToonSink, tooMany } from "./scopes.ts";

const COLON = 58;
const BRACKET = 91;
const SPACE = 32;
/** So much of a text is copied to bytes at a time. */
const STRETCH_CHARACTERS = 128 * 1024;
const NOT_A_FIELD = 'Expected "key: value". A line without a colon can only be a whole document.';
const MISALIGNED = "The indentation doesn't match the lines above.";
const INLINE_HEADER = /^ *(?:- +)?(?:"(?:[^"\\]|\\.)*"|[^"#:[]*)\[#?\d+[\t|]?\]: *[^ ]/;

/** The one TOON parser. It is given lines one by one, so it serves strings, iterables and streams alike. */
export class Decoder {
  readonly line: Line;
  readonly scopes: Scopes;
  private readonly headers: Headers;
  private started = false;
  /** The document's only line so far, if that is a lone value. */
  private scalar: { value: Primitive; line: number; source: string } | undefined;
  /** The number of a blank line since the last content, or 0. */
  private blank = 0;
  /** Whether more of the current line is to come. */
  private unfinished = false;
  /** Uneven indentation mostly runs through a whole text, so only its first line is reported. */
  private isUneven = false;

  constructor(
    private readonly reading: Reading,
    sink: ToonSink,
  ) {
    this.line = new Line(reading);
    this.scopes = new Scopes(this.line, reading, sink);
    this.headers = new Headers(this.line, reading);
  }

  /** Reads each line that ends in `text`, and gives where the rest starts. */
  lines(text: string, from = 0, to = text.length): number {
    for (let start = from; ;) {
      const last = text.lastIndexOf("\n", Math.min(start + STRETCH_CHARACTERS, to) - 1);
      const end = last >= start ? last : text.indexOf("\n", start);
      if (end < 0 || end >= to) return start;
      this.wholeLines(text.slice(start, end + 1));
      start = end + 1;
    }
  }

  /** Reads one line, given without its line feed. */
  oneLine(text: string): void {
    this.line.setText(text);
    this.read(0, text.length);
  }

  /** Ends the scopes that a line of this depth ends. */
  leaveDeeperThan(depth: number): void {
    const { scopes } = this;
    while (scopes.top && depth < scopes.top.floor) scopes.pop();
  }

  /** Whether the lines so far end with a whole member of this scope. */
  isBetweenMembersOf(scope: Scope): boolean {
    return this.scopes.top === scope && this.blank === 0;
  }

  /** Reads what it can of a line that hasn't ended, which is the complete values of an inline array. */
  partOfLine(text: string): number {
    const { top } = this.scopes;
    const inRows = top?.header?.columns && text.search(/[^ ]/) >= top.floor * this.reading.indent;
    if (top?.kind !== "inline" && (inRows || !INLINE_HEADER.test(text.slice(0, 10_000)))) return 0;
    const { offset } = this.scopes;
    this.unfinished = true;
    this.oneLine(text);
    this.unfinished = false;
    this.scopes.offset = offset + this.headers.at;
    return this.headers.at;
  }

  end(): void {
    if (!this.started) this.scopes.add(undefined, {});
    else if (this.scalar) this.scopes.add(undefined, this.scalar.value);
    while (this.scopes.top) this.scopes.pop();
  }

  private wholeLines(text: string): void {
    const { length } = text;
    this.line.setText(text);
    for (let start = 0; start < length;) {
      const end = text.indexOf("\n", start);
      this.read(start, end);
      start = end + 1;
    }
  }

  /** TOON §12. */
  private read(from: number, to: number): void {
    const { line, scopes } = this;
    const { codes } = line;
    const continued = scopes.top?.kind === "inline";
    if (!continued) line.number++;
    const start = line.number === 1 && !continued && line.text.charCodeAt(from) === 0xfeff ? from + 1 : from;
    let end = to > start && codes[to - 1] === 13 ? to - 1 : to;
    while (end > start && codes[end - 1] === SPACE) end--;
    line.start = start;
    line.end = end;
    if (continued) this.inline(scopes.top as Scope, start);
    else this.indented(line.skipSpaces(start));
    scopes.offset += to - from + 1;
  }

  private indented(afterSpaces: number): void {
    const { line } = this;
    const { indent, spec } = this.reading;
    let at = afterSpaces;
    let tabs = 0;
    if (at < line.end && line.codes[at] === 35 && spec === 4) return;
    for (; at < line.end && line.codes[at] === 9; at = line.skipSpaces(at + 1)) tabs++;
    if (tabs > 0) this.tolerateIndentation("Tabs are not allowed in indentation in strict mode");
    if (at === line.end) {
      this.blank ||= line.number;
      return;
    }
    const spaces = at - line.start - tabs;
    const levels = (spaces / indent) | 0;
    if (levels * indent !== spaces) {
      this.tolerateIndentation(
        `The indentation must be a multiple of ${indent} spaces, but is ${spaces}. Check the indent option.`,
      );
    }
    const depth = tabs + levels;
    if (this.started) this.content(at, depth);
    else this.root(at, depth);
    this.blank = 0;
  }

  private tolerateIndentation(problem: string): void {
    if (this.isUneven) return;
    const levels = `each tab and each full ${this.reading.indent} spaces count as a level`;
    this.line.tolerate(problem, `The indentation is uneven. Here and below, ${levels}.`);
    this.isUneven = true;
  }

  private tolerateBlank(line: number): void {
    const problem = "Blank lines are not allowed inside an array or table.";
    if (this.reading.strict) throw new ToonDecodeError(problem, { line, source: "" });
    this.reading.warn?.({ message: "A blank line inside an array or table was skipped.", line });
  }

  /** TOON §5. */
  private root(at: number, depth: number): void {
    const { line, scopes } = this;
    this.started = true;
    if (depth > 0) throw line.fail("The first line must not be indented.");
    const colon = line.find(at, COLON, COLON);
    if (colon === line.end) {
      if (this.isEmptyArray(at)) scopes.add(undefined, []);
      else this.scalar = { value: line.primitive(at, line.end), line: line.number, source: line.source };
    } else if (line.codes[at] === BRACKET) this.open(this.headers.header(at, at), 0);
    else {
      scopes.push("object", undefined, 0).depth = 0;
      this.field(at, 0);
    }
  }

  private content(at: number, depth: number): void {
    const { line, scopes } = this;
    this.leaveDeeperThan(depth);
    const scope = scopes.top;
    if (this.scalar) throw new ToonDecodeError(`Missing colon. ${NOT_A_FIELD}`, this.scalar);
    if (!scope) throw line.fail("Text follows the end of the document.");
    if (this.blank > 0 && scopes.inHeaderSpan) this.tolerateBlank(this.blank);
    if (scope.depth < 0) {
      if (depth !== scope.floor) this.tolerateIndentation(MISALIGNED);
      scope.depth = depth;
    }
    if (depth !== scope.depth) throw line.fail(MISALIGNED);
    if (scope.count++ === scope.header?.count && this.reading.strict) throw line.fail(tooMany(scope));
    if (scope.kind === "object") this.field(at, depth);
    else if (scope.kind === "list") this.item(at, depth);
    else if (scope.kind === "table") this.row(at, scope.header as Header);
    else this.entry(at, scope.header as Header);
  }

  /** TOON §8. */
  private field(at: number, depth: number, stop = this.line.find(at, COLON, BRACKET)): void {
    const { line, scopes } = this;
    if (line.codes[stop] !== COLON && line.find(stop, COLON, COLON) === line.end) throw line.fail(NOT_A_FIELD);
    if (line.codes[stop] === BRACKET) {
      const header = this.headers.header(at, stop);
      if (header.key === undefined) throw line.fail("This header needs a key.");
      this.checkKey(header.key, at);
      this.open(header, depth);
      return;
    }
    const key = line.key(at, stop);
    this.checkKey(key, at);
    const value = line.skipSpaces(stop + 1);
    if (value === line.end) scopes.push("object", key, depth + 1);
    else this.value(key, value);
  }

  /** TOON §9.4, §10. */
  private item(hyphen: number, depth: number): void {
    const { line, scopes } = this;
    const at = line.skipSpaces(hyphen + 1);
    if (line.codes[hyphen] !== 45 || (at === hyphen + 1 && at < line.end)) {
      throw line.fail('Expected a list item, which starts with "- ".');
    }
    const stop = line.find(at, COLON, BRACKET);
    if (at === line.end) this.empty("object", undefined);
    else if (stop === line.end || line.find(stop, COLON, COLON) === line.end) this.value(undefined, at);
    else if (line.codes[at] === BRACKET) {
      const header = this.headers.header(at, at);
      if (header.columns) throw line.fail("A table in a list needs a key.", at);
      this.open(header, depth);
    } else {
      scopes.push("object", undefined, depth + 1).depth = depth + 1;
      this.field(at, depth + 1, stop);
    }
  }

  /** TOON §9.3. */
  private row(at: number, header: Header): void {
    const { line } = this;
    const stop = line.find(at, COLON, header.delimiter);
    if (stop < line.end && line.codes[stop] === COLON) {
      throw line.fail("Expected a row of the table. Quote a cell that holds a colon.", stop);
    }
    this.scopes.add(undefined, this.headers.row(at, header));
  }

  /** TOON §9.5. */
  private entry(at: number, header: Header): void {
    const { line } = this;
    const colon = line.find(at, COLON, COLON);
    if (colon === line.end) throw line.fail('Expected an entry of the keyed table, "key: cells".');
    const key = line.key(at, colon);
    this.checkKey(key, at);
    this.scopes.add(key, this.headers.row(colon + 1, header));
  }

  private open(header: Header, depth: number): void {
    const { line, scopes } = this;
    const rest = line.skipSpaces(this.headers.at);
    if (rest === line.end) {
      scopes.push(header.keyed ? "keyed" : header.columns ? "table" : "list", header.key, depth + 1, header);
    } else if (header.columns) throw line.fail("A table's rows go on the lines below its header.", rest);
    else this.inline(scopes.push("inline", header.key, depth + 1, header), rest);
  }

  /** TOON §9.1. */
  private inline(scope: Scope, from: number): void {
    const { line, scopes } = this;
    const { delimiter } = scope.header as Header;
    for (let at = from; at <= line.end; scope.count++) {
      const end = line.find(at, delimiter, delimiter);
      if (this.unfinished && end === line.end) {
        this.headers.at = at;
        return;
      }
      scopes.add(undefined, line.primitive(at, end));
      at = end + 1;
    }
    scopes.pop();
  }

  private value(key: string | undefined, at: number): void {
    if (this.isEmptyArray(at)) this.empty("list", key);
    else this.scopes.add(key, this.line.primitive(at, this.line.end));
  }

  /** An empty container is a level of nesting too, so it goes through a scope. */
  private empty(kind: "object" | "list", key: string | undefined): void {
    this.scopes.push(kind, key, 0);
    this.scopes.pop();
  }

  private isEmptyArray(at: number): boolean {
    return this.line.end - at === 2 && this.reading.spec === 4 && this.line.text.startsWith("[]", at);
  }

  /** TOON §14.3. */
  private checkKey(key: string, at: number): void {
    const scope = this.scopes.top as Scope;
    if (Object.hasOwn(scope.members, key)) {
      this.line.tolerate("This key is repeated.", "This key is repeated; its last value is kept.", at);
    }
    if (this.reading.expand && this.line.codes[at] === 34) {
      scope.literal ??= new Set();
      scope.literal.add(key);
    }
  }
}
