import { TamisError } from "../../value/errors.ts";
import type { JsonObject, Value } from "../../value/value.ts";
import { MORE } from "./hint.ts";

/** Every request to a model pays for this text. */
export const MORE_TOOL: JsonObject = {
  name: MORE,
  description:
    "Pages through or queries all of a cut tool result, exactly. A field is a key or a dotted path in a row.",
  inputSchema: {
    type: "object",
    properties: {
      id: { type: "string" },
      path: { type: "string", description: "JSONPath: $.items[20:40], or $[99:120] for lines" },
      offset: { type: "integer" },
      find: { type: "string", description: "Only rows or lines with this text" },
      groupBy: { type: "string", description: "Count rows by this field" },
      totals: { type: "array", items: { type: "string" }, description: "Sum, min, max, mean of these fields" },
      sort: { type: "string", description: "Field; -field descends" },
      fields: { type: "array", items: { type: "string" } },
    },
    required: ["id"],
  },
  annotations: { readOnlyHint: true, openWorldHint: false },
};

export interface Query {
  find?: string;
  groupBy?: string;
  totals?: string[];
  sort?: string;
  fields?: string[];
}

/** The checked arguments of a call. */
export interface MoreRequest {
  id: string;
  path: string;
  offset: number;
  /** Holds only what was given. */
  query: Query;
}

const ARGUMENTS = ["id", "path", "offset", "find", "groupBy", "totals", "sort", "fields"];

/** A model that has to give every argument gives these for those that it doesn't use. */
const isUnused = (value: Value | undefined): boolean =>
  value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);

function textOf(name: string, value: Value | undefined): string | undefined {
  if (isUnused(value)) return undefined;
  if (typeof value === "string" || (name === "find" && typeof value === "number")) return String(value);
  throw new TamisError("option", `${name} must be a string.`);
}

function listOf(name: string, value: Value | undefined): string[] | undefined {
  if (isUnused(value)) return undefined;
  const list = [value].flat();
  if (list.every((field) => typeof field === "string")) return list;
  throw new TamisError("option", `${name} must be a list of fields.`);
}

export function requestOf(args: JsonObject): MoreRequest {
  const unknown = Object.keys(args).find((name) => !ARGUMENTS.includes(name));
  if (unknown !== undefined) {
    throw new TamisError("option", `There is no argument ${JSON.stringify(unknown)}, only ${ARGUMENTS.join(", ")}.`);
  }
  const id = textOf("id", args.id);
  const offset = args.offset ?? 0;
  if (id === undefined) throw new TamisError("option", "Give the id that the cut result names.");
  if (typeof offset !== "number" || !Number.isSafeInteger(offset) || offset < 0) {
    throw new TamisError("option", "offset must be a whole number.");
  }
  const query: Query = {
    find: textOf("find", args.find),
    groupBy: textOf("groupBy", args.groupBy),
    totals: listOf("totals", args.totals),
    sort: textOf("sort", args.sort),
    fields: listOf("fields", args.fields),
  };
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return { id, path: textOf("path", args.path) ?? "$", offset, query: Object.fromEntries(given) };
}
