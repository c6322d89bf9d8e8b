import type { Conversation } from "../conversation/conversation.ts";
import { mapStrings } from "../value/leaves.ts";
import { isObject, type JsonObject, type Value, withMembers } from "../value/value.ts";
import type { Uris } from "./uris.ts";

/**
 * Where a client may repeat a pseudonym: in the arguments of tools, prompts and completions, and in its answers to
 * sampling and elicitation. Cursors and other opaque state are left alone.
 */
const PLACES = { params: ["arguments", "argument", "context", "inputResponses"], result: ["content"] };
/** The params that name a resource, a template to complete, or the resources of a subscription. */
const URI_PLACES = ["uri", "ref", "notifications"];

export const namesResource = ({ params }: JsonObject): boolean =>
  isObject(params) && URI_PLACES.some((key) => params[key] !== undefined);

/** A client's message with real values in the place of pseudonyms. */
export function restoreMessage(message: JsonObject, conversation: Conversation, uris: Uris): JsonObject {
  const side = message.method === undefined ? "result" : "params";
  const body = message[side];
  if (!isObject(body)) return message;
  const tool = message.method === "tools/call" ? String(body.name) : undefined;
  const restored: Record<string, Value> = {};
  for (const key of PLACES[side]) {
    // Only a tool's arguments may be of any type.
    const keepsStrings = tool === undefined || key !== "arguments";
    if (body[key] !== undefined) restored[key] = conversation.restoreArguments(body[key], { tool }, keepsStrings);
  }
  for (const key of side === "params" ? URI_PLACES : []) {
    if (body[key] !== undefined) restored[key] = mapStrings(body[key], (uri) => uris.restore(uri));
  }
  return withMembers(message, { [side]: withMembers(body, restored) });
}
