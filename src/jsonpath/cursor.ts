/**
 * Runs a path over a document that comes in batches. At each open container, a cursor knows which of the path's segments
 * may apply next. Opening a member advances them, and a batch of whole members is searched from those segments on.
 *
 * For `$.orders[*].id`, the cursor at `orders` stands before `[*].id`, which is then applied to each batch of orders.
 */
import type { Step } from "../value/pointer.ts";
import type { ContainerKind } from "../value/sink.ts";
import type { Container } from "../value/value.ts";
import { compileTest, distinct } from "./evaluate.ts";
import { collected, type Found, type Node, rootNode, Scope } from "./node.ts";
import { countsItems, looksAtRoot, looksInto, needsAllMembers, readsPlace, returnsToStart } from "./reach.ts";
import { type FilterPick, type Path, type Pick, picksOf } from "./syntax.ts";
import { hasType } from "./type-test.ts";

/** A selector's position at one container of a document that comes in pieces. It never changes. */
export interface Cursor {
  /** This very container is selected. Like all below, it holds only where `needsWhole` is false. */
  readonly matches: boolean;
  /** One of its own members may be selected. */
  readonly selectsMembers: boolean;
  /** Something in it, at any depth, may be selected. */
  readonly selectsWithin: boolean;
  /** What is selected in an item of this array may depend on the item's index. */
  readonly usesIndex: boolean;
  /** The selector can't be decided on this container in pieces. Gather it, and hand it to the parent's `selectIn`. */
  needsWhole(kind: ContainerKind): boolean;
  /** The position at a member that is being opened. */
  child(step: Step): Cursor;
  /**
   * The matches within a batch of this container's members, each once. Their keys are those of the whole document, so
   * `stepsOf` gives full paths. The ancestor node that stands for this container has `members` as its value.
   * @param offset How many items of this array came before the batch. Ignored for an object.
   */
  selectIn(members: Container, offset: number): Node[];
}

/** Applies the path's segments, from the one at `first` on. */
export type Select = (scope: Scope, found: Found, first?: number) => void;

const emptyOf = (kind: ContainerKind): Container => (kind === "array" ? [] : {});

function picksStep(pick: Pick, step: Step): boolean {
  if (pick.type === "member") return step === (typeof step === "number" ? pick.index : pick.name);
  if (pick.type !== "slice") return pick.type === "wildcard";
  const { start = 0, end = Infinity } = pick;
  return typeof step === "number" && step >= start && step < end && (step - start) % pick.step === 0;
}

/** Whether a filter accepts a container, where that can be told without its content. */
function acceptsUnseen(filter: FilterPick, node: Node, kind: ContainerKind): boolean | undefined {
  if (looksInto(filter, kind)) return undefined;
  return compileTest(filter)({ ...node, value: emptyOf(kind) }, new Scope(rootNode(null)));
}

export function rootCursor({ segments, only }: Path, select: Select): Cursor {
  const needsRoot = segments.some(looksAtRoot);
  const climbs = segments.some(({ type }) => type === "parent");
  const readsPlaces = segments.some(readsPlace);
  const returns = returnsToStart(segments);

  /**
   * @param states The segments that apply to this container next; `segments.length` once all have been applied.
   * @param undecided The filters that have this container as a candidate, and may accept it.
   */
  function cursorAt(node: Node, states: number[], undecided: FilterPick[]): Cursor {
    const open = states.filter((state) => state < segments.length);
    const reached = open.length < states.length;
    return {
      matches: reached && !only,
      selectsMembers: open.includes(segments.length - 1) || (open.length > 0 && climbs),
      selectsWithin: open.length > 0,
      usesIndex: readsPlaces || open.some((state) => countsItems(segments[state])),
      needsWhole: (kind) =>
        needsRoot ||
        (reached && only !== undefined && hasType(emptyOf(kind), only)) ||
        undecided.some((filter) => acceptsUnseen(filter, node, kind) !== false) ||
        open.some((state) => returns[state] || picksOf(segments[state]).some((pick) => needsAllMembers(pick, kind))),
      child: (step) => childOf({ value: null, parent: node, key: step }, open),
      selectIn(members, offset) {
        const scope = new Scope({ value: members, parent: node.parent, key: node.key }, offset);
        return collected((nodes) => {
          const found = open.length > 1 ? distinct(nodes, scope) : nodes;
          for (const state of open) select(scope, found, state);
        });
      },
    };
  }

  function childOf(node: Node, parentStates: number[]): Cursor {
    const states = new Set<number>();
    const undecided: FilterPick[] = [];
    for (const state of parentStates) {
      if (segments[state].type === "descendant") states.add(state);
      for (const pick of picksOf(segments[state])) {
        if (pick.type !== "filter") {
          if (picksStep(pick, node.key as Step)) states.add(state + 1);
        } else if (acceptsUnseen(pick, node, "array") && acceptsUnseen(pick, node, "object")) states.add(state + 1);
        else undecided.push(pick);
      }
    }
    return cursorAt(node, [...states], undecided);
  }

  return cursorAt(rootNode(null), [0], []);
}
