import { SaxesParser } from "saxes";
import { TamisError } from "../../value/errors.ts";
import { positionAt, START, type TextPosition } from "../../value/excerpt.ts";
import { LIMITS, tooLong } from "../../value/limits.ts";
import type { Reader } from "../reader.ts";
import { Entities } from "./entities.ts";

/** @param position How many characters have been read. */
export interface XmlEvents {
  open(name: string, attributes: Record<string, string>, position: number): void;
  /** One stretch of text may come in several calls. */
  text(text: string): void;
  close(position: number): void;
}

/** By how saxes's own message starts. The rest of that may quote the document. */
const CAUSES: [start: RegExp, cause: string][] = [
  [/^(?:unclosed tag|unexpected end)/, "it ends before its elements are closed. It may be cut off"],
  [/^(?:unexpected close|unmatched closing)/, "this closing tag doesn't match the element that is open"],
  [/^document must contain/, "it has no element"],
  [/^documents may contain only one/, "it has a second root element. Put one element around them all"],
  [/^text data outside/, "it has text outside its root element"],
  [/^(?:undefined entity|\w+ character in entity|empty entity)/, "this entity isn't declared. Write & itself as &amp;"],
];

function causeOf(message: string): string {
  return CAUSES.find(([start]) => start.test(message))?.[1] ?? message.replace(/(?:: [\s\S]*|\.)$/, "");
}

/** An eighth handler, for errors, would make V8 keep the parser as a dictionary, which is far slower. */
class ThrowingParser extends SaxesParser {
  constructor(private readonly errorFor: (message: string) => Error) {
    super();
  }

  override fail(message: string): never {
    throw this.errorFor(message);
  }
}

/** Parses XML that comes in pieces. Names keep their prefixes as they were typed. */
export class XmlParser implements Reader {
  comments = 0;
  instructions = 0;
  private readonly parser: SaxesParser = new ThrowingParser(
    (message) => new TamisError("input", `The XML is not well-formed: ${causeOf(message)}.`, this.place),
  );
  readonly entities = new Entities(() => this.parser.position);
  /** Where the markup starts. Blank lines before the declaration are common, though XML forbids them. */
  private origin = START;
  private hasStarted = false;
  private sinceTag = 0;

  constructor(events: XmlEvents) {
    const { parser, entities } = this;
    parser.ENTITIES = new Proxy({}, { get: (_target, name) => entities.textOf(String(name)) });
    parser.on("doctype", (doctype) => entities.declare(doctype));
    parser.on("opentag", ({ name, attributes }) => {
      this.sinceTag = 0;
      events.open(name, attributes, parser.position);
    });
    parser.on("closetag", () => events.close(parser.position));
    parser.on("text", (text) => events.text(text));
    parser.on("cdata", (text) => events.text(text));
    parser.on("comment", () => this.comments++);
    parser.on("processinginstruction", () => this.instructions++);
  }

  get place(): TextPosition {
    const { line, column } = this.parser;
    const { origin } = this;
    return { line: origin.line + line - 1, column: Math.max(1, line === 1 ? origin.column + column - 1 : column) };
  }

  push(piece: string): void {
    const text = this.hasStarted ? piece : piece.trimStart();
    if (!this.hasStarted) this.origin = positionAt(piece, piece.length - text.length, this.origin);
    this.hasStarted ||= text !== "";
    if (this.sinceTag > LIMITS.string) throw tooLong(this.place);
    this.sinceTag += text.length;
    this.parser.write(text);
  }

  end(): void {
    if (!this.hasStarted) throw new TamisError("input", "The input is empty: it has no XML element.");
    this.parser.close();
  }
}
