import { SPACED_MARK, VERSION } from "../syntax.ts";
import { TermParser } from "./parser.ts";
import { Scanner } from "./scanner.ts";
import { ABSENT_TERM, type Definition, type ShapeDefinition, type Term, type Tree } from "./tree.ts";

const COMMENT = /#[^\n\r]*/y;
const VERSION_LINE = /!dense (\d{1,9})\b/y;
const SPACED = new RegExp(` ${SPACED_MARK}`, "y");
const SHAPE_NAME = /@([\p{L}\p{N}_-]+)(?=[(=])/uy;

function readVersion(scanner: Scanner): number {
  const { at } = scanner;
  const version = scanner.match(VERSION_LINE)?.[1];
  if (version === undefined) throw scanner.fail('Expected "!dense" and a version. Put text that starts so in quotes.');
  scanner.isSpaced = Number(version) >= 3 && scanner.match(SPACED) !== null;
  if (Number(version) >= 1 && Number(version) <= VERSION) return Number(version);
  throw scanner.fail(
    `This is dense version ${version}, and this tamis reads up to version ${VERSION}. Update tamis.`,
    at,
  );
}

function readParameters(scanner: Scanner): Map<string, number> {
  const positions = new Map<string, number>();
  for (let more = scanner.peek() !== ")"; more; more = scanner.takesSeparator()) {
    const key = scanner.key();
    if (positions.has(key)) throw scanner.fail("The shape already has this field.");
    positions.set(key, positions.size);
  }
  scanner.expect(")", `${scanner.separator} or ")"`);
  return positions;
}

function readShape(scanner: Scanner, parser: TermParser): void {
  const { at } = scanner;
  const name = scanner.match(SHAPE_NAME)?.[1];
  if (name === undefined) throw scanner.fail('Expected a shape, such as "@user(id,name)".');
  if (parser.shapes.has(name)) throw scanner.fail("A shape of this name is already declared. Rename one.", at);
  const hasParentheses = scanner.takes("(");
  const positions = hasParentheses ? readParameters(scanner) : new Map<string, number>();
  const byPosition = [...positions.keys()];
  const fields = { positions, byPosition, byName: new Set<string>(), placed: new Set<string>() };
  const shape: ShapeDefinition = {
    term: undefined,
    at,
    size: 0,
    uses: [],
    isShared: false,
    hasParentheses,
    inserted: new Set(),
    places: byPosition.map(() => 0),
    ...fields,
  };
  if (scanner.takes("=")) {
    if (scanner.peek() === '"') parser.readText(shape);
    else if (scanner.peek() === "{") parser.read(shape, shape);
    else throw scanner.unexpected("an object or a quoted text");
    if (hasParentheses && byPosition.some((key, position) => !shape.placed.has(key) && !shape.inserted.has(position))) {
      throw scanner.fail(
        "A field in the shape's parentheses is missing from what it stands for, so its values would be lost.",
        at,
      );
    }
  } else {
    const members = byPosition.map((key): Term => ({ type: "slot", key, usual: ABSENT_TERM }));
    shape.term = { type: "object", keys: byPosition, members };
    shape.size = byPosition.reduce((size, key) => size + key.length + 1, 2);
  }
  parser.shapes.set(name, shape);
}

function readShared(scanner: Scanner, parser: TermParser): void {
  const { at } = scanner;
  const definition = parser.reference();
  if (!scanner.takes("=")) throw scanner.unexpected('"=" and a value');
  if (definition.term !== undefined) throw scanner.fail("This number is already defined. Renumber one.", at);
  definition.at = at;
  parser.read(definition);
}

/** Reads a whole text, and gives its value and its shared values, not yet expanded. */
export function parseDocument(text: string): Tree {
  const scanner = new Scanner(text);
  const parser = new TermParser(scanner);
  scanner.takes("\ufeff");
  scanner.takesLines();
  const lastLineEnd = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
  for (let next = scanner.peek(); next !== "" && "#!@$".includes(next); next = scanner.peek()) {
    // A value has to follow, so whatever else is wrong with a last line comes of a cut.
    if (lastLineEnd >= 0 && scanner.at > lastLineEnd) throw scanner.cutOff("a value");
    if (next === "#") scanner.match(COMMENT);
    else if (next === "!") parser.version = readVersion(scanner);
    else if (next === "@") readShape(scanner, parser);
    else readShared(scanner, parser);
    if (!scanner.takesLines()) throw scanner.unexpected("a new line");
  }
  const root: Definition = { term: undefined, at: scanner.at, size: 0, uses: [], isShared: false };
  parser.read(root);
  scanner.takesLines();
  if (scanner.peek() !== "") throw scanner.unexpected("the end of the text");
  for (const { term, at } of parser.shared.values()) {
    if (term === undefined)
      throw scanner.fail('This reference is not defined. Put text that starts with "$" in quotes.', at);
  }
  return { root, shared: [...parser.shared.values()] };
}
