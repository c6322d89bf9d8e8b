import type { Branch } from "../jsonpath/match-tree.ts";
import type { Cursor } from "../jsonpath/select.ts";
import { mapLeaves } from "../value/leaves.ts";
import { unmarked } from "../value/marked.ts";
import { Leaf } from "../value/number.ts";
import { MASK, seal } from "../value/sealed.ts";
import { Shortened } from "../value/shortened.ts";
import type { Sink } from "../value/sink.ts";
import type { Container, Value } from "../value/value.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import type { ProtectRule } from "./rule.ts";
import { type EditPosition, overwrite, RuleStage } from "./rule-stage.ts";

/**
 * A copy for a patch operation, with a mask for each sealed value. The protection stage's own operation replaces that
 * mask later, so the patch still replays.
 */
export function withoutSeals(value: Value): Value {
  // Naming the class `Sealed` would bring it into tamis/remap, which never meets one.
  return mapLeaves(value, (leaf) => (leaf instanceof Leaf && "mode" in leaf ? MASK : unmarked(leaf)));
}

/** Marks each match for the protection stage, which hides it, with any seals inside, and writes the operation. */
export class SealStage extends RuleStage {
  constructor(
    private readonly rule: ProtectRule,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
  }

  protected override gathers([cursor]: Cursor[]): boolean {
    return cursor.matches;
  }

  protected override editRoot(root: Branch): Value {
    return root.matched ? this.sealed(root.value) : super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    for (let child = branch.first; child; child = child.next) {
      if (child.matched) overwrite(child, this.sealed(child.value));
      else this.descend(child, place);
    }
    return branch.value as Container;
  }

  private sealed(value: Value): Value {
    const uncut = mapLeaves(value, (leaf) => (leaf instanceof Shortened ? leaf.whole : leaf));
    return seal(uncut, this.rule.op, this.rule.kind);
  }
}
