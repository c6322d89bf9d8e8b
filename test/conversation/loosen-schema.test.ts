import { Ajv2020 } from "ajv/dist/2020.js";
import * as fc from "fast-check";
import { toStrictJsonSchema } from "openai/lib/transform";
import { expect, test } from "vitest";
import { z } from "zod";
import { hiddenNumberTest } from "../../src/conversation/hidden-numbers.ts";
import { loosenSchema } from "../../src/conversation/loosen-schema.ts";
import { conversation } from "../mcp/conversation.ts";

const ajv = new Ajv2020({ strict: false, formats: { email: /^\S+@\S+$/, ipv4: /^[\d.]+$/ } });
const EMAIL = { type: "string", format: "email" };
const HOST = { type: "string", format: "ipv4" };
const KEYED = `EMAIL_${"7".repeat(20)}`;

test.each([
  ["a format", EMAIL, "ann@a.io", "EMAIL_1"],
  ["a pattern", { pattern: "^\\d+$" }, "42", "***"],
  ["a longest length", { type: ["string", "null"], maxLength: 12 }, "ann@a.io", KEYED],
  ["a shortest length", { type: "string", minLength: 11 }, "+4930123456", "PHONE_1"],
  ["items", { prefixItems: [HOST], items: EMAIL }, ["1.2.3.4", "a@b"], ["IP_1", "EMAIL_1"]],
  ["a property named as a keyword", { properties: { format: EMAIL } }, { format: "a@b" }, { format: "EMAIL_1" }],
  ["a definition", { $ref: "#/$defs/to", $defs: { to: EMAIL } }, "a@b", "EMAIL_1"],
  ["alternatives that then overlap", { oneOf: [EMAIL, HOST] }, "a@b", "EMAIL_1"],
  ["both kinds of alternatives", { oneOf: [EMAIL, HOST], anyOf: [EMAIL] }, "a@b", "EMAIL_1"],
  [
    "a reference into alternatives",
    { properties: { a: { oneOf: [EMAIL, HOST] }, b: { $ref: "#/properties/a/oneOf/1" } } },
    { b: "1.2" },
    { b: "IP_1" },
  ],
  ["a negation", { type: "string", not: { pattern: "^[A-Z]" } }, "ann", "NAME_1"],
  ["a condition", { if: EMAIL, else: { const: "none" } }, "a@b", "EMAIL_1"],
  ["counted items", { contains: EMAIL, maxContains: 1 }, ["a@b", "x"], ["EMAIL_1", "x"]],
  ["keys", { propertyNames: EMAIL }, { "a@b": 1 }, { EMAIL_1: 1 }],
  [
    "keys of a pattern",
    { patternProperties: { "@": { type: "integer" } }, additionalProperties: false },
    { "a@b": 1 },
    { EMAIL_1: 1 },
  ],
])("takes the real and the hidden value under %s", (_, schema, real, hidden) => {
  const loosened = loosenSchema(schema);
  expect([ajv.validate(schema, real), ajv.validate(schema, hidden)]).toEqual([true, false]);
  expect([ajv.validate(loosened, real), ajv.validate(loosened, hidden)]).toEqual([true, true]);
});

test("never refuses what the given schema takes", async () => {
  const leaf = fc.constantFrom(EMAIL, HOST, { maxLength: 3 }, { type: "integer" }, { pattern: "^a" }, {});
  const { schema } = fc.letrec((tie) => ({
    schema: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.record({ not: tie("schema") }),
      fc.record({ if: tie("schema"), else: tie("schema") }),
      fc.record({ oneOf: fc.tuple(tie("schema"), tie("schema")) }),
      fc.record({ properties: fc.record({ id: tie("schema") }) }),
    ),
  }));
  const scalars = ["a@b", "1.2.3.4", "EMAIL_1", "ID_1", "a", 5];
  const values = [...scalars, ...scalars.map((id) => ({ id }))];
  const property = fc.property(schema, (given) => {
    const [before, after] = [given, loosenSchema(given, () => true)].map((one) => ajv.compile(one));
    for (const value of values) if (before(value)) expect(after(value)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("says in the description what it took out", () => {
  const schema = { type: "string", description: "The recipient.", format: "email", maxLength: 64, minLength: 1 };
  expect(loosenSchema(schema)).toEqual({
    type: "string",
    description: "The recipient.\nUnless a placeholder: format email, at most 64 characters.",
    minLength: 1,
  });
});

test("gives back a schema that hidden values fit, and leaves sample values alone", () => {
  const schema = {
    properties: { size: { type: "integer", format: "int32" }, kind: { type: "STRING", format: "enum", enum: ["a"] } },
    oneOf: [{ required: ["size"] }, { required: ["kind"] }],
    default: { format: "email" },
  };
  expect(loosenSchema(schema)).toBe(schema);
});

test("leaves a strict schema one that OpenAI's client sends as it is", () => {
  const shape = z.object({ to: z.array(z.email()), phone: z.int(), note: z.string().max(9).nullable() });
  const strict = toStrictJsonSchema(z.toJSONSchema(shape, { target: "draft-7" }));
  const loosened = loosenSchema(strict, (name) => name === "phone");
  expect(toStrictJsonSchema(structuredClone(loosened))).toEqual(loosened);
  const validate = ajv.compile({ ...loosened, $schema: undefined });
  expect(validate({ to: ["EMAIL_1"], phone: "PHONE_1", note: KEYED })).toBe(true);
  expect(validate({ to: [], phone: "5", note: null })).toBe(false);
  expect(validate({ to: [], phone: 5 })).toBe(false);
});

test("a number may be hidden under a sensitive name, or under the key of a rule", () => {
  const names = ["phone", "user_id", "orderIds", "limit", "valid", "password"];
  const hiddenWith = (options) => names.filter(hiddenNumberTest(conversation(options).session.conversation));
  expect(hiddenWith({})).toEqual(["phone"]);
  expect(hiddenWith({ rules: [{ op: "pseudonymize", matcher: "$..id" }] })).toEqual(["phone", "user_id", "orderIds"]);
  expect(hiddenWith({ protect: { mode: "mask" } })).toEqual([]);
});
