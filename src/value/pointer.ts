import { getMember, isObject, type Value } from "./value.ts";

/** One step of a path: an object's key or an array's index. */
export type Step = string | number;

/** RFC 6902, as far as tamis uses it. */
export type PatchOperation =
  | { op: "remove"; path: string }
  | { op: "replace"; path: string; value: Value }
  | { op: "move"; from: string; path: string }
  | { op: "add"; path: string; value: Value }
  | { op: "copy"; from: string; path: string };

/** RFC 6901 §3. */
export function encodeToken(token: string): string {
  return token.includes("~") || token.includes("/") ? token.replaceAll("~", "~0").replaceAll("/", "~1") : token;
}

export function decodeToken(token: string): string {
  return token.replaceAll("~1", "/").replaceAll("~0", "~");
}

export function childPointer(pointer: string, step: Step): string {
  return `${pointer}/${typeof step === "number" ? step : encodeToken(step)}`;
}

export function pointerOf(steps: readonly Step[]): string {
  return steps.reduce<string>(childPointer, "");
}

/** The tokens of a pointer that is empty or starts with `/`. */
export function tokensOf(pointer: string): string[] {
  return pointer.split("/").slice(1).map(decodeToken);
}

/** The own member or item that a pointer's token names. */
export function childAt(value: Value | undefined, token: string): Value | undefined {
  if (Array.isArray(value)) return /^(?:0|[1-9]\d*)$/.test(token) ? value[Number(token)] : undefined;
  return isObject(value) ? getMember(value, token) : undefined;
}

/** A step as people write it in JSONPath: `.user`, `[3]`, `["a b"]`. */
export function stepText(step: Step): string {
  if (typeof step === "number") return `[${step}]`;
  return /^[A-Za-z_]\w*$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
}

/** A JSONPath, for messages and reports, that selects exactly this place: `$.items[3].user`. */
export function pathText(steps: readonly Step[]): string {
  return `$${steps.map(stepText).join("")}`;
}
