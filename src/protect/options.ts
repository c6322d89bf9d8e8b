import { TamisError } from "../value/errors.ts";
import { KIND_NAME, type ProtectMode } from "../value/sealed.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";
import { isNumber, isObject } from "../value/value.ts";
import { isSecret, KIND_NAMES, kindNamed } from "./kinds/index.ts";
import { LANGUAGES } from "./languages/list.ts";
import type { Recognizer } from "./recognize/recognizer.ts";
import type { Vault } from "./vault/vault.ts";
import type { VaultData } from "./vault/vault-data.ts";

/** What to look for, and what to do with it: the `protect` section of a rules file. */
export interface ProtectSection {
  /** Default: `"mask"`. */
  mode?: ProtectMode;
  /** The built-in kinds to look for. Default: all. Your own `patterns`, `keys` and `values` always apply. */
  detect?: readonly string[];
  /** The languages whose keys, labels and cues count, by their codes: `["en", "de"]`. Default: all. */
  languages?: readonly string[];
  /** Also hides what is only likely a name, and user names. */
  thorough?: boolean;
  /** Another mode for some kinds: `{ card: "mask" }`. */
  modes?: Readonly<Record<string, ProtectMode>>;
  /** Regular expressions by kind, built in or your own: `{ badge: "EMP-\\d{6}" }`. */
  patterns?: Readonly<Record<string, string | RegExp | readonly (string | RegExp)[]>>;
  /** Keys whose values are sensitive, by kind, in any letter case or separator style: `{ name: ["assignee"] }`. */
  keys?: Readonly<Record<string, string | readonly string[]>>;
  /** Values to hide wherever they stand as whole words, by kind: `{ client: ["Blue Heron Ltd"] }`. */
  values?: Readonly<Record<string, readonly (string | number)[]>>;
  /** JSONPaths under which nothing is detected. */
  ignorePaths?: readonly string[];
  /** Findings to leave as they are, such as `"support@example.com"`. */
  ignoreValues?: readonly (string | number)[];
  /** Derives pseudonyms from the key instead of numbering them, so that machines agree without shared state. */
  keyed?: boolean;
  /** Gives the spellings of one value one pseudonym, which restores to the first of them. */
  unify?: boolean;
  /** The kinds whose pseudonyms show a coarse part of the value: `["email"]` gives `EMAIL_1[corp.test]`. */
  hints?: readonly string[];
}

export interface ProtectorOptions extends ProtectSection {
  /** 32 characters or 64 hex digits, for encrypting, decrypting and `keyed`. */
  key?: string;
  /** A vault to share and add to, or a serialized one to start from, parsed or not. */
  vault?: Vault | VaultData | string;
  /** Models of your own, whose findings are hidden too. They see every text in clear. `protect` can't wait for them. */
  recognizers?: readonly Recognizer[];
}

const MODES: readonly ProtectMode[] = ["mask", "pseudonymize", "encrypt"];
const FIELDS = [
  "mode",
  "detect",
  "languages",
  "thorough",
  "modes",
  "patterns",
  "keys",
  "values",
  "ignorePaths",
  "ignoreValues",
  "keyed",
  "unify",
  "hints",
];

const refusal = (message: string): TamisError => new TamisError("option", message);
const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const isListable = (value: unknown): boolean => isNumber(value) || (isText(value) && /[\p{L}\p{N}]/u.test(value));

function listOf(name: string, value: unknown, what: string, accepts: (item: unknown) => boolean): unknown[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every(accepts)) return value;
  throw refusal(`${name} must be a list of ${what}.`);
}

function byKind(name: string, value: unknown): [string, unknown][] {
  if (value === undefined) return [];
  if (!isObject(value) || value instanceof RegExp) throw refusal(`${name} must be an object whose keys are kinds.`);
  const wrong = Object.keys(value).find((kind) => !KIND_NAME.test(kind));
  if (wrong === undefined) return Object.entries(value);
  throw refusal(`${name} has the kind ${JSON.stringify(wrong)}. Name a kind in lower case, such as "employee_id".`);
}

