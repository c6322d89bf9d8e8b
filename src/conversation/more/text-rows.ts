import { readCsv } from "../../formats/csv/read.ts";
import { documentIn } from "../../formats/json/in-text.ts";
import { readYaml } from "../../formats/yaml.ts";
import { jsonSpansIn } from "../../text/json.ts";
import { TamisError } from "../../value/errors.ts";
import { isContainer, isObject, type Value } from "../../value/value.ts";

const HEADER_CHARACTERS = 10_000;
const warn = (): void => {};

type Reader = (text: string, key: string) => Value | undefined;

/** Each looks for the key first, since reading a long log as a table or as YAML is slow, and in vain. */
const READERS: Reader[] = [
  (text) => documentIn(text),
  (text, key) =>
    text.includes(`"${key}`) ? Array.from(jsonSpansIn(text), ({ value }) => value).filter(isObject) : undefined,
  (text, key) => (text.slice(0, HEADER_CHARACTERS).includes(key) ? readCsv(text, { format: "csv", warn }) : undefined),
  (text, key) => (text.includes(`${key}:`) ? readYaml(text, { warn }) : undefined),
];

/** What a text holds if it is read as JSON, as a log of JSON objects, as a table or as YAML, in search of a field. */
export function* readingsOf(text: string, field: string): Generator<Value> {
  const [key] = field.split(".");
  for (const read of READERS) {
    try {
      const value = read(text, key);
      if (value !== undefined && isContainer(value)) yield value;
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
    }
  }
}
