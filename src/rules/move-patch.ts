import type { Branch } from "../jsonpath/match-tree.ts";
import { childPointer, type Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import type { Edit } from "./log.ts";

/** Where matches go. */
export interface Destination {
  /** The container that takes them. */
  readonly holder: Branch;
  /** A key, or the original index of the item that they go before. */
  readonly slot: Step;
  /** The target ends in `-`. */
  readonly appends: boolean;
}

/** Counts the items that have left an array (a Fenwick tree, since they leave in any order). */
class RemovedItems {
  private readonly sums: Int32Array;

  constructor(length: number) {
    this.sums = new Int32Array(length + 1);
  }

  add(index: number): void {
    for (let at = index + 1; at < this.sums.length; at += at & -at) this.sums[at]++;
  }

  before(index: number): number {
    let count = 0;
    for (let at = index; at > 0; at -= at & -at) count += this.sums[at];
    return count;
  }
}

/**
 * Follows a document through a series of moves without touching it, to give each operation its pointers. Each move
 * shifts the items behind it, so an item's index is its original one, less those that left and plus those that came.
 *
 * Moving items 0 and 2 out of `/a` is written as from `/a/0` and then from `/a/1`.
 */
export class MovePatch {
  private readonly departures = new Map<Branch, RemovedItems>();
  /** The matches that have moved, each with its number among them. */
  private readonly arrivals = new Map<Branch, number>();
  /** For each container above the holder, its member on the way there. */
  private readonly route = new Map<Branch, Branch>();

  constructor(private readonly destination: Destination) {
    for (let at = destination.holder; at.parent; at = at.parent) this.route.set(at.parent, at);
  }

  pointerOf(branch: Branch): string {
    const arrival = this.arrivals.get(branch);
    if (arrival !== undefined) return this.arrivalPointer(arrival);
    const { parent, key } = branch;
    return parent
      ? childPointer(this.pointerOf(parent), typeof key === "number" ? this.indexOf(parent, key) : key)
      : "";
  }

  move(match: Branch): Edit[] {
    const { holder, appends } = this.destination;
    const parent = match.parent as Branch;
    const operations: Edit[] = [];
    let from = this.pointerOf(match);
    if (typeof match.key === "number") {
      const { length } = parent.value as Value[];
      const onward = this.route.get(parent);
      // Leaving would shift the target's own pointer, which RFC 6902 §4.4 may even forbid. So go to the end first.
      if (onward && match.key < (onward.key as number)) {
        const last = childPointer(this.pointerOf(parent), this.indexOf(parent, length) - 1);
        operations.push({ op: "move", from, path: last });
        from = last;
      }
      this.departures.getOrInsertComputed(parent, () => new RemovedItems(length)).add(match.key);
    }
    const path = appends ? `${this.pointerOf(holder)}/-` : this.arrivalPointer(this.arrivals.size);
    this.arrivals.set(match, this.arrivals.size);
    operations.push({ op: "move", from, path });
    return operations;
  }

  /** Where an array's original item now is. */
  private indexOf(array: Branch, index: number): number {
    const { holder, slot } = this.destination;
    const arrived = array === holder && index >= (slot as number) ? this.arrivals.size : 0;
    return index - (this.departures.get(array)?.before(index) ?? 0) + arrived;
  }

  private arrivalPointer(arrival: number): string {
    const { holder, slot } = this.destination;
    const step = typeof slot === "number" ? this.indexOf(holder, slot) - this.arrivals.size + arrival : slot;
    return childPointer(this.pointerOf(holder), step);
  }
}
