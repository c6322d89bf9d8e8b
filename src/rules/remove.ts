import type { Branch } from "../jsonpath/match-tree.ts";
import type { Container, JsonObject, Value } from "../value/value.ts";
import { rekeyed, removeItems } from "./containers.ts";
import { type EditPosition, type Frame, NO_MATCH, RuleStage } from "./rule-stage.ts";

function withoutMatches(object: JsonObject, branch: Branch): JsonObject {
  return rekeyed(object, (key) => (branch.find(key)?.matched ? undefined : key));
}

/** A match within a match goes with it, and needs no operation of its own. */
export class RemoveStage extends RuleStage {
  protected override editRoot(root: Branch): Value {
    if (root.matched) this.refuseRoot(root.match);
    return super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    const container = branch.value as Container;
    let isChanged = false;
    for (let child = branch.first; child; child = child.next) {
      if (!child.matched) this.descend(child, place);
      else {
        isChanged = true;
        if (!Array.isArray(container)) this.record(child, place);
      }
    }
    if (!isChanged) return container;
    if (Array.isArray(container)) return this.withoutItems(container, branch, place);
    return withoutMatches(container, branch);
  }

  protected override enter(frame: Frame): void {
    if (frame.matched && !frame.parent) this.refuseRoot(NO_MATCH);
    frame.dropped = frame.matched && frame.parent !== undefined;
    if (!frame.dropped) super.enter(frame);
  }

  protected override leave(frame: Frame): void {
    if (frame.dropped) this.log.write?.({ op: "remove", path: frame.pointer }, NO_MATCH);
    else super.leave(frame);
  }

  private withoutItems(array: Value[], branch: Branch, place: EditPosition): Value[] {
    const removed = branch.children.filter((child) => child.matched).sort((a, b) => Number(a.key) - Number(b.key));
    // From the end, so that no operation shifts the index of a later one.
    for (let at = removed.length - 1; at >= 0; at--) this.record(removed[at], place);
    removeItems(
      array,
      removed.map((child) => child.key as number),
    );
    return array;
  }

  private record(child: Branch, place: EditPosition): void {
    this.log.write?.({ op: "remove", path: this.pointerTo(place, child.key) }, child.match);
  }

  private refuseRoot(match: number): void {
    this.log.refuse({ op: "remove", path: "" }, match, "Cannot remove the root document");
  }
}
