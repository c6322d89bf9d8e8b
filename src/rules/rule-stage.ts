import type { Branch } from "../jsonpath/match-tree.ts";
import type { Cursor } from "../jsonpath/select.ts";
import type { Step } from "../value/pointer.ts";
import { type BatchSharer, countSharer } from "../value/shared-work.ts";
import { type ContainerKind, type Sink, Stage } from "../value/sink.ts";
import type { Container, Value } from "../value/value.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";

/** Where some members stand in the document as this rule has edited it so far. */
export interface EditPosition {
  /** Their container's pointer. */
  readonly pointer: string;
  /** How many items of that array were passed on before them. */
  readonly passed: number;
  /** How many containers lie above their container. */
  readonly depth: number;
}

/** An open container. */
export interface Frame extends EditPosition {
  readonly parent: Frame | undefined;
  readonly kind: ContainerKind;
  readonly cursors: Cursor[];
  readonly matched: boolean;
  /** Whether it is a match, or lies within one. */
  readonly isInMatch: boolean;
  key: string | undefined;
  pointer: string;
  passed: number;
  /** How many items came in. */
  seen: number;
  /** Nothing in it is passed on. Its matches are still counted. */
  dropped: boolean;
}

export const ROOT: EditPosition = { pointer: "", passed: 0, depth: 0 };
export const NO_MATCH = -1;

/** What all rules share: finding the matches of a document that comes whole or in batches, and tracking places. */
export abstract class RuleStage extends Stage {
  protected frame: Frame | undefined;

  constructor(
    protected readonly matcher: Matcher,
    protected readonly log: RuleLog,
    protected readonly next: Sink,
  ) {
    super();
  }

  /** Edits the members of `branch.value`. The result takes that container's place, and may be the same one. */
  protected abstract editMembers(branch: Branch, place: EditPosition): Container;

  /** Edits a whole document, whose root may be a match. */
  protected editRoot(root: Branch): Value {
    return root.first ? this.editMembers(root, ROOT) : root.value;
  }

  /** Whether the edit, as opposed to the matching, needs an opened container in one piece. */
  protected gathers(_cursors: Cursor[], _kind: ContainerKind): boolean {
    return false;
  }

  /** Whether the edit of a whole document has to wait until every match is known. */
  protected needsAllMatches(): boolean {
    return false;
  }

  /** Its own part of a `BatchSharer`'s state. Without one, it has to see the next batch itself. */
  protected ownState(_frame: Frame): string | undefined {
    return "";
  }

  protected enter(frame: Frame): void {
    this.next.open(frame.kind, frame.key);
  }

  protected pass(members: Container, size: number, frame: Frame): void {
    if (Array.isArray(members)) frame.passed += members.length;
    this.next.batch(members, size);
  }

  protected leave(frame: Frame): void {
    this.next.close();
    if (frame.parent) frame.parent.passed++;
  }

  protected pointerTo(place: EditPosition, step: Step): string {
    return this.log.pointer(place.pointer, typeof step === "number" ? place.passed + step : step);
  }

  protected placeOf(place: EditPosition, step: Step): EditPosition {
    return { pointer: this.pointerTo(place, step), passed: 0, depth: place.depth + 1 };
  }

  /** Edits within a member that is an ancestor of matches, and stores the result in its parent. */
  protected descend(child: Branch, place: EditPosition, step: Step = child.key): void {
    const edited = this.editMembers(child, this.placeOf(place, step));
    if (edited !== child.value) overwrite(child, edited);
  }

  whole(value: Value): void {
    const edit = this.needsAllMatches() ? undefined : (top: Branch): void => void this.editMembers(top, ROOT);
    this.next.whole(this.editRoot(this.matcher.inWhole(value, edit)));
  }

  /** A frame's counts of items then fall behind, but only a patch and a path with an index read them. */
  sharers(): BatchSharer[] | undefined {
    const { frame, log } = this;
    const { outcome } = log;
    if (!frame || this.isAssembling || log.write || outcome.errors.length > 0) return undefined;
    if (frame.cursors.some(({ usesIndex }) => usesIndex)) return undefined;
    const states = [this.matcher.state, this.ownState(frame)];
    const later = frame.dropped ? [] : this.next.sharers?.();
    if (!later || states.includes(undefined)) return undefined;
    const setCount = (count: number): void => {
      outcome.matchCount = count;
    };
    return [countSharer(states.join(), () => outcome.matchCount, setCount), ...later];
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    const cursors = this.cursorsAt(key);
    return cursors.some((cursor) => cursor.needsWhole(kind)) || this.gathers(cursors, kind)
      ? this.log.title
      : undefined;
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const parent = this.frame;
    const cursors = this.cursorsAt(key);
    const matched = this.matcher.opens(cursors, key, parent);
    const pointer = parent ? this.pointerTo(parent, key ?? 0) : "";
    const depth = parent ? parent.depth + 1 : 0;
    const dropped = parent?.dropped ?? false;
    const isInMatch = matched || parent?.isInMatch === true;
    this.frame = { parent, kind, key, cursors, matched, isInMatch, pointer, depth, dropped, passed: 0, seen: 0 };
    if (parent) parent.seen++;
    if (!dropped) this.enter(this.frame);
  }

  protected onBatch(members: Container, size: number): void {
    const frame = this.frame as Frame;
    const isArray = Array.isArray(members);
    const top = this.matcher.inBatch(frame, members, isArray ? frame.seen : 0);
    if (isArray) frame.seen += members.length;
    if (!frame.dropped) this.pass(this.editMembers(top, frame), size, frame);
  }

  protected onClose(): void {
    const frame = this.frame as Frame;
    this.frame = frame.parent;
    if (!frame.parent?.dropped) this.leave(frame);
  }

  private cursorsAt(key: string | undefined): Cursor[] {
    const { frame } = this;
    return frame ? frame.cursors.map((cursor) => cursor.child(key ?? frame.seen)) : this.matcher.cursors();
  }
}

/** Puts a value in a branch's place. The member exists as an own one, so plain assignment is safe for `__proto__`. */
export function overwrite({ parent, key }: Branch, value: Value): void {
  ((parent as Branch).value as Record<Step, Value>)[key] = value;
}
