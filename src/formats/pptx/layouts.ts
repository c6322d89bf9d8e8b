import { child, type Element } from "../office/elements.ts";
import type { Part } from "../office/part.ts";
import { isTitle, type Placeholder, placeholderOf, shapesOf } from "./shapes.ts";

/** A layout or a master, from which slides take their bullets and their background's text. */
export interface Template {
  part: Part;
  root: Element;
  /** The list styles of its placeholders, by their index and by their type. */
  byIndex: Map<string, Element | undefined>;
  byType: Map<string, Element | undefined>;
  master?: Template;
}

/** Reads each layout and master once. */
export class Layouts {
  private readonly templates = new Map<string, Template>();

  of(slide: Part): Template | undefined {
    const layout = this.template(slide.related("slideLayout")[0]);
    if (layout) layout.master ??= this.template(layout.part.related("slideMaster")[0]);
    return layout;
  }

  private template(part: Part | undefined): Template | undefined {
    return part && this.templates.getOrInsertComputed(part.name, () => readTemplate(part));
  }
}

function readTemplate(part: Part): Template {
  const template: Template = { part, root: part.root(), byIndex: new Map(), byType: new Map() };
  for (const shape of shapesOf(template.root)) {
    const placeholder = placeholderOf(shape);
    if (!placeholder) continue;
    const styles = child(shape, "p:txBody", "a:lstStyle");
    template.byIndex.getOrInsert(placeholder.index, styles);
    template.byType.getOrInsert(placeholder.type, styles);
  }
  return template;
}

/** The list styles that a placeholder inherits, with the nearest first. */
export function inheritedStyles({ type, index }: Placeholder, layout: Template | undefined): (Element | undefined)[] {
  if (!layout || isTitle(type) || type === "ftr") return [];
  const { byIndex, byType, master } = layout;
  const own = index !== "0" && byIndex.has(index) ? byIndex.get(index) : byType.get(type);
  if (type === "subTitle") return [own];
  return [own, master?.byType.get("body"), child(master?.root, "p:txStyles", "p:bodyStyle")];
}
