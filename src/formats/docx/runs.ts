import { type Block, paragraphOf, type Run } from "../markdown/blocks.ts";
import { child, type Element, findAll } from "../office/elements.ts";
import { equationText } from "../office/equation.ts";
import { graphicBlocks } from "../office/graphics.ts";
import type { Part } from "../office/part.ts";
import { accepted } from "./content.ts";
import { linkOfField, OpenFields, withAnchor } from "./fields.ts";
import type { NoteKind, Notes } from "./notes.ts";
import type { Formatting, Styles } from "./styles.ts";
import { symbolOf } from "./symbols.ts";

const CHARACTERS = new Map([
  ["w:tab", "\t"],
  ["w:ptab", "\t"],
  ["w:br", "\n"],
  ["w:cr", "\n"],
  ["w:noBreakHyphen", "-"],
]);
const NOTE_KINDS = new Map<string, NoteKind>([
  ["w:footnoteReference", "footnote"],
  ["w:endnoteReference", "endnote"],
  ["w:commentReference", "comment"],
]);
const DRAWINGS = new Set(["w:drawing", "w:pict"]);
const OBJECTS = new Set(["w:object", "w:contentPart", "o:OLEObject"]);
const IMAGES = new Set(["pic:pic", "v:imagedata"]);

/** Pictures, shapes and their groups are searched further. */
const isOtherGraphic = ({ name, attributes }: Element): boolean =>
  name === "a:graphicData" && !/(?:picture|wordprocessing(?:Shape|Group|Canvas))$/.test(attributes.uri ?? "");

export interface RunContext {
  part: Part;
  styles: Styles;
  notes: Notes;
  readBlocks(elements: Element[]): Block[];
}

/** Reads what one paragraph holds. */
export class RunReader {
  readonly runs: Run[] = [];
  /** The content of the text boxes and diagrams that hang on the paragraph. */
  readonly floating: Block[][] = [];
  private readonly fields = new OpenFields();
  private followsHidden = false;

  constructor(
    private readonly context: RunContext,
    private readonly formatting: Formatting,
  ) {}

  read(elements: Element[], link?: string): void {
    const { part } = this.context;
    for (const element of accepted(elements, part.leftOut)) {
      const { name, attributes, children } = element;
      if (name === "w:r") this.run(element, link);
      else if (name === "w:fldSimple") this.read(children, linkOfField(attributes["w:instr"] ?? "") ?? link);
      else if (name === "m:oMath" || name === "m:oMathPara") this.runs.push({ text: equationText(element) });
      else if (name === "w:subDoc") part.leftOut.add("embedded object");
      else if (name === "w:hyperlink") {
        this.read(children, withAnchor(part.linkAt(attributes["r:id"]), attributes["w:anchor"]));
      }
    }
  }

  private run(run: Element, link: string | undefined): void {
    const { styles, notes, part } = this.context;
    const { isHidden, isBold, isStruck, isSuperscript } = styles.run(child(run, "w:rPr"), this.formatting);
    for (const element of run.children) {
      const noteKind = NOTE_KINDS.get(element.name);
      const isUnseen = this.fields.isUnseen;
      const text = this.textOf(element);
      const isContent = (text && !isUnseen) || noteKind || DRAWINGS.has(element.name) || OBJECTS.has(element.name);
      if (element.name === "w:ruby") this.read(child(element, "w:rubyBase")?.children ?? [], link);
      if (!isContent) continue;
      // LibreOffice and older versions of Word hide the mark of a comment.
      if (isHidden && noteKind !== "comment") {
        if (!this.followsHidden) part.leftOut.add("hidden passage");
        this.followsHidden = true;
        continue;
      }
      this.followsHidden = false;
      if (text) this.runs.push({ text, link: this.fields.link ?? link, isBold, isStruck, isSuperscript });
      else if (noteKind) this.runs.push({ text: "", note: notes.refer(noteKind, element.attributes["w:id"]) });
      else this.drawing({ ...run, children: [element] });
    }
  }

  private textOf(element: Element): string | undefined {
    const { name, text } = element;
    if (name === "w:t") return text;
    if (name === "w:fldChar") return this.fields.mark(element);
    if (name === "w:instrText") this.fields.addInstruction(text);
    if (name !== "w:sym") return CHARACTERS.get(name);
    const symbol = symbolOf(element);
    if (symbol === undefined) this.context.part.leftOut.add("symbol");
    return symbol ?? "\ufffd";
  }

  private drawing(holder: Element): void {
    const { part, readBlocks } = this.context;
    const isOfInterest = (element: Element): boolean =>
      element.name.endsWith(":txbxContent") ||
      element.name === "v:textpath" ||
      IMAGES.has(element.name) ||
      OBJECTS.has(element.name) ||
      isOtherGraphic(element);
    for (const element of findAll(holder, isOfInterest)) {
      const { name, attributes, children } = element;
      if (IMAGES.has(name)) part.leftOut.add("image");
      else if (OBJECTS.has(name)) part.leftOut.add("embedded object");
      else if (name === "a:graphicData") this.floating.push(graphicBlocks(element, part));
      else if (name === "v:textpath") this.floating.push(attributes.string ? [paragraphOf(attributes.string)] : []);
      else this.floating.push(readBlocks(children));
    }
  }
}
