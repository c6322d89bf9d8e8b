import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import type { Node } from "./node.ts";

const NONE: readonly Branch[] = [];
/** Up to this many children, looking at each is faster than keeping a map. */
const FEW = 8;

/** A match, or an ancestor of one. */
export class Branch {
  /** Its number among the matches, or -1 for a mere ancestor. */
  match = -1;
  private list: Branch[] | undefined;
  private byKey: Map<Step, Branch> | undefined;
  /** The children are items in rising order, so a higher index is a new one. */
  private ascending = true;

  /** @param key Its key or index in `parent.value`. */
  constructor(
    readonly value: Value,
    readonly parent: Branch | undefined,
    readonly key: Step,
  ) {}

  get matched(): boolean {
    return this.match >= 0;
  }

  /** In the order in which they were first reached. */
  get children(): readonly Branch[] {
    return this.list ?? NONE;
  }

  find(key: Step): Branch | undefined {
    const { list } = this;
    if (!list) return undefined;
    const last = list[list.length - 1];
    if (last.key === key) return last;
    if (list.length === 1 || (this.ascending && key > last.key)) return undefined;
    if (list.length <= FEW) return list.find((child) => child.key === key);
    this.byKey ??= new Map(list.map((child) => [child.key, child]));
    return this.byKey.get(key);
  }

  grow(key: Step, value: Value): Branch {
    const child = new Branch(value, this, key);
    if (this.list) {
      this.ascending &&= typeof key === "number" && key > (this.list[this.list.length - 1].key as number);
      this.list.push(child);
    } else this.list = [child];
    this.byKey?.set(key, child);
    return child;
  }
}

/** Matches merged by place: each occurs once, under its ancestors, however many ways led to it. */
export class MatchTree {
  readonly top: Branch;
  size = 0;

  /** @param offset Where `value` is a batch of an array, the index of its first item. Branches count from 0. */
  constructor(
    value: Value,
    private readonly offset = 0,
  ) {
    this.top = new Branch(value, undefined, "");
  }

  /** Whether the match is a new one. */
  add(node: Node): boolean {
    const branch = this.branchOf(node);
    if (branch.matched) return false;
    branch.match = this.size++;
    return true;
  }

  private branchOf(node: Node): Branch {
    if (!node.parent || node.value === this.top.value) return this.top;
    const parent = this.branchOf(node.parent);
    const key = parent === this.top && typeof node.key === "number" ? node.key - this.offset : (node.key as Step);
    return parent.find(key) ?? parent.grow(key, node.value);
  }
}
