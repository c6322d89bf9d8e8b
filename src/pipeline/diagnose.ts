import { looksDense } from "../formats/dense/legend.ts";
import { opensAsJson } from "../formats/json/opening.ts";
import { TamisError } from "../value/errors.ts";
import type { InputFormat } from "./options.ts";

const otherFormatAdvice = (name: string, format: InputFormat): string =>
  `This looks like ${name}: read it with --from ${format}.`;

const HTML_START = /^(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|h1)\b/i;
const MAIL_START =
  /^(?:From \S+ .*\d:\d\d|(?:Received|Return-Path|Delivered-To|Message-ID|MIME-Version): |From: .*@.*\r?\n[\w-]+: )/;

/** What people have in hand when a reader refuses it, by how it starts. */
const ANYWHERE: [RegExp, string][] = [
  [HTML_START, "This is an HTML page, as a server's error or login page is. To read its text, give --from html."],
  [/^<[?!\w]/, otherFormatAdvice("XML", "xml")],
  [/^HTTP\/\d/, "This starts with HTTP headers. Save only the body: leave out curl's -i."],
];

const IN_JSON: [RegExp, string][] = [
  [MAIL_START, otherFormatAdvice("a mail", "eml")],
  [/^[^\n[{]*\[#?\d+:?[\t|]?\](?:\{.*\})?:/m, otherFormatAdvice("TOON", "toon")],
  [/^\s*```/m, "There is text around the Markdown fence. Read a model's reply with --from reply."],
  [/^(?:---|%YAML|- \w)/, otherFormatAdvice("YAML", "yaml")],
  [/^(?:#.*\s+)*[\w.-]+:(?: |\r?$)/m, "This looks like TOON or YAML: read it with --from toon or --from yaml."],
];

/** A header's line is no statement, as those of SQL and of other code are. */
const STATEMENT = /[[{=]|\([^)]*[,;]|[(,;]\s*$/;

/** The first two lines of a table have as many cells each. */
function tableAdvice(head: string): string | undefined {
  const [header, row] = head.replace(/"[^"]*"/g, "x").split(/\r?\n/, 2);
  if (row === undefined || STATEMENT.test(header)) return undefined;
  const separator = ["\t", ";", ","].find(
    (sign) => header.includes(sign) && header.split(sign).length === row.split(sign).length,
  );
  return separator && otherFormatAdvice("a table", separator === "\t" ? "tsv" : "csv");
}

/** What an input that can't be read in a format seems to be instead. */
export function likelyCause(head: string, format: InputFormat): string | undefined {
  const match = (causes: [RegExp, string][]): string | undefined => causes.find(([start]) => start.test(head))?.[1];
  if (format !== "dense" && looksDense(head)) return otherFormatAdvice("dense text", "dense");
  if (format === "xml" && head.startsWith("<") && !HTML_START.test(head)) return undefined;
  const isBracketed = /^(?:\{|\[(?!#?\d+:?[\t|]?\][{:]))/.test(head);
  if (format === "toon") return match(ANYWHERE) ?? (isBracketed ? otherFormatAdvice("JSON", "json") : undefined);
  const isJson = format === "json" || format === "jsonl";
  if (!isJson || isBracketed || head.startsWith("/")) return match(ANYWHERE);
  return match(ANYWHERE) ?? match(IN_JSON) ?? tableAdvice(head);
}

/** Gives a syntax error the likelier message, where the start of the input shows that it is something else. */
export function withLikelyCause(error: unknown, head: string, format: InputFormat): unknown {
  if (!(error instanceof TamisError) || error.code !== "input" || error.line === undefined) return error;
  const start = head.trimStart();
  const mayBeText = format === "json" && start !== "" && !opensAsJson(start, true) && !looksDense(start);
  const cause = likelyCause(start, format);
  if (cause === undefined && !mayBeText) return error;
  const { line, column, excerpt } = error;
  const message = (cause ?? error.message) + (mayBeText ? " For plain text, give --from text." : "");
  return new TamisError("input", message, { line, column, excerpt, cause: error });
}
