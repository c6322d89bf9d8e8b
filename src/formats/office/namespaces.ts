/** ECMA-376 gives each namespace a transitional and a strict name. `*` stands for the year, which only the first has. */
const STANDARD: Record<string, string> = {
  "spreadsheetml/*main": "x",
  "wordprocessingml/*main": "w",
  "presentationml/*main": "p",
  "drawingml/*main": "a",
  "drawingml/*chart": "c",
  "drawingml/*diagram": "dgm",
  "drawingml/*picture": "pic",
  "drawingml/*spreadsheetDrawing": "xdr",
  "drawingml/*wordprocessingDrawing": "wp",
  "officeDocument/*math": "m",
  "officeDocument/*relationships": "r",
};

const USUAL_PREFIXES = new Map([
  ...Object.entries(STANDARD).flatMap(([path, prefix]): [string, string][] => [
    [`http://schemas.openxmlformats.org/${path.replace("*", "2006/")}`, prefix],
    [`http://purl.oclc.org/ooxml/${path.replace("*", "")}`, prefix],
  ]),
  ["http://schemas.openxmlformats.org/markup-compatibility/2006", "mc"],
  ["http://schemas.microsoft.com/office/word/2010/wordprocessingShape", "wps"],
  ["urn:schemas-microsoft-com:vml", "v"],
  ["urn:schemas-microsoft-com:office:office", "o"],
]);

/** For every namespace that isn't listed above. */
const OTHER = "?";
const MAX_CACHED_NAMES = 1000;

/** The namespaces that are declared at one place in a part. It renames whatever prefixes they have to the usual ones. */
export class Namespaces {
  private readonly prefixes = new Map([["xml", "xml"]]);
  private readonly names = new Map<string, string>();

  /** @param attributes Those of the element that declares them. */
  constructor(
    attributes: Record<string, string> = {},
    private readonly outer?: Namespaces,
  ) {
    for (const [name, uri] of Object.entries(attributes)) {
      if (isDeclaration(name)) this.prefixes.set(name.slice("xmlns:".length), USUAL_PREFIXES.get(uri) ?? OTHER);
    }
  }

  elementName(written: string): string {
    let name = this.names.get(written);
    if (name === undefined) {
      const colon = written.indexOf(":");
      name = `${this.usualPrefix(written.slice(0, Math.max(colon, 0)))}:${written.slice(colon + 1)}`;
      if (this.names.size < MAX_CACHED_NAMES) this.names.set(written, name);
    }
    return name;
  }

  /** An attribute with no prefix is in no namespace. */
  attributeName(written: string): string {
    return written.includes(":") ? this.elementName(written) : written;
  }

  private usualPrefix(written: string): string {
    return this.prefixes.get(written) ?? this.outer?.usualPrefix(written) ?? OTHER;
  }
}

export const isDeclaration = (attribute: string): boolean => attribute === "xmlns" || attribute.startsWith("xmlns:");
