import { JsonParser } from "../../formats/json/parser.ts";
import type { Span } from "../../text/spans.ts";
import type { Step } from "../../value/pointer.ts";
import { type Outline, outlineOf, type Written } from "./outline.ts";

const COMMA = 44;
const ENDS = [-1, 93, 125];

function parserAt(text: string, at: number): JsonParser {
  const parser = new JsonParser(text, { lenient: true });
  parser.at = at;
  return parser;
}

/** The values from a place on, up to a closing bracket or the end of the text. */
function* membersFrom(text: string, at: number, haveKeys: boolean): Generator<[Step, Written]> {
  const parser = parserAt(text, at);
  for (let index = 0; !ENDS.includes(parser.peek()); index++) {
    const keyStart = parser.at;
    const step = haveKeys ? parser.key() : index;
    const key: Span | undefined = haveKeys ? { start: keyStart, end: parser.at } : undefined;
    parser.peek();
    const start = parser.at;
    parser.value(0);
    const isContainer = "[{".includes(text[start]);
    const members = (): Iterable<[Step, Written]> =>
      isContainer ? membersFrom(text, start + 1, text[start] === "{") : [];
    yield [step, { start, end: parser.at, key, members }];
    if (parser.peek() === COMMA) parser.at++;
  }
}

/** @param isLines Whether even a lone value is a record of a list. */
export function jsonOutline(text: string, isLines: boolean): Outline {
  const values = [...membersFrom(text, 0, false)];
  return outlineOf(
    values.length === 1 && !isLines ? values[0][1] : { start: 0, end: text.length, members: () => values },
  );
}
