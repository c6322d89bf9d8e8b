// How the page says numbers, kinds, formats and the library's messages.
import { READ_FORMATS, readFormat, WRITTEN_FORMATS } from "../src/formats/table.ts";
import type { InputFormat, OutputFormat } from "../src/pipeline/options.ts";

export const grouped = (number: number): string => number.toLocaleString("en-US");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

export const clipped = (text: string, most = 200): string => (text.length > most ? `${text.slice(0, most)}…` : text);

const KIND_NOUNS = new Map([
  ["address", "address"],
  ["birthdate", "birth date"],
  ["card", "card number"],
  ["email", "email"],
  ["iban", "IBAN"],
  ["id", "ID"],
  ["ip", "IP address"],
  ["name", "name"],
  ["phone", "phone number"],
  ["secret", "secret"],
  ["ssn", "SSN"],
  ["username", "user name"],
  ["value", "value"],
]);

/** A kind that the user has named may be any word, so it gets a noun that has a plural. */
export const nounOf = (kind: string): string => KIND_NOUNS.get(kind) ?? `${kind} value`;

export function countedKind([kind, count]: [string, number]): string {
  const noun = nounOf(kind);
  return counted(count, noun, noun.endsWith("s") ? `${noun}es` : `${noun}s`);
}

export function titleOf(format: OutputFormat): string {
  if (format === "auto") return "Auto";
  return format === "llm" ? "LLM" : (WRITTEN_FORMATS.find(({ name }) => name === format)?.title ?? format);
}

/** The formats that a message advises to read the input as. */
export function formatsNamedIn(message: string): InputFormat[] {
  const words = [...message.matchAll(/--from (\w+)/g)].map(([, word]) => word);
  return READ_FORMATS.map(({ name }) => name)
    .filter((name) => words.includes(name))
    .sort((a, b) => words.indexOf(a) - words.indexOf(b));
}

const namesOf = (formats: readonly { name: string }[]): string => formats.map(({ name }) => name).join("|");

/** The library's advice names the command's flags. Each becomes the control that does the same here, if one does. */
const CONTROLS: [flag: RegExp, control: (argument: string) => string][] = [
  [
    new RegExp(`--from (${namesOf(READ_FORMATS)})\\b`, "g"),
    (name) => `“Read as ${readFormat(name as InputFormat).title}”`,
  ],
  [/another --from or --to\b/g, () => "another input or output format"],
  [/--from\b/g, () => "“Read as”"],
  [
    new RegExp(`--to (${namesOf(WRITTEN_FORMATS)})(?![\\w-])`, "g"),
    (name) => `the output format ${titleOf(name as OutputFormat)}`,
  ],
  [/--to\b/g, () => "output format"],
  [/--keep '([^']*)'/g, (path) => `a keep rule for ${path}`],
  [/(?<= )(--[a-z][\w-]*)/g, (flag) => `${flag} (on the command line only)`],
];

export function inPageTerms(message: string): string {
  return CONTROLS.reduce((text, [flag, control]) => text.replace(flag, (_, argument) => control(argument)), message);
}
