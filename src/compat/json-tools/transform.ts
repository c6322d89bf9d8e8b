import { writeLlm } from "../../formats/llm.ts";
import { writeProperties } from "../../formats/properties.ts";
import { normalize } from "../../value/normalize.ts";
import { keysOf } from "../../value/value.ts";
import { checkContainer } from "./walk.ts";

const lineEnd = "\r\n";

function entriesOf(obj: object): [string, unknown][] {
  checkContainer(obj);
  return keysOf(obj).map((key) => [key, (obj as Record<string, unknown>)[key]]);
}

/**
 * Gives an object in another form, and leaves it as it is.
 *
 * @example transform.toLLM({ tags: ["a", "b"] }) // "tags[2]\n -a\n -b"
 */
export const transform = {
  /** The members of the root, as a Map. */
  toMap(obj: object): Map<string, unknown> {
    return new Map(entriesOf(obj));
  },

  /** The members of the root, as `{ key, value }` pairs. */
  toArray(obj: object): { key: string; value: unknown }[] {
    return entriesOf(obj).map(([key, value]) => ({ key, value }));
  },

  /** Java properties with dotted keys and CRLF line ends. `expandArrays` gives each item an entry of its own. */
  toProperties(obj: object, expandArrays = false): string {
    return writeProperties(normalize(obj), { expandArrays, lineEnd });
  },

  /** Like `toProperties`, but a nested object is written as JSON. */
  toPropertiesFlat(obj: object, expandArrays = false): string {
    return writeProperties(normalize(obj), { expandArrays, flat: true, lineEnd });
  },

  /** A short notation for a model to read. `compactArrays` names the keys of identical objects once. */
  toLLM(obj: unknown, compactArrays = false): string {
    return writeLlm(normalize(obj), compactArrays);
  },
};
