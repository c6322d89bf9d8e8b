/** For the operations of rules that build new containers, which copy values so that the patch doesn't hold them. */

import { mapLeaves } from "../value/leaves.ts";
import { Marked } from "../value/marked.ts";
import { MASK, Sealed } from "../value/sealed.ts";
import type { JsonObject, Value } from "../value/value.ts";

/** Under this key a patch builds what then takes an object's place. */
export const SPARE_KEY = "tamis:new";

export function spareKeyOf(object: JsonObject): string {
  let key = SPARE_KEY;
  while (Object.hasOwn(object, key)) key += "_";
  return key;
}

/** For a value that can't be copied from anywhere. The protection stage's own operations replace the masks. */
export const withMasks = (value: Value): Value =>
  mapLeaves(value, (leaf) => (leaf instanceof Marked || leaf instanceof Sealed ? MASK : leaf));
