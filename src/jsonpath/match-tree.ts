import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import type { Node } from "./node.ts";

/** Up to this many children, looking at each is faster than keeping a map. */
const MAX_SCANNED_CHILDREN = 8;

/**
 * A match, or an ancestor of one. Its children are linked to each other, in the order in which they were first reached:
 * with an array for each branch, collecting garbage took longer than the rules.
 */
export class Branch {
  /** Its number among the matches, or -1 for a mere ancestor. */
  match = -1;
  first: Branch | undefined;
  next: Branch | undefined;
  private last: Branch | undefined;
  /** `"ascending"` while the children are items in rising order, so that a higher index is a new one. */
  private index: "ascending" | Map<Step, Branch> | undefined = "ascending";

  /** @param key Its key or index in `parent.value`. */
  constructor(
    readonly value: Value,
    readonly parent: Branch | undefined,
    readonly key: Step,
  ) {}

  get matched(): boolean {
    return this.match >= 0;
  }

  get children(): Branch[] {
    const children: Branch[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  find(key: Step): Branch | undefined {
    const { last, index } = this;
    if (!last || last.key === key) return last;
    if (last === this.first || (index === "ascending" && key > last.key)) return undefined;
    if (typeof index === "object") return index.get(key);
    let child = this.first;
    for (let seen = 0; child && seen < MAX_SCANNED_CHILDREN; seen++, child = child.next)
      if (child.key === key) return child;
    if (!child) return undefined;
    this.index = new Map(this.children.map((each) => [each.key, each]));
    return this.index.get(key);
  }

  grow(key: Step, value: Value): Branch {
    const child = new Branch(value, this, key);
    const { last, index } = this;
    if (typeof index === "object") index.set(key, child);
    else if (last && !(typeof key === "number" && key > (last.key as number))) this.index = undefined;
    if (last) last.next = child;
    else this.first = child;
    this.last = child;
    return child;
  }
}

/** Matches merged by place: each occurs once, under its ancestors, however many ways led to it. */
export class MatchTree {
  top: Branch;
  size = 0;
  /** With repeats. */
  length = 0;

  /**
   * @param offset Where `value` is a batch of an array, the index of its first item. Branches count from 0.
   * @param edit Takes matches early, where a walk allows it. Short-lived branches cost far less to collect.
   */
  constructor(
    value: Value,
    private readonly offset = 0,
    private readonly edit?: (top: Branch) => void,
  ) {
    this.top = new Branch(value, undefined, "");
  }

  /** Whether the match is a new one. */
  push(node: Node): boolean {
    const branch = this.branchOf(node);
    this.length++;
    if (branch.matched) return false;
    branch.match = this.size++;
    return true;
  }

  settle(): void {
    const { top, edit } = this;
    if (!edit || !top.first) return;
    // A match among the root's members makes a new root, which only the last edit can return.
    for (let child: Branch | undefined = top.first; child; child = child.next) if (child.matched) return;
    this.top = new Branch(top.value, undefined, "");
    edit(top);
  }

  private branchOf(node: Node): Branch {
    if (!node.parent || node.value === this.top.value) return this.top;
    const parent = this.branchOf(node.parent);
    const key = parent === this.top && typeof node.key === "number" ? node.key - this.offset : (node.key as Step);
    return parent.find(key) ?? parent.grow(key, node.value);
  }
}
