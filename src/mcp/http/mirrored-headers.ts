/** The headers that repeat a request's body in MCP 2026-07-28: "Streamable HTTP", under "Request Metadata". */
import { getMember, isContainer, type JsonObject, objectOr, type Value } from "../../value/value.ts";

/** An argument that a tool wants repeated in a header. */
export interface Mirror {
  header: string;
  keys: string[];
}

/** RFC 9110 §5.1. */
export const HEADER_NAME = /^[!#$%&'*+.^`|~\w-]+$/;

function encoded(text: string): string {
  const isPlain = /^[!-~](?:[\t -~]*[!-~])?$/.test(text) && !/^=\?base64\?.*\?=$/.test(text);
  return isPlain ? text : `=?base64?${Buffer.from(text).toString("base64")}?=`;
}

function nameIn(method: string, params: JsonObject): Value | undefined {
  if (method === "resources/read") return params.uri;
  return method.startsWith("tasks/") ? params.taskId : params.name;
}

/** @param message As the server gets it, with real values restored. */
export function mirroredHeaders(message: JsonObject, mirrors: Mirror[]): Record<string, string> {
  const method = String(message.method);
  const params = objectOr(message.params);
  const name = nameIn(method, params);
  const headers: Record<string, string> = { "Mcp-Method": encoded(method) };
  if (typeof name === "string") headers["Mcp-Name"] = encoded(name);
  for (const { header, keys } of mirrors) {
    const value =
      keys.reduce((owner: Value | undefined, key) => getMember(objectOr(owner), key), params.arguments) ?? null;
    if (value !== null && !isContainer(value)) headers[`Mcp-Param-${header}`] = encoded(String(value));
  }
  return headers;
}
