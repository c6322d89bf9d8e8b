import { TamisError } from "../../value/errors.ts";
import { isContainer, type Value } from "../../value/value.ts";
import type { JsonParser } from "./parser.ts";

/** In JSON Lines, a line that was cut short makes the parser run on into the next records. */
function cutLineError(parser: JsonParser, start: number): TamisError | undefined {
  const length = parser.text.slice(start, parser.at).search(/[\n\r]/);
  const end = start + length;
  const isCut = length > 1 && parser.text[start] === "{" && /^[\n\r]+\{/.test(parser.text.slice(end, end + 10));
  return isCut ? parser.failAt(end, "The record on this line is not complete. It looks cut off.") : undefined;
}

/**
 * Reads values that stand one after another, up to `end`. A comma may follow an object or an array, as when records
 * were copied out of a larger array.
 * @param mayHaveComma Whether the text follows such a record.
 * @param onFailure Takes the records before one that can't be read.
 */
export function readRecords(
  parser: JsonParser,
  end: number,
  mayHaveComma: boolean,
  onFailure?: (sound: Value[]) => void,
): Value[] {
  const records: Value[] = [];
  while (parser.at < end) {
    const previous = records.at(-1);
    if (parser.peek() === 44 && (previous === undefined ? mayHaveComma : isContainer(previous))) parser.at++;
    if (parser.peek() === -1 || parser.at >= end) break;
    const start = parser.at;
    try {
      if ("]}".includes(parser.text[start])) throw parser.fail("This bracket closes nothing. Remove it.");
      records.push(parser.value(0));
    } catch (error) {
      onFailure?.(records);
      throw (error instanceof TamisError && error.code === "input" && cutLineError(parser, start)) || error;
    }
  }
  return records;
}
