/** The definitions of tools, and the schemas in them. */
import { keysOf } from "../../value/value.ts";
import {
  all,
  data,
  field,
  fixed,
  keep,
  kept,
  members,
  type Shape,
  slotOf,
  stringOr,
  stringOrObject,
  text,
} from "../shape.ts";

const schemasByName: Shape = stringOrObject(text, (object, _, contents) => {
  for (const key of keysOf(object)) subschema(slotOf(object, key), contents);
});

/** A value that fits a schema is the user's own, whatever its keys. */
const instances: Shape = stringOrObject(text, (_, slot, contents) => data(slot, contents));

const choices: Shape = (slot, contents) => {
  contents.choices.push({ owner: slot.owner, key: slot.key, given: [slot.value].flat() });
  instances(slot, contents);
};

/** Its keys are no clue, since `"password": {"description": …}` holds no password. */
const subschema: Shape = members(
  {
    ...kept("type required format $ref $schema"),
    ...{ properties: schemasByName, $defs: schemasByName, definitions: schemasByName, default: data },
    ...{ examples: instances, example: instances, enum: choices, const: choices },
  },
  text,
  (slot, contents) => subschema(slot, contents),
);

/** A JSON Schema. */
export const schema: Shape = all((slot, { schemas }) => schemas.push(slot), fixed(subschema));

/** The schema of a tool's results, beside its name. */
export const outputSchema: Shape = all(({ value, owner }, { typedTools }) => {
  if (value) typedTools.add(stringOr(owner.name));
}, schema);

/** The name of a tool that the model may call. */
export const offeredTool: Shape = ({ value }, { offeredTools }) => offeredTools.add(stringOr(value));

/** Names tools, and may repeat their definitions. */
export const toolChoice: Shape = members(
  { ...kept("name mode server_label"), parameters: schema },
  keep,
  (slot, contents) => (typeof slot.value === "string" ? field : toolChoice)(slot, contents),
);
