import { detached } from "../../value/detached.ts";
import { TamisError } from "../../value/errors.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import type { XmlEvents } from "./parser.ts";
import { isFormatting } from "./sentence.ts";

/** All elements that have the same names from the root down to themselves. */
export interface ElementPath {
  name: string;
  /** Some parent has several of them. They are then a list in every parent, so that one rule fits them all. */
  repeats: boolean;
  children?: Map<string, ElementPath>;
  /** The number of the last parent that had one. */
  lastParent: number;
}

/** How the children of a large element lie: each name's in one run, in turns with others, or amid text. */
export type Arrangement = "grouped" | "interleaved" | "mixed";

interface OpenElement {
  path: ElementPath;
  number: number;
  start: number;
  lastChild?: ElementPath;
  hasText: boolean;
  isInterleaved: boolean;
  /** It has a child that can't be a part of its text. */
  hasMembers?: boolean;
}

/** A no-break space is text (XML 1.0 §2.3). */
export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** The first pass. It finds what the second has to know when an element starts, and what shows only later. */
export class XmlSurvey implements XmlEvents {
  readonly document: ElementPath = { name: "", repeats: false, lastParent: -1 };
  /** The elements that are passed on in pieces, by their numbers in the document, from 1. */
  readonly large = new Map<number, Arrangement>();
  private readonly stack: OpenElement[] = [
    { path: this.document, number: 0, start: 0, hasText: false, isInterleaved: false },
  ];
  /** Apple's property list, whose dictionaries pair each key with the element after it, and so have to be held. */
  isPropertyList = false;
  private elements = 0;
  private paths = 0;

  /** @param largeSize An element that is more than one text is large above this many characters. */
  constructor(private readonly largeSize: number) {}

  open(name: string, _attributes: unknown, start: number): void {
    if (this.stack.length > LIMITS.xmlDepth) {
      throw new TamisError("limit", `The XML is nested deeper than the limit of ${LIMITS.xmlDepth} levels.`);
    }
    if (this.elements === 0) this.isPropertyList = name === "plist";
    if (this.isPropertyList && start > LIMITS.memory) throw tooLarge("Reading a property list");
    const parent = this.stack[this.stack.length - 1];
    const path = parent.path.children?.get(name) ?? this.addPath(parent.path, detached(name));
    if (path.lastParent === parent.number) {
      path.repeats = true;
      parent.isInterleaved ||= parent.lastChild !== path;
    }
    path.lastParent = parent.number;
    parent.lastChild = path;
    this.stack.push({ path, number: ++this.elements, start, hasText: false, isInterleaved: false });
  }

  text(text: string): void {
    this.stack[this.stack.length - 1].hasText ||= !isBlank(text);
  }

  close(end: number): void {
    const { path, number, start, lastChild, hasText, isInterleaved, hasMembers } = this.stack.pop() as OpenElement;
    const isOneText = lastChild === undefined || (hasText && !hasMembers);
    this.stack[this.stack.length - 1].hasMembers ||= !isOneText || !isFormatting(path.name);
    if (isOneText || this.isPropertyList || end - start <= this.largeSize) return;
    if (hasText) this.large.set(number, "mixed");
    else this.large.set(number, isInterleaved ? "interleaved" : "grouped");
  }

  private addPath(parent: ElementPath, name: string): ElementPath {
    if (++this.paths > LIMITS.xmlPaths) {
      throw new TamisError("limit", "The XML's elements have more than the limit of 1,000,000 different paths.");
    }
    const path = { name, repeats: false, lastParent: -1 };
    parent.children ??= new Map();
    parent.children.set(name, path);
    return path;
  }
}
