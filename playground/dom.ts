// Everything reaches the page as text nodes and properties. No string is ever parsed as markup.
import type { Failure } from "./failure.ts";
import { type LongText, PREVIEW_CHARACTERS } from "./messages.ts";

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

export const grouped = (number: number): string => number.toLocaleString("en-US");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

export const clipped = (text: string, most = 200): string => (text.length > most ? `${text.slice(0, most)}…` : text);

/** A message, with its line and its excerpt if it has them. */
export function notice(tone: "error" | "warning" | "good" | "plain", { message, line, excerpt }: Failure): HTMLElement {
  const place = line === undefined || /^Line \d/.test(message) ? "" : `Line ${grouped(line)}: `;
  const made = element("div", `notice ${tone}`, element("p", "", place + clipped(message, 1000)));
  if (excerpt) made.append(element("pre", "", `${excerpt.text}\n${" ".repeat(excerpt.caret)}^`));
  return made;
}

export const cutNotices = ({ isCut }: LongText): HTMLElement[] =>
  isCut
    ? [notice("plain", { message: `The first ${grouped(PREVIEW_CHARACTERS)} characters are shown. Copy takes all.` })]
    : [];
