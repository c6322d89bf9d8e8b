/** The headers that repeat a request's body in MCP 2026-07-28: "Streamable HTTP", under "Request Metadata". */
import { getMember, isContainer, isObject, type JsonObject, objectOr, type Value } from "../../value/value.ts";

/** An argument that a tool wants repeated in a header. */
export interface Mirror {
  header: string;
  keys: string[];
}

const ANNOTATION = "x-mcp-header";
/** RFC 9110 §5.1. */
export const HEADER_NAME = /^[!#$%&'*+.^`|~\w-]+$/;

function encoded(text: string): string {
  const isPlain = /^[!-~](?:[\t -~]*[!-~])?$/.test(text) && !/^=\?base64\?.*\?=$/.test(text);
  return isPlain ? text : `=?base64?${Buffer.from(text).toString("base64")}?=`;
}

function annotationsIn(value: Value): number {
  if (!isContainer(value)) return 0;
  const own = isObject(value) && typeof value[ANNOTATION] === "string" ? 1 : 0;
  return Object.values(value).reduce((sum: number, member) => sum + annotationsIn(member), own);
}

function mirrorsUnder(schema: Value, keys: string[]): Mirror[] {
  return Object.entries(objectOr(objectOr(schema).properties)).flatMap(([key, property]) => {
    const { [ANNOTATION]: header, type } = objectOr(property);
    const isValid = typeof header === "string" && HEADER_NAME.test(header) && type !== "object" && type !== "array";
    return isValid ? [{ header, keys: [...keys, key] }] : mirrorsUnder(property, [...keys, key]);
  });
}

/** Gives `undefined` where an annotation is not valid, for which a client has to leave the tool out. */
export function mirrorsOf(inputSchema: Value): Mirror[] | undefined {
  const mirrors = mirrorsUnder(inputSchema, []);
  const distinct = new Set(mirrors.map(({ header }) => header.toLowerCase()));
  return distinct.size === annotationsIn(inputSchema) ? mirrors : undefined;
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
