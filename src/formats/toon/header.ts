import { LIMITS, tooDeep } from "../../value/limits.ts";
import { isOddKey, type JsonObject, setMember } from "../../value/value.ts";
import { counted } from "./errors.ts";
import { expandKeys } from "./expand.ts";
import type { Line } from "./line.ts";
import type { Reading } from "./options.ts";

/** A field list, or a nested group in one. */
export interface Columns {
  keys: string[];
  groups: (Columns | undefined)[];
  /** How many cells a row has. */
  width: number;
  /** How many levels of objects a row makes. */
  levels: number;
  /** The quoted keys, which path expansion leaves alone. */
  literal: Set<string>;
  /** An object with these keys to copy for each row, unless one of them needs `setMember`. */
  template: JsonObject | undefined;
}

/** TOON §6. */
export interface Header {
  key: string | undefined;
  count: number;
  keyed: boolean;
  delimiter: number;
  columns: Columns | undefined;
}

const BRACKET = /^\[(#?)(0|[1-9]\d*)(:?)([\t|]?)\]$/;
const COLON = 58;
const isBlank = (char: string): boolean => char === " " || char === "\t";

/** Reads headers, and the rows under them. */
export class Headers {
  /** Where the last header or cell ended. */
  at = 0;
  /** Records repeat their inner arrays' headers, so each distinct text is read once. */
  private readonly known = new Map<string, Header>();

  constructor(
    private readonly line: Line,
    private readonly reading: Reading,
  ) {}

  /** Reads the header that starts at `start`, and moves past its colon. */
  header(start: number, bracket: number): Header {
    const { line } = this;
    const close = line.find(bracket, 93, 93);
    const colon = line.find(this.endOfColumns(close + 1), COLON, COLON);
    const text = line.text.slice(start, colon + 1);
    let header = colon < line.end ? this.known.get(text) : undefined;
    if (!header) {
      header = this.parse(start, bracket, close, colon);
      if (this.known.size >= 1000) this.known.clear();
      if (text.length <= 1000) this.known.set(text, header);
    }
    this.at = colon + 1;
    return header;
  }

  row(start: number, { columns, delimiter }: Header): JsonObject {
    const { line } = this;
    const { width } = columns as Columns;
    this.at = start < line.end ? start : line.end + 1;
    const row = this.cells(columns as Columns, delimiter);
    if (this.at === line.end + 1 && start < line.end) return row;
    let cells = 0;
    for (let at = start; start < line.end && at <= line.end; at = line.find(at, delimiter, delimiter) + 1) cells++;
    const advice = cells > width ? " Quote cells that hold the delimiter." : "";
    throw line.fail(`The row has ${counted(cells, "cell")}, but the header has ${counted(width, "field")}.${advice}`);
  }

  /** A field name may hold a colon, so the header's own colon is the first one after the braces. */
  private endOfColumns(start: number): number {
    const { line } = this;
    if (line.codes[start] !== 123) return start;
    let at = start;
    for (let depth = 1; depth > 0 && at < line.end; depth += line.codes[at] === 123 ? 1 : -1) {
      at = line.find(at + 1, 123, 125);
    }
    return at;
  }

  private cells({ keys, groups, template, literal }: Columns, delimiter: number): JsonObject {
    const { line } = this;
    const row = { ...template };
    for (let i = 0; i < keys.length; i++) {
      const group = groups[i];
      const start = this.at;
      if (!group) this.at = Math.max(start, line.find(start, delimiter, delimiter)) + 1;
      const cell = group ? this.cells(group, delimiter) : line.primitive(start, this.at - 1);
      if (template) row[keys[i]] = cell;
      else setMember(row, keys[i], cell);
    }
    return this.reading.expand ? expandKeys(row, literal, this.reading, line.number) : row;
  }

  private parse(start: number, bracket: number, close: number, colon: number): Header {
    const { line } = this;
    const { text } = line;
    const match = BRACKET.exec(text.slice(bracket, Math.min(close + 1, line.end)));
    if (!match) throw line.fail("Expected a length such as [3]. Quote a key that holds a bracket.", bracket);
    const [, marker, count, keyed, symbol] = match;
    if (marker && this.reading.spec !== 3) throw line.fail("[#N] is older TOON: read it with spec 3.", bracket);
    if (bracket > start && isBlank(text[bracket - 1])) throw line.fail("Remove the space before the [.", bracket - 1);
    const delimiter = (symbol || ",").charCodeAt(0);
    this.at = close + 1;
    const columns = text[this.at] === "{" ? this.columns(delimiter, colon, 1) : undefined;
    if (this.at !== colon || colon === line.end) throw line.fail("Expected a colon to end the header.", this.at);
    if (keyed && !columns) throw line.fail("A keyed header needs a field list, as in [2:]{a,b}:.", colon);
    const key = bracket > start ? line.key(start, bracket) : undefined;
    return { key, count: Number(count), keyed: keyed !== "", delimiter, columns };
  }

  /** Reads from an opening brace to past its closing one. */
  private columns(delimiter: number, limit: number, level: number): Columns {
    const { line } = this;
    if (level > LIMITS.depth) throw tooDeep({ line: line.number });
    const template: JsonObject = {};
    const columns: Columns = { keys: [], groups: [], width: 0, levels: 1, literal: new Set(), template };
    for (let next = delimiter; next !== 125;) {
      const start = line.skipSpaces(this.at + 1);
      const key = this.fieldName(start, delimiter, limit);
      if (Object.hasOwn(template, key)) {
        line.tolerate("This field is repeated.", "A field is repeated; its last cell is kept.", start);
      }
      const group = line.text[this.at] === "{" ? this.columns(delimiter, limit, level + 1) : undefined;
      setMember(template, key, null);
      if (line.text[start] === '"') columns.literal.add(key);
      columns.keys.push(key);
      columns.groups.push(group);
      columns.width += group?.width ?? 1;
      columns.levels = Math.max(columns.levels, 1 + (group?.levels ?? 0));
      this.at = line.skipSpaces(this.at);
      next = this.at < limit ? line.codes[this.at] : -1;
      if (next !== delimiter && next !== 125) throw line.fail("Expected the header's delimiter or a }.", this.at);
    }
    this.at++;
    if (columns.keys.some(isOddKey)) columns.template = undefined;
    return columns;
  }

  private fieldName(start: number, delimiter: number, limit: number): string {
    const { line } = this;
    const { text } = line;
    let end = start;
    for (; end < limit && !",\t|{}".includes(text[end]); end++) if (text[end] === '"') end = line.closingQuote(end);
    if (end >= limit) throw line.fail("The field list has no closing }.", limit);
    if (!"{}".includes(text[end]) && text.charCodeAt(end) !== delimiter) {
      throw line.fail("The fields are separated by another delimiter than the brackets declare.", end);
    }
    if (end === start) throw line.fail("Expected a field name.", start);
    if (text[end] === "{" && isBlank(text[end - 1])) throw line.fail("Remove the space before the {.", end - 1);
    this.at = end;
    return line.key(start, end);
  }
}
