import { child, childrenNamed, type Element } from "../office/elements.ts";
import { numberAt, switchAt } from "./properties.ts";

/** Where a field such as `HYPERLINK "https://example.com" \l "top"` leads (ECMA-376 Part 1 §17.16.5.25). */
export function linkOfField(instruction: string): string | undefined {
  const [, quoted, bare] = /^\s*HYPERLINK\s+(?:"([^"]*)"|([^\s\\"]+))/i.exec(instruction) ?? [];
  return withAnchor((quoted ?? bare)?.replaceAll("\\\\", "\\"), /\s\\l\s+"([^"]*)"/.exec(instruction)?.[1]);
}

export const withAnchor = (link: string | undefined, anchor: string | undefined): string | undefined =>
  link && anchor ? `${link}#${anchor}` : link;

/** A tick box and a list of choices keep their value in the field's settings, and not as its result. */
function valueOfControl(settings: Element | undefined): string | undefined {
  const box = child(settings, "w:checkBox");
  if (box) return (switchAt(box, "w:checked") ?? switchAt(box, "w:default")) ? "[x]" : "[ ]";
  const list = child(settings, "w:ddList");
  const chosen = numberAt(list, "w:result") ?? numberAt(list, "w:default") ?? 0;
  return childrenNamed(list, "w:listEntry")[chosen]?.attributes["w:val"];
}

interface Field {
  instruction: string;
  hasResult: boolean;
  /** These two hold for its result, and take the fields round it into account. */
  isUnseen: boolean;
  link?: string;
}

/** The fields that are open in a paragraph. A field is an instruction, and then the result that Word last showed. */
export class OpenFields {
  private readonly fields: Field[] = [];

  /** Whether text here is part of an instruction, or repeats a control's value. */
  get isUnseen(): boolean {
    return this.fields.at(-1)?.isUnseen ?? false;
  }

  get link(): string | undefined {
    return this.fields.at(-1)?.link;
  }

  /** Takes a `w:fldChar`, and gives the value of the form's control that it may start. */
  mark(character: Element): string | undefined {
    const type = character.attributes["w:fldCharType"];
    const open = this.fields.at(-1);
    if (type === "end") this.fields.pop();
    else if (type === "separate" && open && !open.hasResult) {
      open.hasResult = true;
      open.link = linkOfField(open.instruction) ?? open.link;
    } else if (type === "begin") {
      const value = valueOfControl(child(character, "w:ffData"));
      const isUnseen = value !== undefined || (open !== undefined && (open.isUnseen || !open.hasResult));
      this.fields.push({ instruction: "", hasResult: false, isUnseen, link: open?.link });
      return value;
    }
    return undefined;
  }

  addInstruction(text: string): void {
    const open = this.fields.at(-1);
    if (open) open.instruction += text;
  }
}
