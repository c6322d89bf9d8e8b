import type { Branch } from "../jsonpath/match-tree.ts";
import { forEachMember } from "../jsonpath/members.ts";
import type { Span } from "../text/spans.ts";
import { Marked, unmarked } from "../value/marked.ts";
import type { Step } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import { Shortened } from "../value/shortened.ts";
import type { Sink } from "../value/sink.ts";
import { type Container, isContainer, type Value } from "../value/value.ts";
import {
  afterCodePoints,
  afterSpans,
  beforeUncovered,
  cutAt,
  earlierCutOf,
  outsideProtectedWord,
} from "./cut-point.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { type EditPosition, NO_MATCH, overwrite, ROOT, RuleStage } from "./rule-stage.ts";

/** What the rules that hide choose in a string. Only the matches that start within `fresh` are counted. */
export type ChosenIn = (text: string, fresh?: Span) => readonly Span[];

const NOTHING: Span = { start: 0, end: 0 };

/** Cuts the strings in each match, at any depth. Keys stay whole. */
export class TruncateStage extends RuleStage {
  /** @param chosenIn Given where rules reach into strings, which they do in the protection stage. */
  constructor(
    private readonly length: number,
    private readonly chosenIn: ChosenIn | undefined,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
  }

  protected override editRoot(root: Branch): Value {
    if (!root.matched) return super.editRoot(root);
    return isContainer(root.value) ? this.cutWithin(root.value, ROOT) : this.cut(root.value, () => "");
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    if (this.frame?.isInMatch) return this.cutWithin(branch.value as Container, place);
    for (let child = branch.first; child; child = child.next) {
      if (child.matched) overwrite(child, this.member(child.value, place, child.key));
      else this.descend(child, place);
    }
    return branch.value as Container;
  }

  private cutWithin(container: Container, place: EditPosition): Container {
    const edit = (step: Step, value: Value): void => {
      const result = this.member(value, place, step);
      if (result !== value) (container as Record<Step, Value>)[step] = result;
    };
    if (!Array.isArray(container)) forEachMember(container, edit);
    else for (let index = 0; index < container.length; index++) edit(index, container[index]);
    return container;
  }

  private member(value: Value, place: EditPosition, step: Step): Value {
    if (isContainer(value)) return this.cutWithin(value, this.placeOf(place, step));
    return this.cut(value, () => this.pointerTo(place, step));
  }

  private cut(value: Value, pointer: () => string): Value {
    const text = unmarked(value);
    if (typeof text !== "string" || text.length <= this.length) return value;
    const findings = value instanceof Marked ? value.spans : [];
    const at = this.cutPoint(text, findings);
    if (at === undefined) return value;
    const shortened = cutAt(text, at);
    const kept = findings.filter(({ start }) => start < at).map((span) => ({ ...span, end: Math.min(span.end, at) }));
    const mayBeHidden = kept.length > 0 || this.chosenIn !== undefined;
    this.log.write?.({ op: "replace", path: pointer(), value: mayBeHidden ? MASK : shortened }, NO_MATCH);
    if (!mayBeHidden) return shortened;
    return new Shortened(shortened, kept, value instanceof Shortened ? value.whole : value) as unknown as Value;
  }

  /** Gives nothing where the text stays whole. */
  private cutPoint(text: string, findings: readonly Span[]): number | undefined {
    const { chosenIn } = this;
    const wanted = afterCodePoints(text, this.length);
    const { end } = earlierCutOf(text);
    if (wanted >= end) return undefined;
    const chosen = chosenIn?.(text, NOTHING) ?? [];
    const at = afterSpans([...findings, ...chosen], outsideProtectedWord(text, wanted));
    if (at >= end) return undefined;
    return chosenIn ? beforeUncovered(chosen, at, (cut) => chosenIn(cutAt(text, cut), NOTHING)) : at;
  }
}
