import type { Branch } from "../jsonpath/match-tree.ts";
import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { TamisError } from "../value/errors.ts";
import { LIMITS, tooDeep } from "../value/limits.ts";
import { childAt, childPointer, pointerOf } from "../value/pointer.ts";
import { gather, type Sink } from "../value/sink.ts";
import { deleteMember, isContainer, type JsonObject, setMember, type Value } from "../value/value.ts";
import { measure, removeItems } from "./containers.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { type Destination, MovePatch } from "./move-patch.ts";
import { pathTarget, pointerTarget } from "./move-target.ts";
import { lookupOf, type MoveRule } from "./rule.ts";

const SEVERAL = "Several matches would overwrite each other at the target. Move them to an array, such as /list/-";

function matchesUnder(root: Branch): Branch[] {
  const matches: Branch[] = [];
  const visit = (branch: Branch): void => {
    if (branch.matched) matches.push(branch);
    branch.children.forEach(visit);
  };
  visit(root);
  return matches.sort((a, b) => a.match - b.match);
}

const pointerTo = ({ parent, key }: Branch): string => (parent ? childPointer(pointerTo(parent), key) : "");

/** The container that the tokens lead to, in the document as the rule found it. */
function holderAt(root: Branch, tokens: string[]): Branch | undefined {
  let branch = root;
  for (const token of tokens) {
    const value = childAt(branch.value, token);
    if (value === undefined) return undefined;
    const step = Array.isArray(branch.value) ? Number(token) : token;
    branch = branch.find(step) ?? branch.grow(step, value);
  }
  return isContainer(branch.value) ? branch : undefined;
}

/** Where in the holder the matches go, or why they can't. An index counts the items that stay (RFC 6902 §4.4). */
function destinationIn(holder: Branch, token: string, movers: Set<Branch>): Destination | string {
  const { value } = holder;
  if (!Array.isArray(value)) return movers.size > 1 ? SEVERAL : { holder, slot: token, appends: false };
  if (token === "-") return { holder, slot: value.length, appends: true };
  if (!/^(?:0|[1-9]\d*)$/.test(token)) return "The target's parent is an array, so it must end in an index or in -";
  let left = Number(token);
  for (let slot = 0; slot <= value.length; slot++) {
    if (!movers.has(holder.find(slot) as Branch) && left-- === 0) return { holder, slot, appends: false };
  }
  return `Array index ${token} is out of bounds`;
}

function relocate(movers: Set<Branch>, { holder, slot }: Destination): void {
  const leaving = new Map<Value[], number[]>();
  for (const { parent, key } of movers) {
    const container = (parent as Branch).value;
    if (!Array.isArray(container)) deleteMember(container as JsonObject, key as string);
    else leaving.getOrInsert(container, []).push(key as number);
  }
  for (const [array, indices] of leaving) {
    indices.sort((a, b) => a - b);
    removeItems(array, indices);
  }
  const values = [...movers].map((mover) => mover.value);
  if (typeof slot === "string") setMember(holder.value as JsonObject, slot, values[0]);
  else {
    const array = holder.value as Value[];
    const gone = leaving.get(array)?.filter((index) => index < slot).length ?? 0;
    const rest = array.splice(slot - gone);
    for (const item of values.concat(rest)) array.push(item);
  }
}

/** Checks everything before it changes anything, so a match that can't move stays where it was. */
class Move {
  private readonly lookup: Selector | undefined;

  constructor(
    private readonly rule: MoveRule,
    private readonly log: RuleLog,
  ) {
    const path = lookupOf(rule);
    this.lookup = path === undefined ? undefined : compileSelector(path);
  }

  apply(root: Branch): Value {
    const matches = matchesUnder(root);
    const tokens = matches.length > 0 ? this.target(root.value) : undefined;
    if (!tokens) return root.value;
    if (tokens.length === 0 && matches.length === 1) {
      this.log.write?.({ op: "move", from: pointerTo(matches[0]), path: "" }, 0);
      return matches[0].value;
    }
    const holder = tokens.length > 0 ? holderAt(root, tokens.slice(0, -1)) : undefined;
    if (holder) this.moveInto(holder, tokens, matches);
    else
      this.refuse(matches, tokens, tokens.length > 0 ? "The target's parent does not exist as a container" : SEVERAL);
    return root.value;
  }

  private moveInto(holder: Branch, tokens: string[], matches: Branch[]): void {
    const movers = new Set(matches);
    for (let above: Branch | undefined = holder; above; above = above.parent) {
      if (movers.delete(above)) this.refuse([above], tokens, "A value can't be moved into itself");
    }
    for (const mover of movers) {
      if (tokens.length + measure(mover.value).levels <= LIMITS.depth) continue;
      movers.delete(mover);
      this.refuse([mover], tokens, tooDeep().message);
    }
    const [first] = movers;
    if (!first) return;
    const destination = destinationIn(holder, tokens[tokens.length - 1], movers);
    if (typeof destination === "string") {
      this.refuse(movers, tokens, destination);
      return;
    }
    const { write } = this.log;
    if (write) {
      const patch = new MovePatch(destination);
      for (const mover of movers) for (const operation of patch.move(mover)) write(operation, mover.match);
    }
    // A member that is moved onto itself keeps its place.
    if (first.parent !== holder || first.key !== destination.slot) relocate(movers, destination);
  }

  private target(root: Value): string[] | undefined {
    try {
      return this.lookup ? pathTarget(this.rule, this.lookup, root) : pointerTarget(this.rule);
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      this.log.failEveryMatch("target", error.message);
      return undefined;
    }
  }

  private refuse(matches: Iterable<Branch>, tokens: string[], reason: string): void {
    const path = pointerOf(tokens);
    for (const match of matches) {
      this.log.refuse({ op: "move", from: this.log.write ? pointerTo(match) : "", path }, match.match, reason);
    }
  }
}

/** A move can take a value from anywhere to anywhere, so it works on the whole document. */
export function moveStage(rule: MoveRule, matcher: Matcher, log: RuleLog, next: Sink): Sink {
  const move = new Move(rule, log);
  return gather(log.title, (value) => next.whole(move.apply(matcher.inWhole(value))));
}
