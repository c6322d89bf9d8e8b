import { TamisError } from "../value/errors.ts";
import { getMember, isContainer, isObject, type JsonObject } from "../value/value.ts";
import { compileFilter } from "./filter.ts";
import { MatchTree } from "./match-tree.ts";
import { forEachMember, mayHoldContainer } from "./members.ts";
import { collected, type Evaluate, type Found, type Node, type Scope } from "./node.ts";
import { compileScript, compileScriptTest } from "./script.ts";
import type { FilterPick, MemberPick, Pick, Segment, SlicePick } from "./syntax.ts";

/** Adds what it selects from one node to `found`. */
type Picker = (node: Node, scope: Scope, found: Found) => void;

/** Unions and repeated `..` multiply their results, so a short path could otherwise fill the memory. */
const MAX_REPEATED_MATCHES = 5_000_000;

const offsetOf = (node: Node, scope: Scope): number => (node === scope.top ? scope.offset : 0);

function pickMember({ name, index }: MemberPick, node: Node, scope: Scope, found: Found): void {
  const { value } = node;
  if (Array.isArray(value)) {
    if (index === undefined) return;
    const key = index < 0 ? value.length + index : index;
    const at = key - offsetOf(node, scope);
    if (at >= 0 && at < value.length) found.push({ value: value[at], parent: node, key });
  } else if (name !== undefined && isObject(value)) {
    const member = getMember(value, name);
    if (member !== undefined) found.push({ value: member, parent: node, key: name });
  }
}

/** RFC 9535 §2.3.4.2.2. */
function slicePicker({ start, end, step }: SlicePick): Picker {
  return (node, scope, found) => {
    const { value } = node;
    if (!Array.isArray(value) || step === 0) return;
    const offset = offsetOf(node, scope);
    const length = offset + value.length;
    const [least, most] = step > 0 ? [0, length] : [-1, length - 1];
    const bound = (index: number): number => Math.min(Math.max(index < 0 ? length + index : index, least), most);
    let key = start === undefined ? (step > 0 ? least : most) : bound(start);
    const stop = end === undefined ? (step > 0 ? most : least) : bound(end);
    if (step > 0 && key < offset) key += Math.ceil((offset - key) / step) * step;
    for (; step > 0 ? key < stop : key > stop; key += step)
      found.push({ value: value[key - offset], parent: node, key });
  };
}

function childPicker(test?: Evaluate<boolean>): Picker {
  return (node, scope, found) => {
    const { value } = node;
    if (Array.isArray(value)) {
      const offset = offsetOf(node, scope);
      for (let i = 0; i < value.length; i++) {
        const child = { value: value[i], parent: node, key: offset + i };
        if (!test || test(child, scope)) found.push(child);
      }
    } else if (isObject(value)) {
      forEachMember(value, (key, member) => {
        const child = { value: member, parent: node, key };
        if (!test || test(child, scope)) found.push(child);
      });
    }
  };
}

function computedPicker(compute: Evaluate<unknown>): Picker {
  return (node, scope, found) => {
    const key = compute(node, scope);
    if (typeof key !== "string" && typeof key !== "number") return;
    // A result below zero is out of range. It must not count from the end.
    const index = /^(?:0|[1-9]\d*)$/.test(String(key)) ? Number(key) : undefined;
    pickMember({ type: "member", name: String(key), index }, node, scope, found);
  };
}

export function compileTest({ language, expression }: FilterPick): Evaluate<boolean> {
  if (language === "script") return compileScriptTest(expression);
  return compileFilter(expression, compileWalk);
}

function compilePick(pick: Pick): Picker {
  switch (pick.type) {
    case "member":
      return (node, scope, found) => pickMember(pick, node, scope, found);
    case "slice":
      return slicePicker(pick);
    case "wildcard":
      return childPicker();
    case "filter":
      return childPicker(compileTest(pick));
    case "computed":
      return computedPicker(compileScript(pick.expression));
  }
}

