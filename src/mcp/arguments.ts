import type { Conversation } from "../conversation/conversation.ts";
import { isObject, type JsonObject, type Value, withMembers } from "../value/value.ts";

/**
 * Where a client may repeat a pseudonym: in the arguments of tools, prompts and completions, in the URIs of resources
 * and subscriptions, and in its answers to sampling and elicitation. Cursors and other opaque state are left alone.
 */
const PLACES = {
  params: ["arguments", "uri", "ref", "argument", "context", "notifications", "inputResponses"],
  result: ["content"],
};

/** A client's message with real values in the place of pseudonyms. */
export function restoreMessage(message: JsonObject, conversation: Conversation): JsonObject {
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
  return withMembers(message, { [side]: withMembers(body, restored) });
}
