import { isContainer, sizeOf, type Value } from "../value/value.ts";

/** What the name of a field says about its value. */
export type Role = "error" | "outcome" | "status" | "total" | "identity";

const ROLES: [Role, RegExp][] = [
  ["error", /\b(?:err|errors?|exceptions?|failed|failures?|faults?|stderr|traceback|warnings?)\b/],
  ["outcome", /^(?:is )?(?:ok|success|successful|succeeded|passed|healthy|valid)$/],
  ["status", /\b(?:status|code)$/],
  ["total", /^(?:total|num)\b|\b(?:total|count|sum|summary|next|cursor|more)$/],
  ["identity", /^(?:id|key|number|state|type|kind|level|severity|message|msg|text|value|login)$|\b(?:name|title)$/],
];

const TROUBLE =
  /\b(?:err|errored|fail(?:ed|ure|ing)?|fatal|critical|panic|crash(?:ed)?|denied|refused|rejected|unhealthy|timed?[ _]?out)\b|(?:error|exception)\b/i;
const NO_TROUBLE = /^(?:|none|null|false|no|ok|0)$/i;

/** A status or a log line says what it is near its start. */
const TELLING_LENGTH = 120;

export function roleOf(key: string | undefined): Role | undefined {
  if (key === undefined || key.length > TELLING_LENGTH) return undefined;
  const words = key
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[-_.]/g, " ")
    .trim()
    .toLowerCase();
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}

/** Whether a value reports that something went wrong, by itself or in a field with this role. */
export function isError(value: Value, role: Role | undefined): boolean {
  if (typeof value === "string") {
    return role === "error" ? !NO_TROUBLE.test(value) : TROUBLE.test(value.slice(0, TELLING_LENGTH));
  }
  if (role === "error") return isContainer(value) ? sizeOf(value) > 0 : Boolean(value);
  if (role === "outcome") return value === false;
  return role === "status" && typeof value === "number" && value >= 400 && value < 600;
}
