import { looksDense } from "../formats/dense/legend.ts";
import { TamisError } from "../value/errors.ts";
import type { InputFormat } from "./options.ts";

const otherFormatAdvice = (name: string, format: InputFormat): string =>
  `This looks like ${name}: read it with --from ${format}.`;

/** What people have in hand when a reader refuses it, by how it starts. */
const ANYWHERE: [RegExp, string][] = [
  [/^<(?:!doctype html|html|head|body|h1)/i, "This is an HTML page, such as a server's error or login page, not data."],
  [/^<[?\w]/, "This looks like XML or HTML, which tamis doesn't parse."],
  [/^HTTP\/\d/, "This starts with HTTP headers. Save only the body: leave out curl's -i."],
];

const IN_JSON: [RegExp, string][] = [
  [/^[^\n[{]*\[#?\d+:?[\t|]?\](?:\{.*\})?:/m, otherFormatAdvice("TOON", "toon")],
  [/^\s*```/m, "There is text around the Markdown fence. Keep only the fenced part."],
  [/^(?:---|%YAML|- \w)/, otherFormatAdvice("YAML", "yaml")],
  [/^(?:#.*\s+)*[\w.-]+:(?: |\r?$)/m, "This looks like TOON or YAML: read it with --from toon or --from yaml."],
  [/^[^\n[{]*\t[^\n]*\n[^\n]*\t/, otherFormatAdvice("a table", "tsv")],
  [/^[^\n[{]*[,;][^\n]*\n[^\n]*[,;]/, otherFormatAdvice("a table", "csv")],
];

/** A log's line may start with a bracket too, as in `[INFO]` or `[12:30]`. */
const JSON_START = /^(?:[{"/]|\[\s*(?:[[{"\]]|-?[\d.]+\s*,|$))/;

function likelyCause(head: string, format: InputFormat): string | undefined {
  const match = (causes: [RegExp, string][]): string | undefined => causes.find(([start]) => start.test(head))?.[1];
  if (format !== "dense" && looksDense(head)) return otherFormatAdvice("dense text", "dense");
  const isBracketed = /^(?:\{|\[(?!#?\d+:?[\t|]?\][{:]))/.test(head);
  if (format === "toon") return match(ANYWHERE) ?? (isBracketed ? otherFormatAdvice("JSON", "json") : undefined);
  const isJson = format === "json" || format === "jsonl";
  return match(ANYWHERE) ?? (isJson && !isBracketed && !head.startsWith("/") ? match(IN_JSON) : undefined);
}

/** Gives a syntax error the likelier message, where the start of the input shows that it is something else. */
export function withLikelyCause(error: unknown, head: string, format: InputFormat): unknown {
  if (!(error instanceof TamisError) || error.code !== "input" || error.line === undefined) return error;
  const start = head.trimStart();
  const mayBeText = format === "json" && start !== "" && !JSON_START.test(start) && !looksDense(start);
  const cause = likelyCause(start, format);
  if (cause === undefined && !mayBeText) return error;
  const { line, column, excerpt } = error;
  const message = (cause ?? error.message) + (mayBeText ? " For plain text, give --from text." : "");
  return new TamisError("input", message, { line, column, excerpt, cause: error });
}
