/**
 * Where a result has no structured content, Gemini CLI parses its first text and takes that for it. The SDK then refuses
 * the result unless the text held an object.
 */

import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";

/** Whether a text is JSON, but no object. */
export function isBareJson(text: Value | undefined): boolean {
  if (typeof text !== "string" || /^\s*\{/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export const parsesFirstText = (clientInfo: Value | undefined): boolean =>
  String(objectOr(clientInfo).name).startsWith("gemini-cli");

/** For that client alone, which shows its model only the texts. Others would show the empty object in their place. */
export function withEmptyStructure(result: JsonObject): JsonObject {
  const [first] = [result.content].flat();
  const isRefused = !result.structuredContent && isBareJson(objectOr(first).text);
  return isRefused ? withMembers(result, { structuredContent: {} }) : result;
}
