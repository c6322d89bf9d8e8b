import type { Branch } from "../jsonpath/match-tree.ts";
import { forEachMember } from "../jsonpath/members.ts";
import { type Container, isBlank, isContainer, type JsonObject, type Value } from "../value/value.ts";
import { rekeyed } from "./containers.ts";
import { DeferringStage } from "./deferring-stage.ts";
import { type EditPosition, type Frame, NO_MATCH, overwrite, ROOT } from "./rule-stage.ts";

/** Removes empty members from the inside out, so one that held only empty members goes too, even if it is the match. */
export class PruneStage extends DeferringStage {
  protected override editRoot(root: Branch): Value {
    return root.matched && isContainer(root.value) ? this.pruned(root.value, ROOT) : super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    const container = branch.value as Container;
    if (this.frame?.isInMatch) return this.pruned(container, place);
    let hasEmptyMatch = false;
    for (let child = branch.first; child; child = child.next) {
      if (!child.matched) this.descend(child, place);
      else {
        const value = isContainer(child.value) ? this.pruned(child.value, this.placeOf(place, child.key)) : child.value;
        overwrite(child, value);
        hasEmptyMatch ||= isBlank(value);
      }
    }
    if (!hasEmptyMatch || Array.isArray(container)) return container;
    return this.without(container, place, (key) => branch.find(key)?.matched === true && isBlank(container[key]));
  }

  protected override enter(frame: Frame): void {
    const mayGo = frame.isInMatch && frame.key !== undefined;
    if (!mayGo) this.reveal(frame);
  }

  private pruned(container: Container, place: EditPosition): Container {
    if (Array.isArray(container)) {
      for (let index = 0; index < container.length; index++) {
        const item = container[index];
        if (isContainer(item)) container[index] = this.pruned(item, this.placeOf(place, index));
      }
      return container;
    }
    let hasEmptyMember = false;
    forEachMember(container, (key, member) => {
      const value = isContainer(member) ? this.pruned(member, this.placeOf(place, key)) : member;
      if (value !== member) container[key] = value;
      hasEmptyMember ||= isBlank(value);
    });
    return hasEmptyMember ? this.without(container, place, (key) => isBlank(container[key])) : container;
  }

  private without(object: JsonObject, place: EditPosition, goes: (key: string) => boolean): JsonObject {
    return rekeyed(object, (key) => {
      if (!goes(key)) return key;
      this.log.write?.({ op: "remove", path: this.pointerTo(place, key) }, NO_MATCH);
      return undefined;
    });
  }
}
