/**
 * A model that is held to `format: email` can't write `EMAIL_1`, and a client that validates refuses it. So whatever a
 * schema asserts about the characters of a string moves into its description:
 *
 *     {"type":"string","format":"email"}  →  {"type":"string","description":"Unless a placeholder: format email."}
 *
 * Types, `required`, `additionalProperties` and choices stay, so a provider's strict schema is still one.
 */

import { isObject, type JsonObject, keysOf, setMember, type Value, withMembers } from "../value/value.ts";

/** Whether a pseudonym may stand for the number under a property's name. */
export type NumberTest = (name: string) => boolean;

/** Gemini's own schemas also spell their keywords with underscores, and Vertex AI's have `defs` and `ref`. */
const SCHEMA_MAPS = new Set(
  "properties patternProperties dependentSchemas dependencies $defs definitions defs".split(" "),
);
const SUBSCHEMAS = new Set(
  `items prefixItems additionalItems unevaluatedItems contains additionalProperties unevaluatedProperties propertyNames
  allOf anyOf any_of oneOf then else`.split(/\s+/),
);

/** The keywords that test a string's characters, and how each is said. */
const STRING_ASSERTIONS = new Map<string, (limit: Value) => string>([
  ["format", (name) => `format ${name}`],
  ["pattern", (pattern) => `matches ${pattern}`],
  ["minLength", (count) => `at least ${count} characters`],
  ["min_length", (count) => `at least ${count} characters`],
  ["maxLength", (count) => `at most ${count} characters`],
  ["max_length", (count) => `at most ${count} characters`],
  ["formatMinimum", (limit) => `from ${limit}`],
  ["formatMaximum", (limit) => `up to ${limit}`],
  ["formatExclusiveMinimum", (limit) => `after ${limit}`],
  ["formatExclusiveMaximum", (limit) => `before ${limit}`],
]);

/** The length of a mask, and of the shortest pseudonym. */
const SHORTEST_HIDDEN = 3;
/** Generators spell a format out as a long pattern beside it, which tells a model nothing more. */
const LONGEST_PATTERN_BESIDE_FORMAT = 40;
const PSEUDONYM = "[A-Z][A-Z0-9_]*_[0-9]+";
const ANNOTATIONS = ["title", "description", "default", "examples", "$id", "$anchor"];

const typesOf = ({ type }: JsonObject): string[] => [type ?? []].flat().map((name) => String(name).toLowerCase());

/** The keywords of one schema that a hidden string may fail. */
function stringAssertionsOf(schema: JsonObject): string[] {
  const types = typesOf(schema);
  if (types.length > 0 && !types.includes("string")) return [];
  return [...STRING_ASSERTIONS.keys()].filter((keyword) => {
    const limit = schema[keyword];
    if (limit === undefined || limit === null) return false;
    if (keyword.startsWith("min")) return Number(limit) > SHORTEST_HIDDEN;
    // Gemini marks a list of choices with this format.
    return keyword !== "format" || limit !== "enum";
  });
}

function withAssertionsAsWords(schema: JsonObject): JsonObject {
  const keywords = stringAssertionsOf(schema);
  if (keywords.length === 0) return schema;
  const repeatsFormat = keywords.includes("format") && String(schema.pattern).length > LONGEST_PATTERN_BESIDE_FORMAT;
  const phrases = keywords
    .filter((keyword) => keyword !== "pattern" || !repeatsFormat)
    .map((keyword) => STRING_ASSERTIONS.get(keyword)?.(schema[keyword]));
  const words = `Unless a placeholder: ${phrases.join(", ")}.`;
  const description = typeof schema.description === "string" ? `${schema.description}\n${words}` : words;
  return withMembers(schema, { ...Object.fromEntries(keywords.map((keyword) => [keyword, undefined])), description });
}

/** A number or its pseudonym, and no other string. */
function withPseudonymForNumber(schema: JsonObject): JsonObject {
  const types = typesOf(schema);
  const isNumeric = types.includes("integer") || types.includes("number");
  // MCP copies such an argument into a header, and refuses a tool where it has no single type.
  const mustKeepType = schema["x-mcp-header"] !== undefined;
  const hasChoices = schema.enum !== undefined || schema.const !== undefined;
  if (!isNumeric || types.includes("string") || mustKeepType || hasChoices) return schema;
  const annotations: JsonObject = {};
  const number: JsonObject = {};
  for (const key of keysOf(schema)) setMember(ANNOTATIONS.includes(key) ? annotations : number, key, schema[key]);
  const type = /^[A-Z]/.test(String(schema.type)) ? "STRING" : "string";
  return { ...annotations, anyOf: [number, { type, pattern: `^${PSEUDONYM}$` }] };
}

