import { parsePath } from "../../jsonpath/parse.ts";
import { compileSelector } from "../../jsonpath/select.ts";
import { singularSteps } from "../../jsonpath/syntax.ts";
import { TamisError } from "../../value/errors.ts";
import { isContainer, type Value } from "../../value/value.ts";
import { matchingLines } from "./find-lines.ts";
import { linesOf, listsFor, rowsOf } from "./lists.ts";
import { answer, fieldsRead } from "./query.ts";
import type { MoreRequest } from "./request.ts";

/** What a call asks for, before it is cut into pages. */
export interface Selection {
  value: Value;
  /** How many rows matched, and in which list. */
  summary?: string;
  /** The number of a text's first line. */
  firstLine?: number;
}

const LINE_SLICE = /^(.+)\[(-?\d*):(-?\d*)\]$/;
const MAX_OTHER_LISTS = 5;

function valueAt(root: Value, path: string): Value | undefined {
  const nodes = compileSelector(path).select(root);
  if (nodes.length === 0) return undefined;
  return singularSteps(parsePath(path, "default").segments) ? nodes[0].value : nodes.map(({ value }) => value);
}

/** JSONPath can't slice a string, so such a slice is free to mean its lines. */
function linesAt(root: Value, path: string): Selection | undefined {
  const [, owner, start, end] = LINE_SLICE.exec(path) ?? [];
  const text = owner === undefined ? undefined : valueAt(root, owner);
  if (typeof text !== "string") return undefined;
  const lines = linesOf(text);
  const value = lines.slice(Number(start), end === "" ? undefined : Number(end)).join("");
  return value === "" ? undefined : { value, firstLine: lines.length - lines.slice(Number(start)).length + 1 };
}

export function select(root: Value, { path, query }: MoreRequest): Selection {
  const found = valueAt(root, path);
  const selection = found === undefined ? linesAt(root, path) : { value: found };
  if (!selection) throw new TamisError("path", "The path matches nothing. The path $ gives the whole result.");
  if (Object.keys(query).length === 0) return selection;

  const lists = listsFor(selection.value, query);
  const [place, ...others] = lists.map((list) => path + list.path);
  const more = others.length > MAX_OTHER_LISTS ? ` and ${others.length - MAX_OTHER_LISTS} more` : "";
  const elsewhere = others.length > 0 ? ` Not asked: ${others.slice(0, MAX_OTHER_LISTS).join(", ")}${more}.` : "";
  const { value } = lists[0];
  const all = rowsOf(value);
  const summaryOf = (matched: number, noun: string): string =>
    `${matched} of ${all.length} ${noun} in ${place} match.${elsewhere}`;
  if (isContainer(value)) {
    const { rows, matched } = answer(all, query);
    return { value: rows, summary: summaryOf(matched, "rows") };
  }
  const fields = fieldsRead(query);
  if (fields.length > 0) {
    const wanted = fields.map((field) => JSON.stringify(field)).join(" and ");
    throw new TamisError("option", `${place} is text, and holds no table, JSON or YAML with ${wanted}. Use find.`);
  }
  const lines = matchingLines(String(value), query.find as string, selection.firstLine ?? 1);
  return { value: lines.length > 0 ? lines.join("") : [], summary: summaryOf(lines.length, "lines") };
}
