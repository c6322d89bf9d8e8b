import { SaxesParser, type SaxesTagPlain } from "saxes";
import { TamisError } from "../../value/errors.ts";
import { LIMITS, tooDeep } from "../../value/limits.ts";
import { damaged } from "./errors.ts";
import { isDeclaration, Namespaces } from "./namespaces.ts";

export type Attributes = Record<string, string | undefined>;

/**
 * Takes a part's XML as events. Names have the usual prefix of their namespace, whichever the file gave them, and
 * whether it is strict or transitional: `w:p`, `a:t`, `x:row`, `r:id`. `namespaces.ts` lists them. Any other namespace
 * has the prefix `?`, and an attribute with no prefix keeps its name.
 */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  /** One element's text may come in several calls. */
  text?(text: string): void;
  close?(name: string): void;
}

/** The parser holds a tag or a text until its end. */
const MAX_TOKEN_CHARS = 16 * 1024 * 1024;

/** A part is UTF-8 or UTF-16 (ECMA-376 Part 2 §8.1.4), and starts with a byte-order mark or with ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

/** Turns the pieces of a part into text. */
export function* decodePart(part: string, pieces: Iterable<Uint8Array>): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const bytes of pieces) {
    decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true });
    } catch {
      throw damaged(`the part ${part} is not valid ${decoder.encoding.toUpperCase()}`);
    }
    yield text;
  }
}

/** Parses one part's text, in pieces that may end anywhere. It expands no entity but XML's own five. */
export class PartParser {
  private readonly parser = new SaxesParser();
  /** For each open element. */
  private readonly outerNamespaces: Namespaces[] = [];
  private namespaces = new Namespaces();
  private hasDeclaration = false;
  private hasPrefix = false;
  private charsSinceTag = 0;
  private pushedChars = 0;
  private lastEndTag = -1;

  constructor(
    private readonly part: string,
    private readonly handler: XmlHandler,
  ) {
    const { parser } = this;
    const text = (text: string): void => handler.text?.(text);
    // saxes resolves namespaces at half the speed, so it is told of none.
    parser.on("attribute", ({ name }) => {
      this.hasDeclaration ||= isDeclaration(name);
      this.hasPrefix ||= name.includes(":");
    });
    parser.on("opentag", (tag) => this.open(tag));
    parser.on("closetag", (tag) => this.close(tag));
    parser.on("text", text);
    parser.on("cdata", text);
    // Its own messages quote the document.
    parser.on("error", () => {
      throw damaged(`the XML of the part ${part} is broken at line ${parser.line}, column ${parser.column}`);
    });
  }

  push(text: string): void {
    if (this.charsSinceTag > MAX_TOKEN_CHARS) {
      throw new TamisError("limit", `The part ${this.part} has a tag or a text that is over the limit of 16 MB.`);
    }
    this.charsSinceTag += text.length;
    this.pushedChars += text.length;
    this.parser.write(text);
  }

  /** Whether the text so far ends with an element's end, and not within a comment that looks like one. */
  get isAfterEndTag(): boolean {
    return this.lastEndTag === this.pushedChars && this.outerNamespaces.length > 0;
  }

  /** The name that an element would have here. */
  nameOf(written: string): string {
    return this.namespaces.elementName(written);
  }

  /** Counts characters of one line that it isn't given, for the place of an error. */
  skip(count: number): void {
    this.parser.column += count;
  }

  end(): void {
    this.parser.close();
  }

  private open({ name, attributes }: SaxesTagPlain): void {
    if (this.outerNamespaces.push(this.namespaces) > LIMITS.depth) throw tooDeep();
    if (this.hasDeclaration) this.namespaces = new Namespaces(attributes, this.namespaces);
    const renamed = this.hasPrefix ? this.renamed(attributes) : attributes;
    this.hasDeclaration = false;
    this.hasPrefix = false;
    this.charsSinceTag = 0;
    this.handler.open?.(this.namespaces.elementName(name), renamed);
  }

  private close({ name }: SaxesTagPlain): void {
    this.lastEndTag = this.parser.position;
    this.handler.close?.(this.namespaces.elementName(name));
    this.namespaces = this.outerNamespaces.pop() as Namespaces;
  }

  private renamed(attributes: Record<string, string>): Attributes {
    const renamed: Attributes = Object.create(null);
    for (const name of Object.keys(attributes)) {
      if (!isDeclaration(name)) renamed[this.namespaces.attributeName(name)] = attributes[name];
    }
    return renamed;
  }
}
