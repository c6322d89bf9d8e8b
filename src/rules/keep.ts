import type { Branch } from "../jsonpath/match-tree.ts";
import type { Step } from "../value/pointer.ts";
import { type Container, isContainer, type Value } from "../value/value.ts";
import { rekeyed } from "./containers.ts";
import { DeferringStage } from "./deferring-stage.ts";
import { type EditPosition, type Frame, NO_MATCH, ROOT } from "./rule-stage.ts";

/** An open container is passed on only once a match is found in it, since until then it may still have to go. */
export class KeepStage extends DeferringStage {
  protected override needsAllMatches(): boolean {
    return true;
  }

  protected override editRoot(root: Branch): Value {
    return root.matched || !isContainer(root.value) ? root.value : this.editMembers(root, ROOT);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    const container = branch.value as Container;
    if (this.frame?.isInMatch) return container;
    for (let child = branch.first; child; child = child.next) if (!child.matched) this.descend(child, place);
    if (!Array.isArray(container))
      return rekeyed(container, (key) => (this.keeps(branch, key, place) ? key : undefined));
    const kept: Value[] = [];
    // From the end, so that no operation shifts the index of a later one.
    for (let at = container.length - 1; at >= 0; at--) if (this.keeps(branch, at, place)) kept.push(container[at]);
    return kept.reverse();
  }

  protected override enter(frame: Frame): void {
    if (frame.isInMatch || !frame.parent) this.reveal(frame);
    else frame.dropped = !frame.cursors.some((cursor) => cursor.selectsWithin);
  }

  /** Tells whether a member stays, and writes its removal if not. */
  private keeps(branch: Branch, step: Step, place: EditPosition): boolean {
    if (branch.find(step)) return true;
    this.log.write?.({ op: "remove", path: this.pointerTo(place, step) }, NO_MATCH);
    return false;
  }
}
