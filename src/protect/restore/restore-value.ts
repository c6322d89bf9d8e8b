import { parseJson } from "../../formats/json/parser.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { mayHoldPseudonym, type Pseudonyms } from "../vault/pseudonyms.ts";
import { jsonFor, type RestorerOptions, TextRestorer } from "./restore.ts";

/** A copy of a value with real values in its strings and keys. */
export function restoreValue(pseudonyms: Pseudonyms, root: Value, options: RestorerOptions): Value {
  const text = (original: string, how: RestorerOptions): string =>
    mayHoldPseudonym(original) ? new TextRestorer(pseudonyms, how, false).push(original, true) : original;
  const isRestored = (key: string): boolean => text(key, { isCode: true, allows: options.allows }) !== key;

  function restore(value: Value): Value {
    if (typeof value === "string") {
      const isWord = (options.isCode ? /^[A-Z\d_]{1,80}$/ : /^\w{1,80}$/).test(value);
      const json = isWord ? jsonFor(pseudonyms.vault, value, options) : undefined;
      return json === undefined ? text(value, options) : parseJson(json);
    }
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return value.map(restore);
    const copy: JsonObject = {};
    for (const key of keysOf(value)) {
      const real = text(key, { ...options, isCode: true });
      // A key keeps its pseudonym rather than overwrite another member.
      const isTaken = real !== key && (Object.hasOwn(copy, real) || (Object.hasOwn(value, real) && !isRestored(real)));
      setMember(copy, isTaken ? key : real, restore(value[key]));
    }
    return copy;
  }

  return restore(root);
}
