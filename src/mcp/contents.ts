import { type ResultText, resultText } from "../conversation/results.ts";
import { writeJson } from "../formats/json/write.ts";
import { equal, isObject, type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { withoutMedia } from "./media-copies.ts";
import { Structured } from "./structured.ts";

export const textBlock = (text: string): JsonObject => ({ type: "text", text });

/** The text of a text block or an embedded resource. */
export function textOf(block: Value): string | undefined {
  const { type, text, resource } = objectOr(block);
  const found = type === "resource" ? objectOr(resource).text : type === "text" ? text : undefined;
  return typeof found === "string" ? found : undefined;
}

export function withText(block: JsonObject, text: string): JsonObject {
  return withMembers(
    block,
    block.type === "text" ? { text } : { resource: withMembers(objectOr(block.resource), { text }) },
  );
}

function sourceIn(block: Value): ResultText[] {
  const text = textOf(block);
  return text === undefined ? [] : [resultText(text)];
}

/** JSON text that is all that structured content holds, and that no block repeats. */
function wrappedJson(structured: Value | undefined, sources: ResultText[]): ResultText | undefined {
  const members = isObject(structured) ? Object.values(structured) : [structured];
  const [only] = members;
  if (members.length !== 1 || typeof only !== "string" || sources.some(({ text }) => text === only)) return undefined;
  const source = resultText(only);
  return source.document && !sources.some(({ document }) => equal(document, source.document)) ? source : undefined;
}

interface Contents {
  /** The server's blocks, and then one for what only structured content held. */
  originals: Value[];
  sources: ResultText[];
  structured?: Structured;
  /** Whether the last source is the rest of the structured content. */
  hasRest: boolean;
}

/** The texts of a result, such that they carry all its data. */
export function contentsOf(given: Value[], structuredContent: Value | undefined): Contents {
  const originals = given.slice();
  const sources = given.flatMap(sourceIn);
  // Some servers write null for a member that they leave out.
  if (structuredContent === undefined || structuredContent === null) return { originals, sources, hasRest: false };
  const add = (source: ResultText): void => {
    originals.push(textBlock(source.text));
    sources.push({ ...source, isAdded: true });
  };
  const wrapped = wrappedJson(structuredContent, sources);
  if (wrapped) add(wrapped);
  const structured = new Structured(structuredContent, given, sources);
  const rest = structured.rest === undefined ? undefined : withoutMedia(structured.rest, given);
  // An empty object beside other blocks says nothing.
  const hasRest = rest !== undefined && !(originals.length > 0 && equal(rest, {}));
  if (hasRest) add({ text: writeJson(rest), document: rest });
  return { originals, sources, structured, hasRest };
}

/** Puts texts into the blocks that have one. A block without a text here was joined to another, and goes. */
export function filled(blocks: Value[], texts: ({ text: string; isJoined?: boolean } | undefined)[]): Value[] {
  let next = 0;
  return blocks.flatMap((block): Value[] => {
    if (textOf(block) === undefined) return [block];
    const written = texts[next++];
    if (!written) return [];
    return [written.isJoined ? textBlock(written.text) : withText(block as JsonObject, written.text)];
  });
}
