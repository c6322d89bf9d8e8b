import type { JsonObject } from "../../value/value.ts";
import { keep, members, objectsIn, place, type Shape } from "../shape.ts";

/**
 * The model's reasoning, as a text, a block or a list of pieces. Any change would break a signature, so that passes.
 * @param keys The members that hold its words, and those that hold a signature.
 */
export function reasoningOf(keys: { texts: string[]; signatures: string[] }): Shape {
  const isSigned = (object: JsonObject): boolean => keys.signatures.some((key) => object[key]);
  const reasoning: Shape = (slot, contents) => {
    const holders = typeof slot.value === "string" ? [slot.owner] : objectsIn([slot.value].flat());
    if (!holders.some(isSigned)) unsigned(slot, contents);
  };
  const unsigned = members(Object.fromEntries(keys.texts.map((key) => [key, reasoning])), place("reasoning"), keep);
  return reasoning;
}
