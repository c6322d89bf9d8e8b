/**
 * Tells where a value stood before the rules, by replaying their patch on a tree that remembers it. After
 * `remove /0` and `move /0/a → /0/b`, the value at `/0/b` is the one that was read at `/1/a`.
 */
import { type PatchOperation, type Step, tokensOf } from "../../value/pointer.ts";
import { isObject, keysOf, type Value } from "../../value/value.ts";

class Tracked {
  private opened: Tracked[] | Map<string, Tracked> | undefined;

  /** @param isMade Whether a rule wrote it. All of its parts then have the place of what it replaced. */
  constructor(
    private readonly value: Value,
    readonly steps: Step[],
    private readonly isMade = false,
  ) {}

  get(token: string): Tracked | undefined {
    const { members } = this;
    return Array.isArray(members) ? members[Number(token)] : members.get(token);
  }

  remove(token: string): void {
    const { members } = this;
    if (Array.isArray(members)) members.splice(Number(token), 1);
    else members.delete(token);
  }

  put(token: string, member: Tracked, replaces: boolean): void {
    const { members } = this;
    if (Array.isArray(members))
      members.splice(token === "-" ? members.length : Number(token), replaces ? 1 : 0, member);
    else members.set(token, member);
  }

  copy(): Tracked {
    const copy = new Tracked(this.value, this.steps, this.isMade);
    const { opened } = this;
    if (Array.isArray(opened)) copy.opened = opened.map((item) => item.copy());
    else if (opened) copy.opened = new Map(opened.entries().map(([key, member]) => [key, member.copy()]));
    return copy;
  }

  private get members(): Tracked[] | Map<string, Tracked> {
    const { value, steps, isMade } = this;
    const child = (member: Value, step: Step): Tracked =>
      new Tracked(member, isMade ? steps : [...steps, step], isMade);
    if (Array.isArray(value)) this.opened ??= value.map(child);
    this.opened ??= new Map(isObject(value) ? keysOf(value).map((key) => [key, child(value[key], key)]) : []);
    return this.opened;
  }
}

/** The value that some tokens lead to or, if they lead nowhere, the last on the way. */
function nearest(from: Tracked, tokens: string[]): Tracked {
  let tracked = from;
  for (const token of tokens) {
    const member = tracked.get(token);
    if (!member) break;
    tracked = member;
  }
  return tracked;
}

/** @param document As it was read. */
export function stepsBeforeRules(document: Value, patch: PatchOperation[]): (steps: readonly Step[]) => Step[] {
  // With the root as a member too, no operation is a special case.
  const top = new Tracked(null, []);
  top.put("", new Tracked(document, []), false);
  const slotOf = (pointer: string): [parent: Tracked, token: string] => {
    const tokens = ["", ...tokensOf(pointer)];
    return [nearest(top, tokens.slice(0, -1)), tokens[tokens.length - 1]];
  };
  const take = (pointer: string, isCopy: boolean): Tracked | undefined => {
    const [parent, token] = slotOf(pointer);
    const member = parent.get(token);
    if (!isCopy) parent.remove(token);
    return isCopy ? member?.copy() : member;
  };
  for (const operation of patch) {
    const op: string = operation.op;
    const taken =
      "value" in operation ? undefined : take("from" in operation ? operation.from : operation.path, op === "copy");
    if (op === "remove") continue;
    const [parent, token] = slotOf(operation.path);
    const made = "value" in operation ? operation.value : null;
    parent.put(token, taken ?? new Tracked(made, (parent.get(token) ?? parent).steps, true), op === "replace");
  }
  return (steps) => nearest(top, ["", ...steps.map(String)]).steps;
}
