import { append, type Block, BULLET, paragraphOf } from "../markdown/blocks.ts";
import { type Element, findAll } from "./elements.ts";
import type { Part } from "./part.ts";

const named = (element: Element, wanted: string): Element[] => findAll(element, ({ name }) => name === wanted);

/** The texts of a SmartArt diagram, as a list. */
function diagramItems(data: Part): Block[] {
  const items: Block[] = [];
  for (const paragraph of named(data.root(), "a:p")) {
    const pieces = findAll(paragraph, ({ name }) => name === "a:t" || name === "a:br");
    const text = pieces.map(({ name, text }) => (name === "a:br" ? "\n" : text)).join("");
    append(items, paragraphOf(text, { depth: 0, marker: BULLET }));
  }
  return items;
}

/** What there is to read of an `a:graphicData` that holds no shape or table. Anything else is counted. */
export function graphicBlocks({ attributes, children }: Element, part: Part): Block[] {
  const data = children[0]?.name === "dgm:relIds" ? part.partAt(children[0].attributes["r:dm"]) : undefined;
  if (data) return diagramItems(data);
  part.leftOut.add(/chart(?:ex)?$/.test(attributes.uri ?? "") ? "chart" : "embedded object");
  return [];
}
