import { isContainer, isObject, type JsonObject, keysOf, type Primitive, type Value } from "../value/value.ts";
import type { Writer } from "./format.ts";
import { writeJson } from "./json/write.ts";
import { onOneLine } from "./line-escape.ts";

/** A key that would pass for an item, for indentation, for a key with its value, for a URL or for an array. */
const MISLEADING_KEY = /^$|^[-"\s]|=|:\/\/|\[\d+\](?:$|\()/;

const quoted = (text: string): string => onOneLine(JSON.stringify(text));

const keyText = (key: string): string => (MISLEADING_KEY.test(key) ? quoted(key) : onOneLine(key));

const columnText = (key: string): string => (/[,()]/.test(key) ? quoted(key) : keyText(key));

const valueText = (value: Primitive): string => (typeof value === "string" ? onOneLine(value) : writeJson(value));

/** Where a key could stand too, a string that reads as `key=value` or `key[2]` is quoted. */
function itemText(value: Primitive): string {
  if (typeof value !== "string") return valueText(value);
  const equals = value.indexOf("=");
  const isUrl = equals > 0 && !value.startsWith('"') && value.lastIndexOf("://", equals) >= 0;
  return (equals >= 0 && !isUrl) || /\[\d+\](?:$|\()/.test(value) ? quoted(value) : onOneLine(value);
}

/** The keys that all items have in one order, if all of their values fit on a line. */
function sharedKeys(items: Value[]): string[] | undefined {
  const keys = isObject(items[0]) ? keysOf(items[0]) : [];
  const isRow = (item: Value): boolean => {
    if (!isObject(item)) return false;
    const own = keysOf(item);
    return own.length === keys.length && own.every((key, index) => key === keys[index] && !isContainer(item[key]));
  };
  return keys.length > 0 && items.every(isRow) ? keys : undefined;
}

class LlmWriter {
  readonly lines: string[] = [];

  constructor(private readonly compactArrays: boolean) {}

  /**
   * @param lead What the first line starts with: `margin`, or an item's dash.
   * @param itemMargin Where the items of an array member go.
   */
  members(object: JsonObject, lead: string, margin: string, itemMargin = `${margin} `): void {
    for (const [index, key] of keysOf(object).entries()) {
      const value = object[key];
      const head = (index === 0 ? lead : margin) + keyText(key);
      if (Array.isArray(value)) this.array(value, head, itemMargin);
      else if (isObject(value)) {
        this.lines.push(head);
        this.members(value, `${margin} `, `${margin} `);
      } else this.lines.push(`${head}=${valueText(value)}`);
    }
  }

  array(items: Value[], head: string, margin: string): void {
    const keys = this.compactArrays ? sharedKeys(items) : undefined;
    this.lines.push(`${head}[${items.length}]${keys ? `(${keys.map(columnText).join(",")})` : ""}`);
    const [dash, inner] = [`${margin}-`, `${margin} `];
    for (const item of items) {
      if (Array.isArray(item)) this.array(item, dash, inner);
      else if (!isObject(item)) this.lines.push(dash + itemText(item));
      else if (keys) this.row(item, keys, dash, inner);
      else if (keysOf(item).length === 0) this.lines.push(`${dash}{}`);
      // The dash counts as the item's level, so the dashes of an array within it stand right below that array's key.
      else this.members(item, dash, inner, inner);
    }
  }

  private row(item: JsonObject, keys: string[], dash: string, margin: string): void {
    for (const [index, key] of keys.entries()) {
      this.lines.push((index === 0 ? dash : margin) + valueText(item[key] as Primitive));
    }
  }
}

/**
 * The `toLLM` notation of @tsmx/json-tools, with no final line end. It is for a model to read: types are not marked.
 * @param compactArrays Names the keys of identical objects once, in their array's header.
 */
export function writeLlm(value: Value, compactArrays: boolean): string {
  if (!isContainer(value)) return itemText(value);
  const writer = new LlmWriter(compactArrays);
  if (Array.isArray(value)) writer.array(value, "", " ");
  else writer.members(value, "", "");
  return writer.lines.join("\n");
}

export const llmWriter: Writer = { write: (value) => writeLlm(value, true) };
