import { parseJson } from "../../formats/json/parser.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { hintLengthAt } from "../vault/hints.ts";
import type { Pseudonyms } from "../vault/pseudonyms.ts";
import { PATH_KEY } from "./code/roles.ts";
import { mayHoldAnySpelling } from "./respelled.ts";
import { jsonFor, type RestorerOptions, TextRestorer } from "./restore.ts";

const MAX_LEADING_ITEMS = 3;
const MAX_LEADING_CHARACTERS = 120;

const isShortText = (value: Value): boolean => typeof value === "string" && value.length <= MAX_LEADING_CHARACTERS;

/** The members that tell the language of their neighbours, as JSON. */
function cluesIn(object: JsonObject): string {
  const keys = keysOf(object).filter((key) => PATH_KEY.test(key) || key === "language" || key === "output_mode");
  const tailOf = (key: string): string => JSON.stringify(String(object[key]).slice(-MAX_LEADING_CHARACTERS));
  return keys.map((key) => (typeof object[key] === "string" ? `"${key}":${tailOf(key)},` : "")).join("");
}

/** The items before one of a list, as JSON. After `"bash","-c",` comes a script. */
function itemsBefore(list: Value[], index: number): string {
  const items = list.slice(Math.max(0, index - MAX_LEADING_ITEMS), index).filter(isShortText);
  return items.map((item) => `${JSON.stringify(item)},`).join("");
}

/**
 * A copy of a value with real values in its strings and keys.
 * @param keepsStrings Whether a string stays one, even where it stood for a number.
 */
export function restoreValue(
  pseudonyms: Pseudonyms,
  root: Value,
  options: RestorerOptions,
  keepsStrings = false,
): Value {
  const text = (original: string, how: RestorerOptions): string =>
    mayHoldAnySpelling(original) ? new TextRestorer(pseudonyms, how, false).push(original, true) : original;
  const isWhole = (value: string, word: string): boolean =>
    word === value ||
    (value.endsWith("]") &&
      word.length + hintLengthAt(value, word.length, word, pseudonyms.vault.jsonOf(word)) === value.length);
  const isRestored = (key: string): boolean => text(key, { isCode: true, allows: options.allows }) !== key;

  /**
   * @param clues What the objects round the value say of its language.
   * @param place What stands directly before it.
   */
  function restore(value: Value, clues: string, place: string): Value {
    if (typeof value === "string") {
      const word = keepsStrings ? undefined : (options.isCode ? /^[A-Z\d_]{1,80}/ : /^\w{1,80}/).exec(value)?.[0];
      const json = word && isWhole(value, word) ? jsonFor(pseudonyms.vault, word, options) : undefined;
      if (json !== undefined && (json[0] !== '"' || !options.isCode)) {
        options.onRestored?.((word as string).toUpperCase());
        return parseJson(json);
      }
      return text(value, options.isCode ? { ...options, lead: clues + place, wholeText: value } : options);
    }
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) {
      return value.map((item, index) =>
        restore(item, clues, options.isCode ? `${place}[${itemsBefore(value, index)}` : ""),
      );
    }
    const ownClues = options.isCode ? clues + cluesIn(value) : "";
    const copy: JsonObject = {};
    for (const key of keysOf(value)) {
      const real = text(key, { ...options, isCode: true, lead: "" });
      // A key keeps its pseudonym rather than overwrite another member.
      const isTaken = real !== key && (Object.hasOwn(copy, real) || (Object.hasOwn(value, real) && !isRestored(real)));
      setMember(copy, isTaken ? key : real, restore(value[key], ownClues, `"${key}":`));
    }
    return copy;
  }

  return restore(root, options.lead ?? "", "");
}
