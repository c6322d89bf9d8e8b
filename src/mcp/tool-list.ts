import { loosenSchema, type NumberTest } from "../conversation/loosen-schema.ts";
import { isObject, type JsonObject, keysOf, setMember, type Value, withMembers } from "../value/value.ts";

/** What becomes of the tools' output schemas. */
export type SchemaPolicy = "remove" | "loosen" | "keep";

/**
 * A schema's names and descriptions, without its assertions. Any of those can fail: a stand-in is a string in no
 * format, a rule removes or replaces what is required, and a budget puts its marks among items and keys.
 */
function outlineOf(schema: Value): JsonObject {
  if (!isObject(schema)) return {};
  const { title, description, properties, items } = schema;
  const members: JsonObject = {};
  if (isObject(properties)) for (const key of keysOf(properties)) setMember(members, key, outlineOf(properties[key]));
  return withMembers(
    {},
    { title, description, properties: properties && members, items: isObject(items) ? outlineOf(items) : undefined },
  );
}

/** A client may check a model's arguments against the schema, before the proxy has restored them. */
export function withLooseInput(tool: Value, hidesNumber: NumberTest): Value {
  if (!isObject(tool) || tool.inputSchema === undefined) return tool;
  return withMembers(tool, { inputSchema: loosenSchema(tool.inputSchema, hidesNumber) });
}

export function withSchemaPolicy(tool: Value, policy: SchemaPolicy): Value {
  if (policy === "keep" || !isObject(tool) || tool.outputSchema === undefined) return tool;
  const { outputSchema } = tool;
  if (policy === "remove" || !isObject(outputSchema)) return withMembers(tool, { outputSchema: undefined });
  // Before MCP 2026-07-28, a client refuses an output schema of any other type.
  const root = outputSchema.type === "object" && { type: "object" };
  return withMembers(tool, { outputSchema: { ...root, ...outlineOf(outputSchema) } });
}