/** RFC 9535 §2.5.2.2. */
function withDescendants(pick: Picker): Picker {
  /** @param isClear No ancestor has a member among the results. */
  function descend(node: Node, scope: Scope, found: Found, isClear: boolean): void {
    const before = found.length;
    pick(node, scope, found);
    const isStillClear = isClear && found.length === before;
    const { value } = node;
    if (Array.isArray(value)) {
      const offset = offsetOf(node, scope);
      for (let i = 0; i < value.length; i++) {
        if (isContainer(value[i]))
          descend({ value: value[i], parent: node, key: offset + i }, scope, found, isStillClear);
        if (isStillClear) found.settle?.();
      }
    } else if (isObject(value) && mayHoldContainer(value)) descendMembers(node, scope, found, isStillClear);
  }

  function descendMembers(node: Node, scope: Scope, found: Found, isClear: boolean): void {
    forEachMember(node.value as JsonObject, (key, member) => {
      if (isContainer(member)) descend({ value: member, parent: node, key }, scope, found, isClear);
    });
  }

  return (node, scope, found) => descend(node, scope, found, true);
}

function compileSegment(segment: Segment): Picker {
  if (segment.type === "parent") return (node, _scope, found) => node.parent && found.push(node.parent);
  const pickers = segment.picks.map(compilePick);
  const union: Picker = (node, scope, found) => {
    for (const picker of pickers) picker(node, scope, found);
  };
  const picker = pickers.length === 1 ? pickers[0] : union;
  return segment.type === "descendant" ? withDescendants(picker) : picker;
}

/** Passes each place on once, where it first occurs. */
export function distinct(found: Found, scope: Scope): Found {
  const tree = new MatchTree(scope.top.value, scope.offset);
  return { push: (node) => tree.push(node) && found.push(node) };
}

function mayRepeat(segment: Segment, afterDescent: boolean): boolean {
  if (segment.type === "parent" || (segment.type === "descendant" && afterDescent)) return true;
  const keys = segment.picks.map((pick) => (pick.type === "member" && (pick.index ?? 0) >= 0 ? pick.name : undefined));
  return keys.length > 1 && (keys.includes(undefined) || new Set(keys).size < keys.length);
}

/**
 * Compiles segments into a function that applies them, from the one at `first` on.
 * @param repeats What becomes of a node that is reached twice. The standard keeps it.
 */
export function compileWalkInto(
  segments: Segment[],
  repeats: "keep" | "drop",
): (nodes: Node[], scope: Scope, results: Found, first?: number) => void {
  const pickers = segments.map(compileSegment);
  const descent = segments.findIndex((segment) => segment.type === "descendant");
  const repeating = segments.map((segment, at) => mayRepeat(segment, at > descent));
  return (start, scope, results, first = 0) => {
    let nodes = start;
    let repeated = false;
    if (first === pickers.length) for (const node of nodes) results.push(node);
    for (let at = first; at < pickers.length && nodes.length > 0; at++) {
      const next: Node[] = [];
      let found: Found = at === pickers.length - 1 ? results : next;
      repeated ||= repeating[at] && repeats === "keep";
      if (repeated) found = withMatchLimit(found);
      else if (repeating[at]) found = distinct(found, scope);
      for (const node of nodes) {
        pickers[at](node, scope, found);
        found.settle?.();
      }
      nodes = next;
    }
  };
}

/** A walk that gives its results as a list, with repeats. */
export function compileWalk(segments: Segment[]): (nodes: Node[], scope: Scope) => Node[] {
  const walk = compileWalkInto(segments, "keep");
  return (nodes, scope) => collected((found) => walk(nodes, scope, found));
}

function withMatchLimit(found: Found): Found {
  let count = 0;
  return {
    push(node) {
      if (++count > MAX_REPEATED_MATCHES) throw tooManyMatchesError();
      found.push(node);
    },
  };
}

function tooManyMatchesError(): TamisError {
  return new TamisError("limit", "A path with unions or several .. is over the limit of 5,000,000 results.");
}
