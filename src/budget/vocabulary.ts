/** What English names and words say about data. Everything else in a budget goes by what the data shows. */
import { TROUBLE } from "../formats/lines/severity.ts";
import { isContainer, sizeOf, type Value } from "../value/value.ts";

/** What the name of a field says about its value. A `code` is a number that nobody adds up. */
export type Role = "error" | "outcome" | "total" | "id" | "name" | "state" | "time" | "amount" | "code";

const endsIn = (words: string): RegExp => new RegExp(`\\b(?:${words.replaceAll(" ", "|")})$`);

/** The first that matches counts. */
const ROLES: [Role, RegExp][] = [
  // `failureThreshold` is a setting, and reports nothing.
  [
    "error",
    /\b(?:err|errors?|exceptions?|failed|failures?|faults?|stderr|traceback|warnings?)\b(?!.*\b(?:threshold|policy|limit)$)/,
  ],
  ["outcome", /^(?:is )?(?:ok|success|successful|succeeded|passed|healthy|valid)$/],
  ["code", /\b(?:zip|postal|post) ?code$|\b(?:phone|line|column) number$/],
  ["id", endsIn("ids? uuid guid uid key number no sku sha hash arn isbn pk index idx identifier")],
  ["time", endsIn("at time date datetime timestamp ts created updated modified published since epoch")],
  ["state", endsIn("status state type kind level severity phase method category priority result conclusion code")],
  ["total", /^(?:total|num|number of)\b|\b(?:total|count|sum)$/],
  [
    "name",
    endsIn(
      "name title summary subject label headline message msg text login username author owner filename path symbol slug",
    ),
  ],
  [
    "amount",
    endsIn("amount price cost size duration qty quantity score value balance bytes kb mb gb length ms seconds"),
  ],
  [
    "code",
    endsIn(
      "zip plz cep port phone fax lat latitude lon lng longitude year month version pid line col column offset rank",
    ),
  ],
];

const CURSOR =
  /\b(?:next|cursor|continuation|continue|marker|(?:page|paging) token|scroll id|last evaluated key)\b|^(?:nextlink|after|bookmark|has more)$/;
const BACKWARDS = /\b(?:prev|previous|start|before)\b/;

const NO_TROUBLE = /^(?:|none|null|false|no|ok|0)$/i;

/** A name, or a status, says what it is near its start. */
const MAX_TELLING_CHARACTERS = 120;
const MAX_REMEMBERED_KEYS = 4096;

/** `nextPageToken` and `@odata.next_link` as words in lower case. */
export function wordsOf(key: string): string {
  return key
    .slice(0, MAX_TELLING_CHARACTERS)
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[-_.@$:/() ]+/g, " ")
    .trim()
    .toLowerCase();
}

const roles = new Map<string, Role | undefined>();

export function roleOf(key: string | undefined): Role | undefined {
  if (key === undefined || key.length > MAX_TELLING_CHARACTERS) return undefined;
  if (!roles.has(key)) {
    if (roles.size === MAX_REMEMBERED_KEYS) roles.clear();
    const words = wordsOf(key);
    roles.set(key, ROLES.find(([, pattern]) => pattern.test(words))?.[0]);
  }
  return roles.get(key);
}

/** Whether a field of this name tells how to get the next page. */
export function isCursorName(key: string): boolean {
  const words = wordsOf(key);
  return CURSOR.test(words) && !BACKWARDS.test(words);
}

/** Whether a value reports that something went wrong, by itself or in a field with this role. */
export function isError(value: Value, role: Role | undefined): boolean {
  if (typeof value === "string") {
    if (role === "error") return !NO_TROUBLE.test(value);
    return (role === "state" && /^[45]\d\d$/.test(value)) || TROUBLE.test(value.slice(0, MAX_TELLING_CHARACTERS));
  }
  if (role === "error") return isContainer(value) ? sizeOf(value) > 0 : Boolean(value);
  if (role === "outcome") return value === false;
  return role === "state" && typeof value === "number" && value >= 400 && value < 600;
}

export const isLink = (value: Value): boolean => typeof value === "string" && /^[a-z]{2,8}:\/\//.test(value);

/** An ISO 8601 date, with or without a time. */
export const isTime = (value: Value): boolean =>
  typeof value === "string" &&
  value.charCodeAt(4) === 45 &&
  /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)? ?(?:Z|[+-]\d\d:?\d\d)?)?$/.test(value);

/** Whether a number could be a time from 2001 to 2096, in seconds since 1970 or a thousandth, millionth… of them. */
export const isEpoch = (number: number): boolean =>
  [1, 1e3, 1e6, 1e9].some((unit) => number >= 1e9 * unit && number < 4e9 * unit);
