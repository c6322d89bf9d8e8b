import { readFileSync } from "node:fs";
import { fileError, systemCode } from "../../node/file-error.ts";
import { TamisError } from "../../value/errors.ts";

/** An agent's settings, as JSON or TOML gives them. */
export type Table = Record<string, unknown>;

/** Settings, and where they are from. */
export interface Layer {
  source: string;
  settings: Table;
}

export const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const valueAt = (root: unknown, path: string[]): unknown =>
  path.reduce((value, key) => (isTable(value) ? value[key] : undefined), root);

export function tableAt(root: unknown, ...path: string[]): Table {
  const value = valueAt(root, path);
  return isTable(value) ? value : {};
}

/** An empty text counts as unset. */
export function textAt(root: unknown, ...path: string[]): string | undefined {
  const value = valueAt(root, path);
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** Lays one table over another, at every depth. */
export function merged(lower: Table, upper: Table): Table {
  const entries = Object.entries(upper).map(([key, value]) => [
    key,
    isTable(value) ? merged(tableAt(lower, key), value) : value,
  ]);
  return { ...lower, ...Object.fromEntries(entries) };
}

/** The parser's own message is left out, since it may quote a key. */
export function parseLayer(text: string, source: string, parse: (text: string) => unknown = JSON.parse): Layer {
  try {
    const settings = text.trim() === "" ? {} : parse(text.replace(/^\uFEFF/, ""));
    if (isTable(settings)) return { source, settings };
  } catch {
    // It gets the same message as settings of the wrong shape.
  }
  const format = source.endsWith(".toml") ? "valid TOML" : "a JSON object";
  throw new TamisError("option", `${source} is not ${format}, so tamis can't tell where the requests would go.`);
}

/** A file that doesn't exist has no settings. */
export function readLayer(path: string, parse?: (text: string) => unknown): Layer {
  try {
    return parseLayer(readFileSync(path, "utf8"), path, parse);
  } catch (error) {
    if (systemCode(error) === "ENOENT" || systemCode(error) === "ENOTDIR") return { source: path, settings: {} };
    throw fileError(error, "read", path);
  }
}
