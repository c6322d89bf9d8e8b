import { isObject, type JsonObject, keysOf, objectOr, setMember, type Value } from "../../../value/value.ts";
import { objectIn } from "../../request/body.ts";
import { stringOr } from "../../shape.ts";

/** Adds a fragment of a call to what has come of it. Arguments continue, and anything else is given once. */
export function merge(call: JsonObject, fragment: JsonObject): JsonObject {
  for (const key of keysOf(fragment)) {
    const value = fragment[key];
    if (isObject(value)) setMember(call, key, merge(isObject(call[key]) ? call[key] : {}, value));
    else if (key === "arguments" || key === "input") call[key] = stringOr(call[key]) + stringOr(value);
    else if (!Object.hasOwn(call, key) || !call[key]) setMember(call, key, value);
  }
  return call;
}

function partsOf({ id, custom, function: named = custom }: JsonObject): { id: string; name: string; args: string } {
  const { name, arguments: args } = objectOr(named);
  return { id: stringOr(id), name: stringOr(name), args: stringOr(args).trim() };
}

/** Only a fragment with a name starts a call. Some servers repeat the name in every fragment, or give each a new id. */
function startsAnother(call: JsonObject, fragment: JsonObject): boolean {
  if (!objectOr(fragment.function ?? fragment.custom).name) return false;
  const [earlier, next] = [partsOf(call), partsOf(fragment)];
  if (earlier.name === "") return false;
  const hasNewId = next.id !== "" && earlier.id !== "" && next.id !== earlier.id;
  const hasNewName = next.name !== earlier.name;
  const isWhole = earlier.args.endsWith("}") && objectIn(earlier.args) !== undefined;
  if (isWhole) return hasNewId || hasNewName || next.args !== "";
  return hasNewId
    ? hasNewName || earlier.args === "" || fragment.index === undefined
    : hasNewName && earlier.args === "";
}

/**
 * Sorts the fragments of a streamed choice into calls. OpenAI gives each call an index of its own. Other servers give
 * all calls the index 0, or none, and then a later call gets a free index, since clients merge by it.
 */
export class CallFragments {
  readonly calls: JsonObject[] = [];
  private readonly byIndex = new Map<Value, JsonObject>();

  /** Gives the call that a fragment belongs to, as far as it has come. */
  add(fragment: JsonObject): JsonObject {
    const { index = null, id } = fragment;
    const withId = id ? this.calls.findLast((call) => call.id === id) : undefined;
    const latest = index === null ? (withId ?? this.calls.at(-1)) : this.byIndex.get(index);
    if (latest && !startsAnother(latest, fragment)) return merge(latest, fragment);
    const call = merge({}, fragment);
    const taken = this.calls.map((other) => other.index).filter((other) => typeof other === "number");
    if (taken.includes(index as number)) call.index = Math.max(...taken) + 1;
    this.calls.push(call);
    this.byIndex.set(index, call);
    return call;
  }
}
