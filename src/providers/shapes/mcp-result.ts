/** The result of an MCP tool, which a client has put into a request as it came. Rules are for the data within it. */
import { documentIn } from "../../formats/json/in-text.ts";
import { writeJson } from "../../formats/json/write.ts";
import { isObject, keysOf, objectOr, type Value } from "../../value/value.ts";
import { attachment, byType, fileOf, keep, members, type Shape, stringOr, text, textBlockOf } from "../shape.ts";

const RESULT_KEYS = ["content", "structuredContent", "isError", "_meta", "meta"];
/** With the member that each type needs. */
const BLOCKS = new Map([
  ["text", "text"],
  ["image", "data"],
  ["audio", "data"],
  ["resource", "resource"],
  ["resource_link", "uri"],
]);

function isBlock(value: Value): boolean {
  const block = objectOr(value);
  const member = BLOCKS.get(stringOr(block.type));
  return member !== undefined && Object.hasOwn(block, member);
}

export function isMcpResult(value: Value): boolean {
  if (!isObject(value) || !Array.isArray(value.content) || value.content.length === 0) return false;
  return keysOf(value).every((key) => RESULT_KEYS.includes(key)) && value.content.every(isBlock);
}

/** Read as JSON text, and JSON again unless it is rewritten. */
const structured: Shape = (slot, contents) => {
  if (slot.value === null) return;
  const set = (changed: Value): void => slot.set(documentIn(changed as string) ?? changed);
  text({ ...slot, value: writeJson(slot.value), set }, contents);
};

const blob = fileOf(({ mimeType }) => ({ mediaType: stringOr(mimeType) }));
const imageOrSound = members({ data: keep, mimeType: keep });

export const mcpResult: Shape = members({
  content: byType({
    text: members({ text }),
    resource: attachment(members({ resource: members({ text, blob, mimeType: keep }) }), textBlockOf("text", [])),
    image: imageOrSound,
    audio: imageOrSound,
  }),
  structuredContent: structured,
});
