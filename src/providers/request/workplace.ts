/**
 * Agents tell their provider where they work, in headers and metadata that no model reads: a folder, and a repository's
 * URL, which may hold a token. Such values are masked by their form, or by a name that says what they are.
 */

import { documentIn } from "../../formats/json/in-text.ts";
import { writeJson } from "../../formats/json/write.ts";
import { MASK } from "../../value/sealed.ts";
import { equal, isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

/** The headers with which a client proves who it is, whose values may look like anything. */
const CREDENTIAL_HEADER =
  /(?:^|[-_])(?:auth\w*|(?:api)?key|token|secret|signature|cookie|credentials?|password)(?:$|[-_])/;

const ROOT_FOLDERS = "home|Users|root|tmp|var|private|mnt|media|Volumes|opt|srv|usr|data|app|src|code|builds|work\\w*";
/** Folders have spaces in their names, so a path ends only where a list or a quotation does. */
const FOLDER = new RegExp(
  String.raw`(?<![^\s"'=,;(])(?:(?:file://)?/(?:${ROOT_FOLDERS})(?![\w.-])|file://|~[\\/]|[A-Za-z]:[\\/]|\\\\[\w.?$-]+\\)[^"',;]*`,
  "g",
);
const ANY_PATH = /^(?:\/|\.{1,2}[\\/])/;
const FOLDER_NAME =
  /(?<![a-z])(?:cwd|pwd|(?:work)?dir|director(?:y|ies)|folders?|workspaces?|worktrees?|roots?|project)(?![a-z])/;

/** An agent's name may be its path among agents: `/root/reviewer`. */
const AGENT_NAME = /agent[ _-]name$/;

const URL_LIKE = /(?<![\w+.-])(?:[a-z][a-z\d+.-]*:\/\/|[\w.-]+@[\w.-]+:)[^\s"',;()<>]+/gi;
/** An address for SSH or Git, one with credentials, one that ends in `.git`, or a repository at a public host. */
const REMOTE =
  /^(?!\w+:\/\/)|^(?:ssh|git)|^[^/]*\/\/[^/]*@|\.git\/?$|\/\/(?:github\.com|gitlab\.com|bitbucket\.org)\/[^/]+\/./i;
const REMOTE_NAME = /(?<![a-z])(?:git|remotes?|repos?|repository|repositories)(?![a-z])/;

const wordsOf = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @param names The header's name and the keys above the text, as words in lower case. */
function maskedText(text: string, names: string): string {
  if (AGENT_NAME.test(names) && /^\/root[\w/]*$/.test(text)) return text;
  if (FOLDER_NAME.test(names) && ANY_PATH.test(text)) return MASK;
  const isRemote = (url: string): boolean => REMOTE_NAME.test(names) || REMOTE.test(url);
  return text.replace(FOLDER, MASK).replace(URL_LIKE, (url) => (isRemote(url) ? MASK : url));
}

/** A header holds only ASCII. */
const asciiJson = (value: Value): string =>
  writeJson(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

function maskedString(text: string, names: string): string {
  const document = documentIn(text);
  if (document !== undefined) {
    const hidden = masked(document, names);
    return equal(hidden, document) ? text : asciiJson(hidden);
  }
  const decoded = percentDecoded(text);
  if (decoded === text) return maskedText(text, names);
  const hidden = documentIn(decoded) === undefined ? maskedText(decoded, names) : maskedString(decoded, names);
  return hidden === decoded ? text : MASK;
}

function masked(value: Value, names: string): Value {
  if (!isContainer(value)) return typeof value === "string" ? maskedString(value, names) : value;
  if (Array.isArray(value)) return value.map((item) => masked(item, names));
  const copy: JsonObject = {};
  for (const [index, key] of keysOf(value).entries()) {
    const shown = maskedText(key, names);
    const unique = Object.hasOwn(copy, shown) ? `${shown} ${index + 1}` : shown;
    setMember(copy, unique, masked(value[key], `${names} ${wordsOf(shown)}`));
  }
  return copy;
}

/** Changes the headers in place, and gives whether it changed any. */
export function maskWorkplaceInHeaders(headers: Headers): boolean {
  let hasChanged = false;
  for (const [name, value] of [...headers]) {
    const hidden = CREDENTIAL_HEADER.test(name) ? value : maskedString(value, name);
    if (hidden === value) continue;
    headers.set(name, hidden);
    hasChanged = true;
  }
  return hasChanged;
}

/** Changes a request's `metadata`, `client_metadata` and the like in place. */
export function maskWorkplaceInMetadata(request: JsonObject): void {
  for (const key of keysOf(request)) if (/metadata$/i.test(key)) setMember(request, key, masked(request[key], ""));
}
