import { child, type Element, integerIn, isTrue } from "../office/elements.ts";

/** The `w:val` at the end of a path of names. */
export const settingAt = (element: Element | undefined, ...path: string[]): string | undefined =>
  child(element, ...path)?.attributes["w:val"];

export const numberAt = (element: Element | undefined, ...path: string[]): number | undefined =>
  integerIn(settingAt(element, ...path));

/** A property that is on where it has no value (ECMA-376 Part 1 §17.17.4). */
export function switchAt(element: Element | undefined, ...path: string[]): boolean | undefined {
  const property = child(element, ...path);
  return property && isTrue(property.attributes["w:val"] ?? "on");
}
