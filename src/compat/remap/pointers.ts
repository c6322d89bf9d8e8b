import { simpleTokens } from "../../rules/move-target.ts";
import { TamisError } from "../../value/errors.ts";
import { childAt, pathText, pointerOf, tokensOf } from "../../value/pointer.ts";
import type { Value } from "../../value/value.ts";

/**
 * The pointer of a JSONPath that has only keys and indices, and null for any other.
 *
 * @example simpleJsonPathToPointer("$.payload.items[0]"); // "/payload/items/0"
 */
export function simpleJsonPathToPointer(path: string): string | null {
  try {
    const tokens = /^\s*\$(?:[.[]|\s*$)/.test(path) ? simpleTokens(path) : undefined;
    return tokens ? pointerOf(tokens) : null;
  } catch (error) {
    if (error instanceof TamisError) return null;
    throw error;
  }
}

/**
 * An analysis path is a JSONPath with `root` in the place of `$`.
 *
 * @example analysisPathToJsonPath("root.items[0]"); // "$.items[0]"
 */
export function analysisPathToJsonPath(path: string): string {
  return path ? path.replace(/^root/, "$") : "$";
}

/**
 * The pointer of an analysis path. One that names no single place is a `TamisError`.
 *
 * @example analysisPathToPointer("root.payload.items[0]"); // "/payload/items/0"
 */
export function analysisPathToPointer(path: string): string {
  const tokens = simpleTokens(analysisPathToJsonPath(path));
  if (tokens) return pointerOf(tokens);
  throw new TamisError("path", 'An analysis path has only keys and indices, such as root.a[0]["x y"].');
}

/** json-remap-engine takes `/` for the root, where RFC 6901 takes it for the empty key. */
const tokensIn = (pointer: string): string[] => (pointer === "/" ? [] : tokensOf(pointer));

/**
 * The analysis path of a pointer.
 *
 * @example pointerToAnalysisPath("/a/0/x y"); // 'root.a[0]["x y"]'
 */
export function pointerToAnalysisPath(pointer: string): string {
  const steps = tokensIn(pointer).map((token) => (/^(?:0|[1-9]\d{0,14})$/.test(token) ? Number(token) : token));
  return `root${pathText(steps).slice(1)}`;
}

/**
 * The value at a pointer, or `undefined`. Inherited properties don't count.
 *
 * @example getValueAtPointerSafe({ a: [5] }, "/a/0"); // 5
 */
export function getValueAtPointerSafe(document: unknown, pointer: string): unknown {
  if (pointer !== "" && !pointer.startsWith("/")) return undefined;
  return tokensIn(pointer).reduce<Value | undefined>(childAt, document as Value);
}

/**
 * Whether the document has a value at a pointer.
 *
 * @example pointerExists({ a: [5] }, "/a/1"); // false
 */
export function pointerExists(document: unknown, pointer: string): boolean {
  return getValueAtPointerSafe(document, pointer) !== undefined;
}
