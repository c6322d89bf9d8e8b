import { append, type Block, isVisible, type Paragraph, type Run } from "../markdown/blocks.ts";
import { child, childrenNamed, type Element } from "../office/elements.ts";
import type { Part } from "../office/part.ts";
import { accepted } from "./content.ts";
import type { Notes } from "./notes.ts";
import type { Numbering } from "./numbering.ts";
import { settingAt } from "./properties.ts";
import { RunReader } from "./runs.ts";
import type { Styles } from "./styles.ts";
import { readTable } from "./table.ts";

const BODY_TEXT_LEVEL = 9;

export interface DocumentContext {
  styles: Styles;
  numbering: Numbering;
  notes: Notes;
}

/** The title of the content control that makes up a whole paragraph, which Word shows only on a click. */
function titleOfControl(element: Element): string | undefined {
  if (element.name === "w:sdt") {
    const isOneParagraph = childrenNamed(child(element, "w:sdtContent"), "w:p").length === 1;
    return isOneParagraph ? settingAt(element, "w:sdtPr", "w:alias") : undefined;
  }
  const controls = childrenNamed(element, "w:sdt");
  const isAlone =
    element.name === "w:p" && controls.length === 1 && !childrenNamed(element, "w:r").some((run) => child(run, "w:t"));
  return isAlone ? settingAt(controls[0], "w:sdtPr", "w:alias") : undefined;
}

/** A flow of paragraphs and tables: the body, a header, a note, a text box or a cell. */
export class Story {
  private readonly blocks: Block[] = [];
  /** Of paragraphs that run on into the next, as a large initial does, or one whose end was deleted. */
  private carried: Run[] = [];

  constructor(
    private readonly part: Part,
    private readonly context: DocumentContext,
    private readonly isCell = false,
  ) {}

  add(element: Element): void {
    const { part, context } = this;
    // A cell has its label in the table.
    const label = this.isCell ? undefined : titleOfControl(element);
    for (const block of accepted([element], part.leftOut)) {
      if (block.name === "w:p") this.paragraph(block, label);
      else if (block.name === "w:altChunk") part.leftOut.add("embedded object");
      else if (block.name === "w:tbl") {
        this.endCarried();
        append(
          this.blocks,
          readTable(block, part.leftOut, (elements) => readStory(elements, part, context, true)),
        );
      }
    }
  }

  finish(): Block[] {
    this.endCarried();
    return this.blocks;
  }

  private endCarried(): void {
    if (this.carried.length > 0) append(this.blocks, { kind: "paragraph", runs: this.carried });
    this.carried = [];
  }

  private paragraph(element: Element, label: string | undefined): void {
    const { part, context } = this;
    const { styles, notes, numbering } = context;
    const properties = child(element, "w:pPr");
    const formatting = styles.paragraph(properties);
    const readBlocks = (elements: Element[]): Block[] => readStory(elements, part, context);
    const reader = new RunReader({ part, styles, notes, readBlocks }, formatting);
    reader.read(element.children);
    const runs = this.carried;
    for (const run of reader.runs) runs.push(run);

    const end = child(properties, "w:rPr");
    const isHidden = styles.run(end, formatting).isHidden && !reader.runs.some(isVisible);
    const isInitial = /^(?:drop|margin)$/.test(child(properties, "w:framePr")?.attributes["w:dropCap"] ?? "");
    const runsOn = isHidden || isInitial || child(end, "w:del") || child(end, "w:moveFrom");
    if (!runsOn) {
      const { outlineLevel = BODY_TEXT_LEVEL } = formatting;
      const heading = outlineLevel >= 0 && outlineLevel < BODY_TEXT_LEVEL ? outlineLevel + 1 : undefined;
      const item = numbering.next(formatting, settingAt(properties, "w:pStyle"));
      if (label && !heading && runs.some(isVisible)) runs.unshift({ text: `${label}: ` });
      const paragraph: Paragraph = { kind: "paragraph", runs, heading, ...item };
      append(this.blocks, paragraph);
      this.carried = [];
    }
    for (const blocks of reader.floating) for (const block of blocks) this.blocks.push(block);
  }
}

export function readStory(elements: Element[], part: Part, context: DocumentContext, isCell = false): Block[] {
  const story = new Story(part, context, isCell);
  for (const element of elements) story.add(element);
  return story.finish();
}
