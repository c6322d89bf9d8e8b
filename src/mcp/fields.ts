import { isUtf8 } from "node:buffer";
import type { Redactor } from "../conversation/redactor.ts";
import type { Rule } from "../rules/rule.ts";
import { mapStrings } from "../value/leaves.ts";
import { isObject, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";

export interface Context {
  redactor: Pick<Redactor, "isActive" | "value" | "data" | "document" | "text">;
  /** In place of the general rules that hide, for what comes from one tool. */
  rules?: Rule[];
  /** What a model is shown of a value that a tool's schema lets it choose. */
  choice(value: string, tool: string): string;
  /** What a client is shown of a resource's URI, or of a template for such URIs. */
  uri(uri: string, isTemplate: boolean): string;
  /** Prepares the tool result that a task has come to. */
  taskResult(result: Value, taskId: Value | undefined): Value;
}

/** Gives the protected form of one field of the protocol. */
export type Field = (value: Value, context: Context, owner: JsonObject) => Value;

/** What the protocol needs as it is, and no model reads: ids, cursors, enumerations. */
export const kept: Field = (value) => value;

/** Text or any value, judged without the field's own key: a resource's `name` is no person's. */
export const data: Field = (value, { redactor }) => redactor.value(value);

/** What may be a document or a part of one, so that the general rules that hide apply to it. */
export const document: Field = (value, { redactor, rules }) => redactor.data(value, rules);

export const uri: Field = (value, context, owner) =>
  typeof value === "string" ? context.uri(value, value === owner.uriTemplate) : data(value, context, owner);

export const isMediaType = (mimeType: Value | undefined): boolean =>
  /^(?:image|audio|video)\/|\/pdf$/.test(String(mimeType));

/** Base64, which may well be a text file that a client decodes for its model. */
export const blob: Field = (value, { redactor, rules }, { mimeType }) => {
  if (typeof value !== "string") return redactor.value(value);
  if (!redactor.isActive || isMediaType(mimeType)) return value;
  const bytes = Buffer.from(value, "base64");
  if (!isUtf8(bytes) || bytes.includes(0)) return value;
  const [plain, hidden] = [bytes.toString(), redactor.document(bytes.toString(), rules)];
  return hidden === plain ? value : Buffer.from(hidden).toString("base64");
};

/** The same treatment for several keys. */
export function all(field: Field, keys: string): Record<string, Field> {
  return Object.fromEntries(keys.split(" ").map((key) => [key, field]));
}

/** An object, or a list of them. Whatever is not named is `data`, so a field of a later protocol is protected too. */
export function record(fields: Record<string, Field>): Field {
  const protect: Field = (value, context, owner) => {
    if (Array.isArray(value)) return value.map((item) => protect(item, context, owner));
    if (!isObject(value)) return data(value, context, owner);
    const keys = keysOf(value);
    const others: JsonObject = {};
    for (const key of keys) if (!Object.hasOwn(fields, key)) setMember(others, key, value[key]);
    const hidden = keysOf(others).length > 0 ? (data(others, context, value) as JsonObject) : others;
    const hiddenKeys = keysOf(hidden).values();
    const copy: JsonObject = {};
    for (const key of keys) {
      if (Object.hasOwn(fields, key)) setMember(copy, key, fields[key](value[key], context, value));
      else {
        const name = hiddenKeys.next().value as string;
        setMember(copy, name, hidden[name]);
      }
    }
    return copy;
  };
  return protect;
}

/** An object whose keys are identifiers, and whose members are all alike. */
export function each(field: Field): Field {
  return (value, context, owner) => {
    if (!isObject(value)) return data(value, context, owner);
    const copy: JsonObject = {};
    for (const key of keysOf(value)) setMember(copy, key, field(value[key], context, value));
    return copy;
  };
}

const SCHEMA_TEXTS = new Set(["title", "description", "$comment", "default", "examples", "enum", "enumNames", "const"]);
const SCHEMA_CHOICES = new Set(["enum", "const", "default"]);
const SCHEMA_MAPS = new Set(["properties", "patternProperties", "dependentSchemas", "$defs", "definitions"]);

/**
 * A JSON Schema. Its prose and sample values are protected, and a property named `password` stays a property.
 * @param tool The tool whose input it describes, if it does.
 */
function schemaFor(tool: string | undefined): Field {
  const schema: Field = (value, context, owner) => {
    if (Array.isArray(value)) return value.map((item) => schema(item, context, owner));
    if (!isObject(value)) return value;
    const hasChoices = tool !== undefined && (value.enum !== undefined || value.const !== undefined);
    const memberAt = (key: string): Value => {
      if (hasChoices && SCHEMA_CHOICES.has(key)) return mapStrings(value[key], (text) => context.choice(text, tool));
      if (SCHEMA_TEXTS.has(key)) return mapStrings(value[key], (text) => context.redactor.text(text));
      return (SCHEMA_MAPS.has(key) ? each(schema) : schema)(value[key], context, value);
    };
    const copy: JsonObject = {};
    for (const key of keysOf(value)) setMember(copy, key, memberAt(key));
    return copy;
  };
  return schema;
}

export const outputSchema: Field = schemaFor(undefined);
export const inputSchema: Field = (value, context, tool) => schemaFor(String(tool.name))(value, context, tool);