/** A user's pattern, made to find every match. */
export function compilePattern(kind: string, pattern: string | RegExp): RegExp {
  if (typeof pattern !== "string") return new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, "")}g`);
  try {
    // Without the u flag, \p{L} would silently match the text "p{L}". With it, harmless escapes such as \- are errors.
    return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? "gu" : "g");
  } catch (error) {
    throw refusal(`patterns.${kind} is not a regular expression. ${(error as Error).message}.`);
  }
}

/** Gives the kinds that `patterns`, `keys` and `values` name. */
function checkOwnKinds({ patterns, keys, values }: Record<string, unknown>): string[] {
  const kinds: string[] = [];
  const isPattern = (item: unknown): boolean => isText(item) || item instanceof RegExp;
  for (const [kind, value] of byKind("patterns", patterns)) {
    const list = listOf(`patterns.${kind}`, [value].flat(), "regular expressions", isPattern);
    for (const pattern of list) compilePattern(kind, pattern as string | RegExp);
    kinds.push(kind);
  }
  for (const [kind, value] of byKind("keys", keys)) {
    listOf(`keys.${kind}`, [value].flat(), "key names", (item) => isText(item) && /[\p{L}\p{N}]/u.test(item));
    kinds.push(kind);
  }
  for (const [kind, list] of byKind("values", values)) {
    // A message gives the place and not the value, which is sensitive.
    const wrong = listOf(`values.${kind}`, list, "strings or numbers", () => true).findIndex(
      (item) => !isListable(item),
    );
    if (wrong >= 0) throw refusal(`values.${kind}[${wrong}] must be a number, or a string with a letter or a digit.`);
    kinds.push(kind);
  }
  return kinds;
}

function checkLanguages(value: unknown): void {
  if (value === undefined) return;
  const given = listOf("languages", value, 'codes, such as ["en", "de"]', isText);
  if (given.length === 0) throw refusal("languages must name at least one language. Leave it out for all of them.");
  const codes = LANGUAGES.map(({ code }) => code);
  for (const code of given) oneOf("A code in languages", code, codes);
}

/** @param hasRecognizers Whether findings may be of kinds that the options don't name. */
function check(what: string, value: unknown, fields: readonly string[], hasRecognizers: boolean): ProtectSection {
  if (!isObject(value)) throw refusal(`${what} must be an object.`);
  refuseUnknown(what, value, fields);
  if (value.mode !== undefined) oneOf("mode", value.mode, MODES);
  const kinds = [...new Set([...KIND_NAMES, ...checkOwnKinds(value)])];
  for (const kind of listOf("detect", value.detect, "kinds", isText)) oneOf("A kind to detect", kind, kinds);
  checkLanguages(value.languages);
  const hinted = KIND_NAMES.filter((kind) => kindNamed(kind).hint);
  for (const kind of listOf("hints", value.hints, "kinds", isText)) oneOf("A kind in hints", kind, hinted);
  for (const [kind, mode] of byKind("modes", value.modes)) {
    if (!hasRecognizers) oneOf("A kind in modes", kind, kinds);
    if (oneOf(`modes.${kind}`, mode, MODES) === "pseudonymize" && isSecret(kind)) {
      throw refusal(`A secret is never kept in a vault, so modes.${kind} must be "mask" or "encrypt".`);
    }
  }
  listOf("ignorePaths", value.ignorePaths, "JSONPaths", isText);
  listOf("ignoreValues", value.ignoreValues, "strings or numbers", (item) => /^(?:string|number)$/.test(typeof item));
  for (const field of ["keyed", "thorough", "unify"]) {
    if (value[field] !== undefined && typeof value[field] !== "boolean")
      throw refusal(`${field} must be true or false.`);
  }
  return value;
}

/** Checks the `protect` section of a rules file. */
export function checkProtectSection(value: unknown, hasRecognizers = false): ProtectSection {
  return check("The protect section", value, FIELDS, hasRecognizers);
}

export function checkProtectorOptions(value: unknown): ProtectorOptions {
  const given = isObject(value) ? value.recognizers : undefined;
  const recognizers = listOf("recognizers", given, "functions", (item) => typeof item === "function");
  const fields = [...FIELDS, "key", "vault", "recognizers"];
  return check("The options object of createProtector", value, fields, recognizers.length > 0);
}
