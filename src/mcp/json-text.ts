import { JsonParser } from "../formats/json/parser.ts";
import { TamisError } from "../value/errors.ts";
import { type Container, isContainer } from "../value/value.ts";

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
