import type { Branch } from "../jsonpath/match-tree.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { LIMITS, tooDeep } from "../value/limits.ts";
import { batchOf, type Sink } from "../value/sink.ts";
import { type Container, clone, type Value } from "../value/value.ts";
import { measure } from "./containers.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { lookupOf, type ReplaceRule, unsafeKeyIn } from "./rule.ts";
import { type EditPosition, type Frame, NO_MATCH, overwrite, RuleStage } from "./rule-stage.ts";
import { withoutSeals } from "./seal.ts";

/** Copying a part of the document to each of its records grows with the square of its size. */
const MAX_COPIED_VALUES = 20_000_000;

/** A match within a match is gone once the outer one is replaced. */
export class ReplaceStage extends RuleStage {
  private readonly lookup: Selector | undefined;
  private value: Value = null;
  private levels = 0;

  constructor(
    private readonly rule: ReplaceRule,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
    const path = lookupOf(rule);
    this.lookup = path === undefined ? undefined : compileSelector(path);
    if (!this.lookup) this.take(rule.value as Value);
  }

  protected override gathers(): boolean {
    return this.lookup !== undefined;
  }

  protected override needsAllMatches(): boolean {
    return this.lookup !== undefined;
  }

  protected override editRoot(root: Branch): Value {
    if (this.lookup && this.log.outcome.matchCount > 0 && !this.lookUp(this.lookup, root.value)) return root.value;
    return root.matched ? this.copyFor("", root.match) : super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    for (let child = branch.first; child; child = child.next) {
      if (!child.matched) this.descend(child, place);
      else {
        const path = this.pointerTo(place, child.key);
        if (this.allows(path, child.match, place.depth + 1, child.key))
          overwrite(child, this.copyFor(path, child.match));
      }
    }
    return branch.value as Container;
  }

  protected override enter(frame: Frame): void {
    frame.dropped = frame.matched && this.allows(frame.pointer, NO_MATCH, frame.depth, frame.key);
    if (!frame.dropped) super.enter(frame);
  }

  protected override leave(frame: Frame): void {
    if (!frame.dropped) super.leave(frame);
    else if (!frame.parent) this.next.whole(this.copyFor("", NO_MATCH));
    else this.pass(batchOf(frame.key, this.copyFor(frame.pointer, NO_MATCH)), 0, frame.parent);
  }

  /** Sets the replacement, and gives its number of values. It is copied first, since its source may be edited. */
  private take(value: Value): number {
    const { levels, count } = measure(value);
    this.value = clone(value);
    this.levels = levels;
    return count;
  }

  private lookUp(lookup: Selector, root: Value): boolean {
    const { log } = this;
    const found = log.withFieldError("value", () => lookup.read(root));
    if (!found) return false;
    if (found.length === 1) {
      if ((this.take(found[0].value) - 1) * (log.outcome.matchCount - 1) <= MAX_COPIED_VALUES) return true;
      log.fieldError("value", "The copies would be over the limit of 20,000,000 values");
    } else if (!this.rule.allowEmptyValue) {
      const advice = log.compatible || found.length > 0 ? "" : '. If it is meant as text, set "valueMode": "literal"';
      const reason = `Expected exactly one value for JSONPath '${shownPath(lookup.source)}', received ${found.length}`;
      log.failEveryMatch("value", reason + advice);
    }
    return false;
  }

  private allows(path: string, match: number, depth: number, key: unknown): boolean {
    const unsafe = this.log.compatible ? unsafeKeyIn([String(key)]) : undefined;
    const reason = depth + this.levels > LIMITS.depth ? tooDeep().message : unsafe;
    if (reason) this.log.refuse({ op: "replace", path, value: withoutSeals(this.value) }, match, reason);
    return !reason;
  }

  private copyFor(path: string, match: number): Value {
    this.log.write?.({ op: "replace", path, value: withoutSeals(this.value) }, match);
    return clone(this.value);
  }
}
