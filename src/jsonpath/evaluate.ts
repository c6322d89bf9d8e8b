import { TamisError } from "../value/errors.ts";
import { getMember, isContainer, isObject } from "../value/value.ts";
import { compileFilter } from "./filter.ts";
import { MatchTree } from "./match-tree.ts";
import { forEachMember } from "./members.ts";
import type { Evaluate, Node, Scope } from "./node.ts";
import { compileScript, compileScriptTest } from "./script.ts";
import type { FilterPick, MemberPick, Pick, Segment, SlicePick } from "./syntax.ts";

/** Adds what it selects from one node to `found`. */
type Picker = (node: Node, scope: Scope, found: Node[]) => void;

/** Unions and repeated `..` multiply their results, so a short path could otherwise fill the memory. */
const MOST_REPEATS = 5_000_000;

const offsetOf = (node: Node, scope: Scope): number => (node === scope.top ? scope.offset : 0);

function pickMember({ name, index }: MemberPick, node: Node, scope: Scope, found: Node[]): void {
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
  return compileFilter(expression, (segments) => compileWalk(segments, "keep"));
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
function descending(pick: Picker): Picker {
  return function descend(node, scope, found) {
    pick(node, scope, found);
    const { value } = node;
    if (Array.isArray(value)) {
      const offset = offsetOf(node, scope);
      for (let i = 0; i < value.length; i++) {
        if (isContainer(value[i])) descend({ value: value[i], parent: node, key: offset + i }, scope, found);
      }
    } else if (isObject(value)) {
      forEachMember(value, (key, member) => {
        if (isContainer(member)) descend({ value: member, parent: node, key }, scope, found);
      });
    }
  };
}

function compileSegment(segment: Segment): Picker {
  if (segment.type === "parent") return (node, _scope, found) => node.parent && found.push(node.parent);
  const pickers = segment.picks.map(compilePick);
  const union: Picker = (node, scope, found) => {
    for (const picker of pickers) picker(node, scope, found);
  };
  const picker = pickers.length === 1 ? pickers[0] : union;
  return segment.type === "descendant" ? descending(picker) : picker;
}

/** Each place once, where it first occurs. */
export function distinct(nodes: Node[], scope: Scope): Node[] {
  const tree = new MatchTree(scope.top.value, scope.offset);
  return nodes.filter((node) => tree.add(node));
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
export function compileWalk(
  segments: Segment[],
  repeats: "keep" | "drop",
): (nodes: Node[], scope: Scope, first?: number) => Node[] {
  const pickers = segments.map(compileSegment);
  const descent = segments.findIndex((segment) => segment.type === "descendant");
  const repeating = segments.map((segment, at) => mayRepeat(segment, at > descent));
  return (start, scope, first = 0) => {
    let nodes = start;
    let repeated = false;
    for (let at = first; at < pickers.length && nodes.length > 0; at++) {
      const found: Node[] = [];
      const picker = pickers[at];
      const unique = repeating[at] && repeats === "drop" ? new MatchTree(scope.top.value, scope.offset) : undefined;
      repeated ||= repeating[at] && repeats === "keep";
      for (const node of nodes) {
        if (unique) {
          const picked: Node[] = [];
          picker(node, scope, picked);
          for (const each of picked) if (unique.add(each)) found.push(each);
        } else picker(node, scope, found);
        if (repeated && found.length > MOST_REPEATS) throw tooMany();
      }
      nodes = found;
    }
    return nodes;
  };
}

function tooMany(): TamisError {
  return new TamisError("limit", "A path with unions or several .. is over the limit of 5,000,000 results.");
}
