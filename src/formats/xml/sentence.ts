/**
 * Text with elements in it. An element that only formats words stays in the text, as its tags: in
 * `Password: <b>x</b>`, protection has to see the label and the value together. Any other is an item of its own.
 */
import { batchOf } from "../../value/sink.ts";
import { isObject, type Value } from "../../value/value.ts";

export const TEXT_KEY = "#text";

const FORMATTING = new Set(
  [
    "a b i u s em strong code kbd samp tt span font mark small sub sup br wbr", // XHTML
    "emphasis literal phrase link ulink userinput computeroutput subscript superscript", // DocBook
    "bold italic underline monospace sc hi emph lb ph codeph g tspan", // JATS, TEI, DITA, XLIFF and SVG
  ].flatMap((names) => names.split(" ")),
);

export const isFormatting = (name: string): boolean => FORMATTING.has(name.slice(name.indexOf(":") + 1));

/** A formatting element as text, unless it holds elements of another kind. */
function asText(name: string, value: Value): string | undefined {
  if (!isFormatting(name)) return undefined;
  const { [TEXT_KEY]: text = "", ...others } = isObject(value) ? value : { [TEXT_KEY]: value };
  if (typeof text !== "string" || Object.keys(others).some((key) => !key.startsWith("@"))) return undefined;
  const attributes = Object.entries(others).map(([key, attribute]) => ` ${key.slice(1)}="${attribute}"`);
  const start = name + attributes.join("");
  return text === "" ? `<${start}/>` : `<${start}>${text}</${name}>`;
}

/** Turns mixed content into the items of a list, in its order. */
export class Sentence {
  private words = "";

  constructor(private readonly onItem: (item: Value, size: number) => void) {}

  text(text: string): void {
    this.words += text;
  }

  child(name: string, value: Value, size = 0): void {
    const text = asText(name, value);
    if (text !== undefined) this.text(text);
    else {
      this.endWords();
      this.onItem(batchOf(name, value), size);
    }
  }

  endWords(): void {
    if (this.words !== "") this.onItem(this.words, this.words.length);
    this.words = "";
  }
}
