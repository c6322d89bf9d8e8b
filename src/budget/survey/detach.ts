import { originOf, setOrigin } from "../../value/origin.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

/** A copy of a string. V8 lets a slice keep alive all that it was cut from, which may be a megabyte of input. */
export const detachText = (text: string): string => ` ${text}`.slice(1);

/** A deep copy that keeps none of the input alive. */
export function detach(value: Value): Value {
  if (typeof value === "string") return detachText(value);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(detach);
  const copy: JsonObject = {};
  for (const key of keysOf(value)) setMember(copy, key, detach(value[key]));
  setOrigin(copy, originOf(value));
  return copy;
}
