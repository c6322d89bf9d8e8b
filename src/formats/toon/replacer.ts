import { LIMITS, tooDeep } from "../../value/limits.ts";
import type { Step } from "../../value/pointer.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

/**
 * Called for the root (with the key `""`) and then for each member, parents first. What it gives takes the value's
 * place, and `undefined` leaves a member out.
 */
export type EncodeReplacer = (key: string, value: Value, path: readonly Step[]) => unknown;

export function replace(root: Value, replacer: EncodeReplacer, normalize: (value: unknown) => Value): Value {
  const visit = (value: Value, path: Step[]): Value | undefined => {
    const replacement = replacer(String(path.at(-1) ?? ""), value, path);
    if (replacement === undefined && path.length > 0) return undefined;
    const next = replacement === undefined || replacement === value ? value : normalize(replacement);
    if (!isContainer(next)) return next;
    if (path.length >= LIMITS.depth) throw tooDeep();
    if (Array.isArray(next))
      return next.map((item, i) => visit(item, [...path, i])).filter((item) => item !== undefined);
    const object: JsonObject = {};
    for (const key of keysOf(next)) {
      const member = visit(next[key], [...path, key]);
      if (member !== undefined) setMember(object, key, member);
    }
    return object;
  };
  return visit(root, []) as Value;
}