/** Where only keys of some pattern are allowed, a key that holds a pseudonym takes the values of any of them. */
function withPseudonymsAsKeys(schema: JsonObject): JsonObject {
  const { patternProperties, additionalProperties, properties } = schema;
  if (!isObject(patternProperties) || additionalProperties !== false) return schema;
  const members = Object.values(patternProperties);
  const wouldCatchProperty = isObject(properties) && keysOf(properties).some((key) => RegExp(PSEUDONYM).test(key));
  if (members.length === 0 || Object.hasOwn(patternProperties, PSEUDONYM) || wouldCatchProperty) return schema;
  const member = members.length === 1 ? members[0] : { anyOf: members };
  return withMembers(schema, { patternProperties: withMembers(patternProperties, { [PSEUDONYM]: member }) });
}

/** Changes each schema in a schema, the inner ones first. What is unchanged stays the same object. */
function mapSchemas(value: Value, change: (schema: JsonObject, name: string) => JsonObject, name = ""): Value {
  if (Array.isArray(value)) {
    const items = value.map((item) => mapSchemas(item, change, name));
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  if (!isObject(value)) return value;
  const inner = mapMembers(value, (member, keyword) => {
    if (SUBSCHEMAS.has(keyword)) return mapSchemas(member, change, name);
    if (!SCHEMA_MAPS.has(keyword) || !isObject(member)) return member;
    return mapMembers(member, (schema, key) => mapSchemas(schema, change, key));
  });
  return change(inner, name);
}

function mapMembers(object: JsonObject, change: (member: Value, key: string) => Value): JsonObject {
  const copy: JsonObject = {};
  for (const key of keysOf(object)) setMember(copy, key, change(object[key], key));
  return keysOf(object).every((key) => copy[key] === object[key]) ? object : copy;
}

/** Whether a hidden value may turn the outcome of a condition. */
function readsCharacters(condition: Value | undefined): boolean {
  let reads = false;
  mapSchemas(condition ?? null, (schema) => {
    reads ||= schema.$ref !== undefined || stringAssertionsOf(schema).length > 0;
    reads ||= readsCharacters(schema.not) || readsCharacters(schema.if);
    return schema;
  });
  return reads;
}

/** A looser condition would make its schema stricter, so it goes whole. */
function withoutConditionsOnCharacters(schema: JsonObject): JsonObject {
  const withoutNot = readsCharacters(schema.not) ? withMembers(schema, { not: undefined }) : schema;
  if (!readsCharacters(schema.if)) return withoutNot;
  return withMembers(withoutNot, Object.fromEntries(["if", "then", "else"].map((keyword) => [keyword, undefined])));
}

/** A value may fit several loosened alternatives or items where it fitted one, so nothing may count them. */
function withoutCounts(schema: JsonObject): JsonObject {
  const { oneOf, anyOf, allOf = [], $ref, discriminator } = schema;
  const changes: Record<string, Value | undefined> = { maxContains: undefined };
  if (oneOf !== undefined) {
    const moved = anyOf === undefined ? { anyOf: oneOf } : { allOf: [allOf, { anyOf: oneOf }].flat() };
    Object.assign(changes, moved, { oneOf: undefined }, discriminator && { discriminator: undefined });
  }
  if (typeof $ref === "string" && $ref.startsWith("#")) changes.$ref = $ref.replace(/\/oneOf(?=\/\d)/g, "/anyOf");
  return withMembers(schema, changes);
}

/**
 * A JSON Schema that takes all that the given one does, and a pseudonym or a mask wherever that takes a string. It
 * depends on its arguments alone, so prompt caches hold. Where nothing has to change, it is the given object.
 *
 * @param hidesNumber Tells the numeric properties that have to take a pseudonym too. See `hiddenNumberTest`.
 */
export function loosenSchema(schema: Value, hidesNumber: NumberTest = () => false): Value {
  const loosened = mapSchemas(schema, (given, name) => {
    const loose = withPseudonymsAsKeys(withAssertionsAsWords(withoutConditionsOnCharacters(given)));
    return name !== "" && hidesNumber(name) ? withPseudonymForNumber(loose) : loose;
  });
  return loosened === schema ? schema : mapSchemas(loosened, withoutCounts);
}
