import type { LeftOut } from "../left-out.ts";
import { isEmbedded } from "../markdown/links.ts";
import { type Element, ElementReader } from "./elements.ts";
import type { OfficePackage, Relationship } from "./package.ts";

interface Source {
  file: OfficePackage;
  reader: ElementReader;
  leftOut: LeftOut;
}

/** One part of a document or a presentation, with what it refers to. */
export class Part {
  private listed: Map<string | undefined, Relationship> | undefined;

  private constructor(
    readonly name: string,
    private readonly source: Source,
  ) {}

  static main(file: OfficePackage, leftOut: LeftOut): Part {
    return new Part(file.mainPart, { file, reader: new ElementReader(file), leftOut });
  }

  get leftOut(): LeftOut {
    return this.source.leftOut;
  }

  /** Each call reads the part again. */
  root(): Element {
    return this.source.reader.root(this.name);
  }

  childrenOf(parentName: string): Generator<Element> {
    return this.source.reader.childrenOf(this.name, parentName);
  }

  /** The parts of one type that it refers to. Those that the file lacks are passed over. */
  related(wanted: string): Part[] {
    const { file } = this.source;
    const found = this.relationships.values().filter(({ type, target }) => type === wanted && file.has(target));
    return [...new Set(found.map(({ target }) => target))].map((target) => new Part(target, this.source));
  }

  partAt(id: string | undefined): Part | undefined {
    const relationship = this.relationships.get(id);
    return relationship && !relationship.isExternal ? new Part(relationship.target, this.source) : undefined;
  }

  /** Where a link leads, if that is outside the file. */
  linkAt(id: string | undefined): string | undefined {
    const relationship = this.relationships.get(id);
    if (!relationship?.isExternal) return undefined;
    if (!isEmbedded(relationship.target)) return this.repeated(relationship.target);
    this.leftOut.add("embedded object");
    return undefined;
  }

  /** Counts a text against the limit each time that it is used, since the file holds it only once. */
  repeated(text: string): string {
    this.source.reader.count(0, text.length);
    return text;
  }

  private get relationships(): Map<string | undefined, Relationship> {
    this.listed ??= new Map(this.source.file.relationships(this.name).map((listed) => [listed.id, listed]));
    return this.listed;
  }
}
