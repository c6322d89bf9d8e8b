import type { Cursor } from "../../jsonpath/select.ts";
import type { Step } from "../../value/pointer.ts";
import { MASK } from "../../value/sealed.ts";
import { type ContainerKind, type Sink, Stage, unstreamable } from "../../value/sink.ts";
import { type Container, isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { type Engine, engineOf } from "../engine.ts";
import { replaced } from "../find/finding.ts";
import type { Role } from "../find/keys.ts";
import { type Member, REACH, roleAmong } from "../find/neighbours.ts";
import type { Protector } from "../protector.ts";
import { PLAIN_KIND } from "../vault/pseudonyms.ts";
import { type Ignored, ignoring } from "./ignored-paths.ts";
import type { InStrings } from "./in-strings.ts";
import { MaskedKeys } from "./masked-keys.ts";
import { type Listeners, type ObjectState, Walker } from "./walker.ts";

export interface ProtectStageOptions extends Listeners {
  /**
   * The `kind` of each rule that pseudonymizes, or `undefined` for one that has none. With these, text that looks like
   * such a pseudonym is noticed even before the rule's first match.
   */
  ruleKinds?: readonly (string | undefined)[];
  inStrings?: InStrings;
}

type Entry = [name: string, value: Value];

/** An open container. */
interface Frame extends ObjectState {
  role: Role | undefined;
  cursors: Cursor[];
  isIgnored: boolean;
  /** Of an array: how many items have passed, and the last of them as it came. */
  count: number;
  previous?: Value;
  /** Of an object: the last members, while their roles depend on what follows. */
  held: Entry[];
}

function objectOf(entries: Entry[]): JsonObject {
  const object: JsonObject = {};
  for (const [name, value] of entries) setMember(object, name, value);
  return object;
}

class ProtectStage extends Stage {
  private readonly walker: Walker;
  private readonly frames: Frame[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly next: Sink,
    options: ProtectStageOptions,
  ) {
    super();
    this.walker = new Walker(engine, options, options.inStrings ?? {});
  }

  whole(value: Value): void {
    const matches = this.engine.ignoredPaths.flatMap((selector) => selector.select(value));
    this.next.whole(this.walker.value(value, undefined, ignoring(matches, 0)));
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    return this.cursorsAt(key).some((cursor) => cursor.needsWhole(kind)) ? "A path in ignorePaths" : undefined;
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const parent = this.frames.at(-1);
    const cursors = this.cursorsAt(key);
    const isIgnored = parent?.isIgnored || cursors.some((cursor) => cursor.matches);
    let role = parent?.role;
    let step: Step | undefined;
    if (parent && key !== undefined) {
      const member = this.memberOf([key, []]);
      this.release(parent, [member]);
      [step, role] = this.walker.opening(key, parent.role, isIgnored || undefined, parent);
      this.remember(parent, [member]);
      for (const passed of parent.before.slice(-REACH)) passed.isEarly = true;
    } else if (parent) {
      step = parent.count++;
      parent.previous = undefined;
    }
    if (step !== undefined) this.walker.steps.push(step);
    const maskedKeys = new MaskedKeys();
    this.frames.push({
      role,
      cursors: isIgnored ? [] : cursors,
      isIgnored,
      count: 0,
      held: [],
      before: [],
      after: [],
      maskedKeys,
    });
    this.next.open(kind, typeof step === "string" ? step : undefined);
  }

  protected onBatch(members: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    if (Array.isArray(members)) {
      const { role, count, previous } = frame;
      const ignored = this.ignoredIn(frame, members);
      frame.count += members.length;
      if (members.length > 0) frame.previous = members.at(-1);
      this.next.batch(this.walker.items(members, role, ignored, count, previous), size);
      return;
    }
    const entries = frame.held.concat(keysOf(members).map((name): Entry => [name, members[name]]));
    const heldBefore = frame.held.length;
    frame.held = entries.splice(this.settledCount(entries));
    frame.after = frame.held.map((entry) => this.memberOf(entry));
    this.pass(frame, entries, size, heldBefore + frame.held.length === 0 ? members : objectOf(entries));
  }

  protected onClose(): void {
    this.release(this.frames[this.frames.length - 1], []);
    this.frames.pop();
    this.walker.steps.pop();
    this.next.close();
  }

  private cursorsAt(key: string | undefined): Cursor[] {
    const parent = this.frames.at(-1);
    if (!parent) return this.engine.ignoredPaths.map((selector) => selector.cursor());
    return parent.cursors.map((cursor) => cursor.child(key ?? parent.count));
  }

  private ignoredIn({ isIgnored, cursors, count }: Frame, members: Container): Ignored {
    if (isIgnored) return true;
    return ignoring(
      cursors.flatMap((cursor) => cursor.selectIn(members, count)),
      this.frames.length - 1,
    );
  }

  /** A member as a neighbour. A container's content is of no use to one, and may be large. */
  private memberOf([name, value]: Entry): Member {
    return { key: this.engine.finder.keys.read(name), value: isContainer(value) ? [] : value };
  }

  /** How many members have all the neighbours that they can see. */
  private settledCount(entries: Entry[]): number {
    let count = entries.length;
    for (let index = count - 1; index >= Math.max(0, entries.length - REACH); index--) {
      if (this.memberOf(entries[index]).key.inPair) count = index;
    }
    return count;
  }

  /** Notes members that have passed. If one shows that an early member had another role, it is too late. */
  private remember(frame: Frame, members: Member[]): void {
    const { before, role } = frame;
    const all = before.concat(members);
    const roleOf = (known: readonly Member[], index: number): Role | undefined =>
      roleAmong(this.engine.finder.keys, role, known, index);
    for (let index = Math.max(0, before.length - REACH); index < before.length; index++) {
      if (before[index].isEarly && before[index].key.inPair && roleOf(before, index) !== roleOf(all, index)) {
        throw unstreamable("A member after a very large one shows that an earlier one is sensitive.");
      }
    }
    frame.before = all.slice(-2 * REACH);
  }

  private release(frame: Frame, after: Member[]): void {
    frame.after = after;
    const entries = frame.held.splice(0);
    if (entries.length > 0) this.pass(frame, entries, 0, objectOf(entries));
  }

  private pass(frame: Frame, entries: Entry[], size: number, members: JsonObject): void {
    const result = this.walker.members(members, frame.role, this.ignoredIn(frame, members), frame);
    const ends = entries.length > 3 * REACH ? [...entries.slice(0, REACH), ...entries.slice(-2 * REACH)] : entries;
    this.remember(
      frame,
      ends.map((entry) => this.memberOf(entry)),
    );
    this.next.batch(result, size);
  }
}

/**
 * Hides findings and resolves sealed values, in one pass that changes what it is given. The output and the patch are
 * the same however the document is cut into batches.
 */
export function protectStage(protector: Protector, next: Sink, options: ProtectStageOptions = {}): Sink {
  const engine = engineOf(protector);
  for (const kind of options.ruleKinds ?? []) engine.hider.expect(kind ?? PLAIN_KIND);
  return new ProtectStage(engine, next, options);
}

/** Masks the findings in a message, whatever the protector's mode, and leaves the vault alone. */
export function scrub(protector: Protector, message: string): string {
  return replaced(message, engineOf(protector).finder.inString(message, undefined), () => MASK);
}
