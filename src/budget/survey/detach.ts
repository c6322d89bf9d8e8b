import { detached } from "../../value/detached.ts";
import { originOf, setOrigin } from "../../value/origin.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

/** A deep copy that keeps none of the input alive. */
export function detach(value: Value): Value {
  if (typeof value === "string") return detached(value);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(detach);
  const copy: JsonObject = {};
  for (const key of keysOf(value)) setMember(copy, key, detach(value[key]));
  setOrigin(copy, originOf(value));
  return copy;
}
