import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import type { Service } from "./services.ts";

/** Writes JSON again with this indentation. */
export function serve(indent: number): Service<string, string> {
  return (text) => writeJson(parseJson(text), indent);
}
