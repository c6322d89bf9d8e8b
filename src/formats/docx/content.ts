import type { LeftOut } from "../left-out.ts";
import { child, type Element } from "../office/elements.ts";
import { switchAt } from "./properties.ts";

export const DELETION = "tracked deletion";

const WRAPPERS = new Set(["w:ins", "w:moveTo", "w:customXml", "w:smartTag", "w:dir", "w:bdo"]);

/** An empty control shows a prompt, such as "Click to enter text", which is no value. */
function withoutPrompt(element: Element): Element {
  if (element.name === "w:sdtPr") return { ...element, children: [] };
  return { ...element, text: "", children: element.children.map(withoutPrompt) };
}

/** The content of a control, which may be blocks, rows, cells or runs. */
function contentOfControl(control: Element): Element[] {
  const content = child(control, "w:sdtContent")?.children ?? [];
  return switchAt(control, "w:sdtPr", "w:showingPlcHdr") ? content.map(withoutPrompt) : content;
}

/** Elements as they are once tracked changes are accepted, and without the wrappers that only mark them. */
export function accepted(elements: Element[], leftOut: LeftOut, found: Element[] = []): Element[] {
  let followsDeletion = false;
  for (const element of elements) {
    const { name } = element;
    if (WRAPPERS.has(name)) accepted(element.children, leftOut, found);
    else if (name === "w:sdt") accepted(contentOfControl(element), leftOut, found);
    else if (name === "w:del" && !followsDeletion) leftOut.add(DELETION);
    else if (name !== "w:del" && name !== "w:moveFrom") found.push(element);
    followsDeletion = name === "w:del";
  }
  return found;
}
