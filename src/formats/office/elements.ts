import { TamisError } from "../../value/errors.ts";
import { HeapWatch } from "../../value/heap.ts";
import type { OfficePackage } from "./package.ts";
import { type Attributes, PartParser } from "./xml.ts";

export interface Element {
  name: string;
  attributes: Attributes;
  children: Element[];
  /** Its own text, without that of its children. */
  text: string;
}

/** A page of text takes about a thousand. */
const MAX_ELEMENTS = 10_000_000;
/** In one table or slide, all of which is held at once. A row of ten cells takes about 150. */
const MAX_HELD_ELEMENTS = 3_000_000;
const MAX_CHARACTERS = 64 * 1024 * 1024;
/** Settings come first and are few. A style is searched for each paragraph, so a longer search could take hours. */
const MAX_SEARCHED_CHILDREN = 100;
const BYTES_PER_ELEMENT = 100;
const TOO_LARGE = "The document is over the limit of 10 million XML elements or 64 MB of text. Split it into parts.";
const TOO_MANY_HELD =
  "One table or part of the document is over the limit of 3 million XML elements. Split it, or save the table as CSV.";
/** Most elements have none, and an empty object of the parser's takes more memory than the element does. */
const NO_ATTRIBUTES: Attributes = Object.create(null);

/** The first element at the end of a path of names. */
export function child(element: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((parent, step) => {
    const found = parent?.children.find(({ name }, at) => name === step || at === MAX_SEARCHED_CHILDREN);
    return found?.name === step ? found : undefined;
  }, element);
}

export const childrenNamed = (element: Element | undefined, wanted: string): Element[] =>
  element?.children.filter(({ name }) => name === wanted) ?? [];

/** The outermost elements within one that pass a test, in the document's order. */
export function findAll(element: Element, test: (element: Element) => boolean, found: Element[] = []): Element[] {
  for (const inner of element.children) {
    if (test(inner)) found.push(inner);
    else findAll(inner, test, found);
  }
  return found;
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true" || value === "on";

export function integerIn(value: string | undefined): number | undefined {
  return /^[-+]?\d{1,9}$/.test(value ?? "") ? Number(value) : undefined;
}

/** A text box, for one, is saved both in a new form and in an old one (ECMA-376 Part 3 §7.5), and is read once. */
function chosenForm({ children }: Element): Element[] {
  const isReadable = (form: Element): boolean =>
    findAll(form, ({ name, text }) => name === "a:graphicData" || text.trim() !== "").length > 0;
  return (children.find(isReadable) ?? children.at(-1))?.children ?? [];
}

/** Reads the parts of one document as trees of elements, within limits that hold for all of them together. */
export class ElementReader {
  private elements = 0;
  private characters = 0;
  /** What has been read is written out next. */
  private readonly heap = new HeapWatch(0.5);

  constructor(private readonly file: OfficePackage) {}

  root(part: string): Element {
    const [root] = this.childrenOf(part, "");
    return root;
  }

  /** The children of the elements of one name, each as soon as it is complete, so that only one is held at a time. */
  *childrenOf(part: string, parentName: string): Generator<Element> {
    const open: Element[] = [{ name: "", attributes: {}, children: [], text: "" }];
    const complete: Element[] = [];
    let held = 0;
    const parser = new PartParser(part, {
      open: (name, attributes) => {
        this.count(1, 0);
        if (++held > MAX_HELD_ELEMENTS) throw new TamisError("limit", TOO_MANY_HELD);
        const kept = Object.keys(attributes).length > 0 ? attributes : NO_ATTRIBUTES;
        open.push({ name, attributes: kept, children: [], text: "" });
      },
      text: (text) => {
        this.count(0, text.length);
        open[open.length - 1].text += text;
      },
      close: () => {
        const element = open.pop() as Element;
        const parent = open[open.length - 1];
        const siblings = parent.name === parentName ? complete : parent.children;
        if (siblings === complete) held = 0;
        if (element.name !== "mc:AlternateContent") siblings.push(element);
        else for (const chosen of chosenForm(element)) siblings.push(chosen);
      },
    });
    for (const text of this.file.text(part)) {
      parser.push(text);
      // The root waits for the part's checksum.
      if (parentName !== "") yield* complete.splice(0);
    }
    parser.end();
    yield* complete;
  }

  count(elements: number, characters: number): void {
    this.elements += elements;
    this.characters += characters;
    if (this.elements > MAX_ELEMENTS || this.characters > MAX_CHARACTERS) throw new TamisError("limit", TOO_LARGE);
    this.heap.add(elements * BYTES_PER_ELEMENT + characters);
  }
}
