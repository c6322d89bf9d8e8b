import type { JsonObject } from "../../value/value.ts";
import { keep, members, objectsIn, place, type Shape } from "../shape.ts";

const REASONING_TEXTS = ["text", "thinking", "summary", "content"];
const SIGNATURES = ["signature", "thoughtSignature", "thought_signature", "encrypted_content", "reasoning_opaque"];
const isSigned = (object: JsonObject): boolean => SIGNATURES.some((key) => object[key]);

const unsignedReasoning: Shape = members(
  Object.fromEntries(REASONING_TEXTS.map((key): [string, Shape] => [key, (slot, found) => reasoning(slot, found)])),
  place("reasoning"),
  keep,
);

/** The model's reasoning, as a text, a block or a list of pieces. Any change would break a signature, so that passes. */
export const reasoning: Shape = (slot, contents) => {
  const holders = typeof slot.value === "string" ? [slot.owner] : objectsIn([slot.value].flat());
  if (!holders.some(isSigned)) unsignedReasoning(slot, contents);
};
