import { isScalar, type ParsedNode } from "yaml";
import { TamisError, type Warn } from "../value/errors.ts";
import { errorAt } from "../value/excerpt.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import { normalize } from "../value/normalize.ts";
import type { Value } from "../value/value.ts";
import { Converter } from "./yaml/convert.ts";
import { documentsOf, type YamlDocument } from "./yaml/documents.ts";
import type { Typed, TypedYaml } from "./yaml/typed.ts";

/** Templates and `---` at the end of a file leave documents with nothing in them. */
function isBlank({ root }: YamlDocument): boolean {
  return !root || (isScalar(root) && root.type === "PLAIN" && root.source === "" && !root.tag);
}

/** Blanks a Markdown code fence around the whole text, and keeps the line numbers. */
function unfenced(text: string): string {
  const opening = /^(\s*)```[\w-]*[ \t]*(?=\n)/.exec(text);
  const body = text.trimEnd();
  return opening && body.endsWith("\n```") ? opening[1] + body.slice(opening[0].length, -3) : text;
}

interface YamlOptions {
  warn: Warn;
  /** Is called if the value is an array of documents. */
  onDocuments?: () => void;
  /** From YAML to YAML, the reader notes here how the input was typed. */
  typedYaml?: TypedYaml;
}

/** The value of a YAML 1.2 text, or the array of its documents where it has several. */
export function readYaml(input: string, { warn, onDocuments, typedYaml }: YamlOptions): Value {
  if (input.length > LIMITS.memory) throw tooLarge("Reading YAML");
  // YAML 1.2.2 §5.4 makes every line end a line feed, but the library doesn't take a lone CR for one.
  const text = unfenced(input.replace(/\r\n?/g, "\n"));
  if (/^\s*<(?:!doctype html|html[\s>])/i.test(text)) {
    throw errorAt("This is an HTML page, not YAML. A download may have given an error page.", text, text.indexOf("<"));
  }
  const typed = typedYaml && new Map<ParsedNode | null, Typed>();
  const converter = new Converter(text, warn, typed);
  const values: Value[] = [];
  const roots: Typed[] = [];
  for (const document of documentsOf(text)) {
    if (isBlank(document)) continue;
    values.push(converter.document(document));
    if (typed) roots.push(typed.get(document.root) ?? {});
    // Its keys would keep every document's syntax tree in memory.
    typed?.clear();
  }
  if (values.length === 0) throw new TamisError("input", "The input is empty: it has no YAML document.");
  const documents = converter.codes.settle(values) as Value[];
  if (values.length > 1) onDocuments?.();
  // The array is one more level, which the depth limit has to count.
  const value = values.length === 1 ? documents[0] : normalize(documents);
  typedYaml?.describe(value, values.length === 1 ? roots[0] : { items: roots });
  return value;
}
