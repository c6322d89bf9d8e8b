import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";
import { type Container, isContainer } from "../../value/value.ts";
import { JsonParser } from "./parser.ts";
import { scan } from "./scan.ts";
import { writeJson } from "./write.ts";

/**
 * The document in a text that is strictly a JSON object or array, or JSON Lines of them, which give an array. JSON that
 * is over a limit throws, since as plain text it would pass the rules untouched.
 */
export function documentIn(text: string): Container | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const parser = new JsonParser(text);
  if (text.startsWith("\ufeff")) parser.at++;
  const records: Container[] = [];
  try {
    for (let end = parser.at; parser.peek() !== -1; end = parser.at) {
      if (records.length > 0 && !text.slice(end, parser.at).includes("\n")) return undefined;
      const record = parser.value(0);
      if (!isContainer(record)) return undefined;
      records.push(record);
    }
  } catch (error) {
    if (error instanceof TamisError && error.code === "input") return undefined;
    throw error;
  }
  return records.length === 1 ? records[0] : records;
}

/** Whether a JSON text has more keys than the document that it gave, which holds only a repeated key's last value. */
export function repeatsKey(text: string, document: Container): boolean {
  return scan(text, true, LIMITS.depth).keys > scan(writeJson(document), true, LIMITS.depth).keys;
}
