import { HeapWatch } from "../../../value/heap.ts";
import { LIMITS, tooDeep } from "../../../value/limits.ts";
import { isNumberText, numberFrom } from "../../../value/number.ts";
import { LinesReader, opensLines } from "../lines/read.ts";
import { FENCE } from "../lines/syntax.ts";
import { ABOVE_MARK, ABSENT_MARK, isKeyPart, TIMES_MARK } from "../syntax.ts";
import { type Cell, repeatCell } from "./above.ts";
import { expandsTooFar } from "./expand.ts";
import { type Scanner, withPosition } from "./scanner.ts";
import { ABSENT_TERM, type Definition, type Insertion, isCompound, type ShapeDefinition, type Term } from "./tree.ts";

const LIST_HEADER = /(\d+)(?: ([\p{L}\p{N}_-]+))?:[ \t]*(?=[\n\r])/uy;
const MAP_HEADER = /(\d+) ([\p{L}\p{N}_-]+):[ \t]*(?=[\n\r])/uy;
const INSERTION = /\$\{([^}\n\r]*)\}/y;
const REFERENCE = /\$(\d+)/y;
const TEMPLATE = /`([^`\n\r]*)`/y;
const ABOVE = /\^(?=[ \t]*[,\n\r])/y;
const SPACED_ABOVE = /\^(?=[ \t,\n\r])/y;
const RUN = new RegExp(String.raw`([1-9]\d*)${TIMES_MARK}\(`, "y");
const TERM_BYTES = 100;
/** Each takes eight bytes in memory. */
const MAX_REPEATED_ITEMS = LIMITS.memory / 8;
const WORDS = new Map<string, Term>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Reads values, and notes in the definition that they belong to how large they are and what they use. */
export class TermParser {
  version = 1;
  readonly shapes = new Map<string, ShapeDefinition>();
  readonly shared = new Map<string, Definition>();
  private readonly heap = new HeapWatch();
  private readonly lines: LinesReader;
  private repeatedItems = 0;
  private owner!: Definition;

  constructor(private readonly scanner: Scanner) {
    this.lines = new LinesReader(scanner);
  }

  read(definition: Definition, shape?: ShapeDefinition): void {
    this.owner = definition;
    definition.term = this.value(0, shape);
  }

  /** Reads what a shape for a text stands for. */
  readText(shape: ShapeDefinition): void {
    const { at } = this.scanner;
    this.owner = shape;
    shape.term = this.templateOf(this.scanner.quoted(), shape, at);
  }

  /** Reads `$1`, and gives what it stands for, which may be defined further down. */
  reference(): Definition {
    const { scanner } = this;
    const { at } = scanner;
    const number = scanner.match(REFERENCE)?.[1];
    if (number === undefined) throw scanner.fail('A reference is "$" and a number. Put text that starts so in quotes.');
    const target = this.shared.get(number) ?? { term: undefined, at, size: 0, uses: [], isShared: true };
    this.shared.set(number, target);
    return target;
  }

  /** @param pattern The shape whose slots and templates may stand here. */
  private value(depth: number, pattern?: ShapeDefinition, mayBeAbsent = false): Term {
    const { scanner, owner } = this;
    const next = scanner.peek();
    if (next === "{") return this.object(this.enter(depth), pattern);
    if (next === "[") return this.array(this.enter(depth), pattern);
    if (next === FENCE && opensLines(scanner)) {
      const text = this.lines.read();
      owner.size += text.length;
      return text;
    }
    if (next === "`" && pattern) return this.template(pattern);
    if (next === "$") {
      const start = scanner.at;
      const name = pattern && scanner.match(INSERTION)?.[1];
      if (pattern && name !== undefined) {
        const insertion = this.insertion(name, pattern, start);
        if (typeof insertion.source === "number") pattern.places[insertion.source]++;
        return insertion;
      }
      const target = this.reference();
      owner.uses.push(target);
      return { type: "reference", target };
    }
    const { at } = scanner;
    const word = next === '"' ? scanner.quoted() : scanner.bare("a value");
    if (next !== '"' && scanner.takes("(")) {
      const record = this.record(this.shape(word, at), depth);
      scanner.expect(")", `${scanner.separator} or ")"`);
      return record;
    }
    owner.size += word.length + 1;
    this.heap.add(TERM_BYTES);
    if (next === '"') return word;
    if (word === ABSENT_MARK) {
      if (mayBeAbsent) return ABSENT_TERM;
      throw scanner.fail('Only a value of a record can be absent. Put the text "-" in quotes.', at);
    }
    if (isNumberText(word)) return numberFrom(word);
    return WORDS.has(word) ? (WORDS.get(word) as Term) : word;
  }

  private deeper(depth: number): number {
    if (depth >= LIMITS.depth) throw withPosition(tooDeep(), this.scanner.text, this.scanner.at);
    return depth + 1;
  }

  private enter(depth: number): number {
    const inner = this.deeper(depth);
    this.scanner.at++;
    this.heap.add(TERM_BYTES);
    this.owner.size += 2;
    return inner;
  }

  /** Moves to the next member of a container, or past its end. */
  private hasMore(closer: string, isFirst: boolean): boolean {
    const { scanner } = this;
    const isNewLine = scanner.takesLines();
    if (scanner.takes(closer)) return false;
    if (isFirst) return true;
    if (scanner.takesSeparator()) scanner.takesLines();
    else if (!isNewLine) throw scanner.unexpected(`${scanner.separator} or "${closer}"`);
    return true;
  }

  private object(depth: number, pattern?: ShapeDefinition): Term {
    const { scanner } = this;
    const start = scanner.at;
    const header = scanner.match(MAP_HEADER);
    if (header) return this.map(Number(header[1]), this.shape(header[2], start), depth, start);
    const keys = new Set<string>();
    const members: Term[] = [];
    while (this.hasMore("}", keys.size === 0)) {
      const { at } = scanner;
      const key = this.newKey(keys);
      if (pattern && scanner.peek() === "{") members.push(this.value(depth, pattern));
      else if (pattern && scanner.peek() !== ":") members.push(this.slot(key, at, depth, pattern));
      else {
        scanner.expect(":", "a colon after the key");
        members.push(this.value(depth, pattern));
      }
    }
    return { type: "object", keys: [...keys], members };
  }

  private newKey(keys: Set<string>): string {
    const { scanner } = this;
    const { at } = scanner;
    const key = scanner.key();
    if (keys.has(key)) throw scanner.fail("This key is already in the object. Remove one of the two.", at);
    keys.add(key);
    this.owner.size += key.length + 1;
    return key;
  }

  /** Moves to the next line of a list or a map, or past its end. */
  private hasMoreLines(closer: string): boolean {
    const { scanner } = this;
    const isNewLine = scanner.takesLines();
    if (scanner.takes(closer)) return false;
    if (!isNewLine || scanner.peek() === "") throw scanner.unexpected(`a new line or "${closer}"`);
    return true;
  }

  private map(count: number, shape: ShapeDefinition, depth: number, at: number): Term {
    const { scanner } = this;
    const keys = new Set<string>();
    const members: Term[] = [];
    const above: Cell[] = [];
    while (this.hasMoreLines("}")) {
      const isPlain = scanner.takes("=");
      this.newKey(keys);
      scanner.expect(":", "a colon after the key");
      members.push(isPlain ? this.value(depth) : this.record(shape, depth, above));
    }
    if (keys.size !== count) {
      throw scanner.fail(`The map has ${keys.size} members, which is not the count that it states.`, at);
    }
    return { type: "object", keys: [...keys], members };
  }

  private slot(key: string, at: number, depth: number, shape: ShapeDefinition): Term {
    const { scanner } = this;
    if (!shape.hasParentheses && scanner.peek() !== "?") {
      shape.places.push(1);
      return { type: "insertion", source: shape.byPosition.push(key) - 1 };
    }
    if (shape.byName.has(key) || shape.placed.has(key)) throw scanner.fail("The shape already has this field.", at);
    const isByName = scanner.takes("?");
    if (isByName === shape.positions.has(key)) {
      throw scanner.fail('A field without a value is either in the parentheses or marked with "?", and not both.', at);
    }
    (isByName ? shape.byName : shape.placed).add(key);
    if (!isByName) shape.places[shape.positions.get(key) as number]++;
    if (!isByName || !scanner.takes(":")) return { type: "slot", key, usual: ABSENT_TERM };
    const mayInsert = scanner.peek() === "`" || scanner.peek() === "$";
    return { type: "slot", key, usual: this.value(depth, mayInsert ? shape : undefined) };
  }

  private template(shape: ShapeDefinition): Term {
    const { scanner } = this;
    const { at } = scanner;
    const text = scanner.match(TEMPLATE)?.[1];
    if (text === undefined) throw scanner.fail("The template is not closed on its line.");
    return this.templateOf(text, shape, at);
  }

  private templateOf(text: string, shape: ShapeDefinition, at: number): Term {
    const [first, ...pieces] = text.split("${");
    const parts: (string | Insertion)[] = [first];
    for (const piece of pieces) {
      const end = piece.indexOf("}");
      parts.push(this.insertion(end < 0 ? undefined : piece.slice(0, end), shape, at), piece.slice(end + 1));
    }
    this.owner.size += pieces.length + 1;
    return { type: "template", parts };
  }

  private insertion(name: string | undefined, shape: ShapeDefinition, at: number): Insertion {
    const position = name === undefined ? undefined : shape.positions.get(name);
    if (position !== undefined) {
      shape.inserted.add(position);
      return { type: "insertion", source: position };
    }
    if (name !== undefined && isKeyPart(name)) return { type: "insertion", source: name };
    throw this.scanner.fail("A template may only use the fields in its shape's parentheses, key and key_end.", at);
  }

  private array(depth: number, pattern?: ShapeDefinition): Term {
    const { scanner } = this;
    const { at } = scanner;
    const header = scanner.match(LIST_HEADER);
    const items: Term[] = [];
    if (!header) {
      while (this.hasMore("]", items.length === 0)) {
        const run = scanner.match(RUN);
        if (run) this.addRun(items, Number(run[1]), depth);
        else items.push(this.value(depth, pattern));
      }
      return { type: "array", items };
    }
    const shape = header[2] === undefined ? undefined : this.shape(header[2], at);
    const above: Cell[] = [];
    while (this.hasMoreLines("]")) {
      items.push(shape && !scanner.takes("=") ? this.record(shape, depth, above) : this.value(depth));
    }
    if (items.length !== Number(header[1])) {
      throw scanner.fail(`The list has ${items.length} items, which is not the count that it states.`, at);
    }
    return { type: "array", items };
  }

  private addRun(items: Term[], count: number, depth: number): void {
    const { scanner, owner } = this;
    const [{ at }, { size }] = [scanner, owner];
    const term = this.value(depth);
    if (isCompound(term)) throw scanner.fail("Only a string, number, boolean or null can be repeated.", at);
    scanner.expect(")");
    owner.size += (count - 1) * (owner.size - size);
    this.repeatedItems += count;
    if (owner.size > LIMITS.memory || this.repeatedItems > MAX_REPEATED_ITEMS)
      throw withPosition(expandsTooFar(), scanner.text, at);
    this.heap.add(8 * count);
    for (let done = 0; done < count; done++) items.push(term);
  }

  /** @param above The cells of the table's last row, where the cell is in a table. It then takes its place there. */
  private cell(position: number, depth: number, above: Cell[] | undefined): Term {
    // Before version 3 a lone `^` is a string.
    if (!above || this.version < 3) return this.value(depth, undefined, true);
    const { scanner, owner } = this;
    if (scanner.peek() === ABOVE_MARK && scanner.match(scanner.isSpaced ? SPACED_ABOVE : ABOVE)) {
      const at = scanner.at - 1;
      if (!above[position]) throw scanner.fail('There is no value above this "^". Put the text "^" in quotes.', at);
      this.heap.add(8);
      return repeatCell(above[position], owner, at);
    }
    const [size, firstUse] = [owner.size, owner.uses.length];
    const term = this.value(depth, undefined, true);
    above[position] = { term, size: owner.size - size, firstUse, endOfUses: owner.uses.length };
    return term;
  }

  private shape(name: string, at: number): ShapeDefinition {
    const shape = this.shapes.get(name);
    if (shape) return shape;
    throw this.scanner.fail("No shape of this name is declared above. Put text that holds brackets in quotes.", at);
  }

  private record(shape: ShapeDefinition, outer: number, above?: Cell[]): Term {
    const { scanner } = this;
    const closer = above ? "\n" : ")";
    const depth = this.deeper(outer);
    const start = scanner.at;
    this.heap.add(TERM_BYTES);
    const cells: Term[] = [];
    let named: Map<string, Term> | undefined;
    for (let more = scanner.peek() !== closer; more; more = scanner.takesSeparator()) {
      const { at } = scanner;
      const key = scanner.label();
      if (key === undefined || key === shape.byPosition[cells.length])
        cells.push(this.cell(cells.length, depth, above));
      else if (shape.byName.has(key) && !named?.has(key)) {
        named ??= new Map();
        named.set(key, this.value(depth, undefined, true));
      } else throw scanner.fail('The shape has no field of this name here. Put text that holds "=" in quotes.', at);
    }
    if (cells.length !== shape.byPosition.length) {
      if (!scanner.isAtEndOfValues() || scanner.peek() === "") throw scanner.unexpected(scanner.separator);
      const counts = `The record has ${cells.length} values, but its shape has ${shape.byPosition.length}.`;
      throw scanner.fail(`${counts} Put text that holds ${scanner.separator} in quotes.`, start);
    }
    this.owner.uses.push(shape);
    return { type: "record", shape, cells, named, at: start };
  }
}
