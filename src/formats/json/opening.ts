import { TamisError } from "../../value/errors.ts";
import { JsonParser } from "./parser.ts";

const FENCE = /^\s*(?:`{3,}|~{3,})[\w -]*(?=[\n\r])/;

function opens(parser: JsonParser, isWhole: boolean): boolean {
  const isNext = (characters: string): boolean => parser.peek() !== -1 && characters.includes(parser.text[parser.at]);
  const isCutOff = (): boolean => isWhole && parser.peek() === -1;
  let depth = 0;
  for (; isNext("["); parser.at++) depth++;
  if (isNext("{")) {
    parser.at++;
    return depth > 0 || isNext('"}') || isCutOff();
  }
  if (depth === 0) return false;
  if (isNext('"') || isCutOff()) return true;
  if (!isNext("]")) parser.value(0);
  // `[1]` alone also opens a footnote, or a shell's report on a job.
  return isNext(depth > 1 ? ",]" : ",") || isCutOff();
}

/**
 * Whether a text opens as a JSON document does, after any fence and comments. `{"`, `[{`, `["` and `[1,` do, and
 * `[db]`, `[INFO]`, `[12:30]` and `{{ title }}` don't.
 * @param isWhole Whether the text ends here. Otherwise more of it may change a no into a yes.
 */
export function opensAsJson(head: string, isWhole: boolean): boolean {
  try {
    return opens(new JsonParser(head.replace(FENCE, ""), { lenient: true }), isWhole);
  } catch (error) {
    if (error instanceof TamisError) return false;
    throw error;
  }
}
