// Everything reaches the page as text nodes and properties. No string is ever parsed as markup.
import type { Failure } from "./failure.ts";
import { type LongText, PREVIEW_CHARACTERS } from "./messages.ts";
import { clipped, grouped, inPageTerms } from "./wording.ts";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

export function onClick(id: string, act: () => void): void {
  byId(id).addEventListener("click", act);
}

/** The radio buttons of one name, as one control. */
export function radios(name: string): RadioNodeList {
  return byId<HTMLFormElement>("page").elements.namedItem(name) as RadioNodeList;
}

/** Puts a text into a field, with the caret at the end of what differs, as after an editor's undo. */
export function showText(field: HTMLInputElement | HTMLTextAreaElement, text: string): void {
  const old = field.value;
  if (old === text) return;
  const most = Math.min(old.length, text.length);
  let same = 0;
  while (same < most && old.at(-1 - same) === text.at(-1 - same)) same++;
  field.value = text;
  if (field === document.activeElement) field.setSelectionRange(text.length - same, text.length - same);
}

/** Makes a button open a file picker. */
export function onFilePicked(buttonId: string, pickerId: string, take: (file: File) => void): void {
  const picker = byId<HTMLInputElement>(pickerId);
  onClick(buttonId, () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) take(picker.files[0]);
    picker.value = "";
  });
}

export function setDisabled(id: string, isDisabled: boolean): void {
  byId<HTMLButtonElement>(id).disabled = isDisabled;
}

/** A message, with its line and its excerpt if it has them, and buttons that mend its cause. */
export function notice(
  tone: "error" | "warning" | "plain",
  { message, line, excerpt }: Failure,
  ...remedies: HTMLElement[]
): HTMLElement {
  const place = line === undefined || /^Line \d/.test(message) ? "" : `Line ${grouped(line)}: `;
  const made = element("div", `notice ${tone}`, element("p", "", place + clipped(inPageTerms(message), 1000)));
  if (excerpt) made.append(element("pre", "", `${excerpt.text}\n${" ".repeat(excerpt.caret)}^`));
  made.append(...remedies);
  return made;
}

export const cutNotices = ({ isCut }: LongText): HTMLElement[] =>
  isCut
    ? [notice("plain", { message: `The first ${grouped(PREVIEW_CHARACTERS)} characters are shown. Copy takes all.` })]
    : [];
