/**
 * Makes the document its match, or the list of its matches. While a document streams, a match that is opened is passed
 * on piece by piece, and all else is dropped.
 *
 * The patch holds no values. It moves a single match to the root. For a list, it adds an empty one to the old root,
 * copies each match into it, and moves that to the root.
 */

import type { Branch } from "../jsonpath/match-tree.ts";
import { parsePath } from "../jsonpath/parse.ts";
import type { Cursor } from "../jsonpath/select.ts";
import { picksOf, type Segment } from "../jsonpath/syntax.ts";
import { childPointer } from "../value/pointer.ts";
import { type Sink, unstreamable } from "../value/sink.ts";
import { type Container, clone, isContainer, keysOf, type Value } from "../value/value.ts";
import { matchesAtMostOne } from "./fields.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { SPARE_KEY, spareKeyOf, withMasks } from "./patch-values.ts";
import type { RootRule } from "./rule.ts";
import { type EditPosition, type Frame, ROOT, RuleStage } from "./rule-stage.ts";

interface Match {
  value: Value;
  pointer: string;
  /** Its number in the order of RFC 9535. */
  number: number;
}

/** A union or a backward slice, as in `[2,0]` and `[::-1]`, asks for an order of its own. */
function setsOrder(segment: Segment): boolean {
  const picks = picksOf(segment);
  return picks.length > 1 || picks.some((pick) => pick.type === "slice" && pick.step < 0);
}

function childrenInDocumentOrder(branch: Branch): Branch[] {
  const { children, value } = branch;
  if (children.length < 2) return children;
  if (Array.isArray(value)) return children.sort((a, b) => Number(a.key) - Number(b.key));
  return keysOf(value as object).flatMap((key) => branch.find(key) ?? []);
}

export class RootStage extends RuleStage {
  private readonly isList: boolean;
  private readonly hasOwnOrder: boolean;
  /** Where the patch gathers the matches. */
  private listPointer = "";

  constructor(
    private readonly rule: RootRule,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
    const { segments } = parsePath(rule.matcher, "default");
    this.isList = !matchesAtMostOne(segments);
    this.hasOwnOrder = segments.some(setsOrder);
  }

  protected override needsAllMatches(): boolean {
    return true;
  }

  /** A match comes before those within it, so it has to be complete before they can follow. */
  protected override gathers([cursor]: Cursor[]): boolean {
    return this.hasOwnOrder || (cursor.matches && cursor.selectsWithin);
  }

  /** A single match is passed on whole. */
  protected override ownState({ isInMatch }: Frame): string | undefined {
    return isInMatch || this.isList ? "" : undefined;
  }

  protected override editRoot(root: Branch): Value {
    if (!this.isList) return this.onlyMatch(root);
    if (root.matched || !isContainer(root.value)) {
      const list = this.ordered(this.matchesIn(root, ROOT)).map(({ value }) => value);
      this.log.patch?.({ op: "replace", path: "", value: withMasks(list) });
      return list;
    }
    const passed = this.startList(Array.isArray(root.value) ? 0 : spareKeyOf(root.value));
    const list = this.ordered(this.matchesIn(root, { ...ROOT, passed })).map((match) => this.take(match));
    this.endList();
    return list;
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    if (this.frame?.isInMatch) return branch.value as Container;
    if (place.depth === 0 && Object.hasOwn(branch.value as Container, SPARE_KEY)) this.refuseSpareKey();
    return this.matchesIn(branch, place).map((match) => this.take(match));
  }

  protected override enter(frame: Frame): void {
    if (frame.depth === 1 && frame.key === SPARE_KEY) this.refuseSpareKey();
    if (frame.parent?.isInMatch) super.enter(frame);
    else if (frame.matched) {
      this.record(frame.pointer);
      this.next.open(frame.kind, undefined);
    } else if (!frame.parent && this.isList) {
      frame.passed = this.startList(frame.kind === "array" ? 0 : SPARE_KEY);
      this.next.open("array", undefined);
    }
  }

  protected override pass(members: Container, size: number, frame: Frame): void {
    // Pointers are those of the old document, in whose root list the patch may have put its own.
    frame.passed = frame.seen + (frame.depth === 0 && this.isList ? 1 : 0);
    if (frame.isInMatch) this.next.batch(members, size);
    else if ((members as Value[]).length === 0) return;
    else if (this.isList) this.next.batch(members, size);
    else this.next.whole((members as Value[])[0]);
  }

  protected override leave(frame: Frame): void {
    if (frame.parent) frame.parent.passed++;
    if (frame.isInMatch) this.next.close();
    else if (!frame.parent && this.isList) {
      this.endList();
      this.next.close();
    } else if (!frame.parent && this.log.outcome.matchCount === 0) {
      if (this.reportNoMatch()) this.next.whole([]);
      else throw unstreamable(`${this.log.title} has no match, so the document has to stay as it is.`);
    }
  }

  private onlyMatch(root: Branch): Value {
    const [match] = this.matchesIn(root, ROOT);
    if (match) return this.take(match);
    return this.reportNoMatch() ? [] : root.value;
  }

  /** Tells whether having no match is an error. The document is then an empty list, which no later stage refuses. */
  private reportNoMatch(): boolean {
    if (this.rule.allowEmptyMatcher || this.rule.allowEmptyValue) return false;
    for (const message of this.matcher.unmatched()) this.log.error(message);
    return true;
  }

  /** In document order. A match within a match is a copy, since later stages change what they get. */
  private matchesIn(branch: Branch, place: EditPosition, found: Match[] = [], isNested = false): Match[] {
    const { matched, value, match: number } = branch;
    if (matched) found.push({ value: isNested ? clone(value) : value, pointer: place.pointer, number });
    for (const child of childrenInDocumentOrder(branch)) {
      this.matchesIn(child, this.placeOf(place, child.key), found, isNested || matched);
    }
    return found;
  }

  private ordered(matches: Match[]): Match[] {
    return this.hasOwnOrder ? matches.sort((a, b) => a.number - b.number) : matches;
  }

  private take({ value, pointer }: Match): Value {
    this.record(pointer);
    return value;
  }

  private record(from: string): void {
    if (this.isList) this.log.patch?.({ op: "copy", from, path: `${this.listPointer}/-` });
    else if (from !== "") this.log.patch?.({ op: "move", from, path: "" });
  }

  /** Gives by how many places the root's items have moved. */
  private startList(step: string | 0): number {
    this.listPointer = childPointer("", step);
    this.log.patch?.({ op: "add", path: this.listPointer, value: [] });
    return step === 0 ? 1 : 0;
  }

  private endList(): void {
    this.log.patch?.({ op: "move", from: this.listPointer, path: "" });
  }

  private refuseSpareKey(): void {
    if (this.isList && this.log.patch) throw unstreamable(`The patch of ${this.log.title} needs the key ${SPARE_KEY}.`);
  }
}
