import { child, type Element, isTrue } from "../office/elements.ts";

/** What each kind of shape has first: its name, and whether it is hidden or a placeholder. */
const identityOf = (shape: Element): Element | undefined => shape.children.find(({ name }) => name.startsWith("p:nv"));

export const isHidden = (shape: Element): boolean => isTrue(child(identityOf(shape), "p:cNvPr")?.attributes.hidden);

export interface Placeholder {
  type: string;
  index: string;
}

/** With the defaults of ECMA-376 Part 1 §19.3.1.36. */
export function placeholderOf(shape: Element): Placeholder | undefined {
  const attributes = child(identityOf(shape), "p:nvPr", "p:ph")?.attributes;
  return attributes && { type: attributes.type ?? "obj", index: attributes.idx ?? "0" };
}

export const isTitle = (type: string | undefined): boolean => type === "title" || type === "ctrTitle";

export const shapesOf = (root: Element): Element[] => child(root, "p:cSld", "p:spTree")?.children ?? [];
