import { TamisError } from "../../value/errors.ts";
import type { Spool } from "../spool.ts";
import { damaged } from "./errors.ts";
import { checkIsZip, checkMainType, type OfficeFormat, saveAs } from "./other-files.ts";
import { parseWithShortcut, type Shortcut } from "./shortcut.ts";
import { type Attributes, decodePart, PartParser, type XmlHandler } from "./xml.ts";
import { Zip } from "./zip.ts";
import type { ZipEntry } from "./zip-directory.ts";

export interface Relationship {
  id: string;
  /** The last word of its type, which strict and transitional files share: `worksheet`, `image`, `hyperlink`. */
  type: string;
  /** A part's name. An external target is as the file wrote it, and is never fetched. */
  target: string;
  isExternal: boolean;
}

const CONTENT_TYPES = "[Content_Types].xml";
const MAX_LISTED = 1_000_000;

/** Names of parts match whatever their case and their escapes (ECMA-376 Part 2 §6.2.2), and some writers use `\`. */
function keyOf(name: string): string {
  const path = name.replaceAll("\\", "/").replace(/^\//, "");
  try {
    return decodeURIComponent(path).toLowerCase();
  } catch {
    return path.toLowerCase();
  }
}

function resolve(folder: string, target: string): string {
  const path = target.replaceAll("\\", "/");
  const steps: string[] = [];
  for (const step of (path.startsWith("/") ? path : folder + path).split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/**
 * The zip of XML parts that an xlsx, docx or pptx file is. Parts are named with no leading slash: `word/document.xml`.
 * Opening it throws an error that says what to do if the file is of another kind, has a password or is damaged.
 */
export class OfficePackage {
  /** The workbook, the document or the presentation. */
  readonly mainPart: string;
  private readonly zip: Zip;
  private readonly entries: Map<string, ZipEntry>;
  /** By a part's key, or by `*.` and an extension. */
  private readonly contentTypes = new Map<string, string>();

  constructor(spool: Spool, format: OfficeFormat) {
    checkIsZip(spool, format);
    this.zip = new Zip(spool);
    this.entries = new Map(this.zip.entries.map((entry) => [keyOf(entry.name), entry]));
    for (const { PartName, Extension, ContentType } of this.listedIn(CONTENT_TYPES)) {
      if (ContentType) this.contentTypes.set(keyOf(PartName ?? `*.${Extension}`), ContentType);
    }
    this.mainPart = this.findMainPart(format);
    checkMainType(this.contentType(this.mainPart) ?? "", format);
  }

  get parts(): string[] {
    return this.zip.entries.map(({ name }) => resolve("", name));
  }

  has(part: string): boolean {
    return this.entries.has(keyOf(part));
  }

  contentType(part: string): string | undefined {
    const key = keyOf(part);
    return this.contentTypes.get(key) ?? this.contentTypes.get(`*${key.slice(key.lastIndexOf("."))}`);
  }

  /** What a part refers to, in the file's order. Each call reads them again. */
  relationships(part: string): Relationship[] {
    const folder = part.slice(0, part.lastIndexOf("/") + 1);
    const listed = this.listedIn(`${folder}_rels/${part.slice(folder.length)}.rels`);
    return listed.flatMap(({ Id: id, Type = "", Target, TargetMode }) => {
      if (id === undefined || Target === undefined) return [];
      const isExternal = TargetMode === "External";
      const target = isExternal ? Target : resolve(folder, Target);
      return { id, type: Type.slice(Type.lastIndexOf("/") + 1), target, isExternal };
    });
  }

  /** A part's text, in pieces. A part that is missing is an error. */
  text(part: string): Generator<string> {
    const entry = this.entries.get(keyOf(part));
    if (!entry) throw damaged(`the part ${part} is missing`);
    return decodePart(part, this.zip.read(entry));
  }

  /** Gives a part's XML to a handler as it is unpacked. The handler may read other parts meanwhile. */
  readXml(part: string, handler: XmlHandler): void {
    for (const _step of this.xmlSteps(part, handler));
  }

  /** As `readXml`, in short steps. */
  *xmlSteps(part: string, handler: XmlHandler, shortcut?: Shortcut): Generator<void> {
    const parser = new PartParser(part, handler);
    if (shortcut) yield* parseWithShortcut(this.text(part), parser, shortcut);
    else for (const text of this.text(part)) yield parser.push(text);
    parser.end();
  }

  /** The attributes of each element in a part that only lists things, and that may be absent. */
  private listedIn(part: string): Attributes[] {
    const listed: Attributes[] = [];
    const open = (_: string, attributes: Attributes): void => {
      if (listed.push(attributes) <= MAX_LISTED) return;
      throw new TamisError("limit", `The part ${part} has more entries than the limit of 1,000,000.`);
    };
    if (this.has(part)) this.readXml(part, { open });
    return listed;
  }

  private findMainPart(format: OfficeFormat): string {
    const main = this.relationships("").find(({ type, isExternal }) => type === "officeDocument" && !isExternal);
    if (main) return main.target;
    if (this.has("META-INF/manifest.xml")) throw saveAs("an OpenDocument file (.ods, .odt or .odp)", format);
    if (this.has("Index/Document.iwa")) throw saveAs("from Apple's Numbers, Pages or Keynote", format);
    if (this.has(CONTENT_TYPES)) throw damaged("it doesn't say which part is the main one");
    throw new TamisError("input", `The file is a zip archive, but no .${format} file. Unpack it first.`);
  }
}
