import { append, type Block, type Run } from "../markdown/blocks.ts";
import { labelled } from "../markdown/notes.ts";
import { writeMarkdown } from "../markdown/write.ts";
import { child, type Element, findAll, isTrue } from "../office/elements.ts";
import { graphicBlocks } from "../office/graphics.ts";
import type { Part } from "../office/part.ts";
import { Comments } from "./comments.ts";
import { inheritedStyles, Layouts, type Template } from "./layouts.ts";
import { isHidden, isTitle, placeholderOf, shapesOf } from "./shapes.ts";
import { readTable, readText } from "./text.ts";

/** Placeholders that PowerPoint fills in by itself. */
const AUTOMATIC = new Set(["sldNum", "sldImg"]);
/** Placeholders whose text is the same on many slides. */
const RUNNING = new Set(["ftr", "hdr", "dt"]);

const isOn = ({ attributes }: Element, name: string): boolean => isTrue(attributes[name] ?? "1");

/** Reads the slides of one presentation. Text that recurs on each of them is given once. */
export class SlideReader {
  private readonly layouts = new Layouts();
  private readonly comments: Comments;
  private readonly seenTemplates = new Set<Template>();
  private readonly seenTexts = new Set<string>();

  constructor(presentation: Part) {
    this.comments = new Comments(presentation);
  }

  read(part: Part, number: number): Block[] {
    const slide = part.root();
    if (!isOn(slide, "show")) {
      part.leftOut.add("hidden slide");
      return [];
    }
    const layout = this.layouts.of(part);
    const shapes = shapesOf(slide);
    const title = shapes.find((shape) => isTitle(placeholderOf(shape)?.type) && !isHidden(shape));
    const lines = readText(child(title, "p:txBody"), part).flatMap((block) => (block.kind === "table" ? [] : block));
    const runs = lines.flatMap(({ runs }, at): Run[] => [{ text: at === 0 ? ": " : " " }, ...runs]);
    const notes = part.related("notesSlide").flatMap((page) => this.shapes(shapesOf(page.root()), page));
    return [
      { kind: "paragraph", heading: 1, runs: [{ text: `Slide ${number}` }, ...runs] },
      ...this.shapes(
        shapes.filter((shape) => shape !== title),
        part,
        layout,
      ),
      ...this.background(slide, layout),
      ...labelled("Speaker notes", notes),
      ...labelled("Comments", this.comments.on(part)),
    ];
  }

  private shapes(shapes: Element[], part: Part, layout?: Template): Block[] {
    return shapes.flatMap((shape) => {
      if (isHidden(shape)) part.leftOut.add("hidden shape");
      else if (shape.name === "p:pic") part.leftOut.add("image");
      else if (shape.name === "p:contentPart") part.leftOut.add("embedded object");
      else if (shape.name === "p:grpSp") return this.shapes(shape.children, part, layout);
      else if (shape.name === "p:graphicFrame") return this.graphic(shape, part);
      else if (shape.name === "p:sp") return this.text(shape, part, layout);
      return [];
    });
  }

  private text(shape: Element, part: Part, layout: Template | undefined): Block[] {
    const placeholder = placeholderOf(shape);
    const type = placeholder?.type ?? "";
    if (child(shape, "p:spPr", "a:blipFill")) part.leftOut.add("image");
    if (AUTOMATIC.has(type)) return [];
    if (RUNNING.has(type)) return this.unlessSeen(readText(child(shape, "p:txBody"), part));
    return readText(child(shape, "p:txBody"), part, placeholder && inheritedStyles(placeholder, layout));
  }

  private graphic(frame: Element, part: Part): Block[] {
    return findAll(frame, ({ name }) => name === "a:graphicData").flatMap((data) => {
      const table = child(data, "a:tbl");
      if (!table) return graphicBlocks(data, part);
      const blocks: Block[] = [];
      append(blocks, readTable(table, part));
      return blocks;
    });
  }

  /** What a layout and its master show behind a slide. Their placeholders hold only prompts. */
  private background(slide: Element, layout: Template | undefined): Block[] {
    if (!layout || !isOn(slide, "showMasterSp")) return [];
    const shown = layout.master && isOn(layout.root, "showMasterSp") ? [layout, layout.master] : [layout];
    return shown.flatMap((template) => {
      if (this.seenTemplates.has(template)) return [];
      this.seenTemplates.add(template);
      const fixed = shapesOf(template.root).filter((shape) => !placeholderOf(shape));
      return fixed.flatMap((shape) => this.unlessSeen(this.shapes([shape], template.part)));
    });
  }

  private unlessSeen(blocks: Block[]): Block[] {
    const text = writeMarkdown(blocks);
    if (this.seenTexts.has(text)) return [];
    this.seenTexts.add(text);
    return blocks;
  }
}
