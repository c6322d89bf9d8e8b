import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";

/** A value and its place. The root has no parent and no key. */
export interface Node {
  readonly value: Value;
  readonly parent: Node | undefined;
  readonly key: Step | undefined;
}

/** Takes results one by one, as an array does. Nodes that no list holds are soon garbage, which is cheap. */
export interface Found {
  push(node: Node): unknown;
  /** How many have come. */
  readonly length?: number;
  /** Called where the walk is done with the parents of all results so far, so that those may be edited. */
  settle?(): void;
}

export function collected(select: (found: Found) => void): Node[] {
  const nodes: Node[] = [];
  select(nodes);
  return nodes;
}

export const rootNode = (value: Value): Node => ({ value, parent: undefined, key: undefined });

/** The keys and indices that lead from the root to a node. */
export function stepsOf(node: Node): Step[] {
  const steps: Step[] = [];
  for (let at = node; at.parent; at = at.parent) steps.push(at.key as Step);
  return steps.reverse();
}

function normalizedStep(step: Step): string {
  if (typeof step === "number") return `[${step}]`;
  const escaped = JSON.stringify(step).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `['${escaped}']`;
}

/** RFC 9535 §2.7. */
export function normalizedPath(steps: readonly Step[]): string {
  return `$${steps.map(normalizedStep).join("")}`;
}

/** What one evaluation of a path knows besides the node at hand. */
export class Scope {
  private results: Map<object, Node[]> | undefined;

  /**
   * @param top The root, or an open container of which `top.value` holds one batch.
   * @param offset The index of that batch's first item.
   */
  constructor(
    readonly top: Node,
    readonly offset = 0,
  ) {}

  /** Runs a query from the root once, however many candidates a filter has. */
  fromRoot(query: (nodes: Node[], scope: Scope) => Node[]): Node[] {
    this.results ??= new Map();
    return this.results.getOrInsertComputed(query, () => query([this.top], this));
  }
}

export type Evaluate<T> = (node: Node, scope: Scope) => T;
