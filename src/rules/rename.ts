import type { Branch } from "../jsonpath/match-tree.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Cursor, compileSelector, type Selector } from "../jsonpath/select.ts";
import { unmarked } from "../value/marked.ts";
import { type ContainerKind, type Sink, unstreamable } from "../value/sink.ts";
import { type Container, type JsonObject, keysOf, type Value } from "../value/value.ts";
import { rekeyed } from "./containers.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { lookupOf, type RenameRule, targetOf, unsafeKeyIn } from "./rule.ts";
import { type EditPosition, type Frame, NO_MATCH, RuleStage } from "./rule-stage.ts";

/** The new key; why there is none; or nothing, to skip the match. */
type Naming = string | { problem: string } | undefined;

const NOT_A_MEMBER = "Rename operations can only target object properties";
const NOT_THE_ROOT = "Cannot rename the root document";

function keyFrom(value: Value): Naming {
  if (typeof value !== "string") return { problem: "Rename target must resolve to a string key" };
  const key = value.trim();
  const problem = key === "" ? "Rename target must be a non-empty string" : unsafeKeyIn([key]);
  return problem ? { problem } : key;
}

/** An object has one new key to give. Its first match takes it, and any other is an error. */
export class RenameStage extends RuleStage {
  private readonly lookup: Selector | undefined;
  private readonly literal: Naming;
  /** For an open object that has passed on a member with the new key: how that member came by it. */
  private readonly taken = new Map<EditPosition, "found" | "given">();

  constructor(
    private readonly rule: RenameRule,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
    const path = lookupOf(rule);
    if (path !== undefined) this.lookup = compileSelector(path);
    else if (targetOf(rule) !== "") this.literal = keyFrom(rule.target);
    else this.literal = this.missing("Rename operations require a target key or JSONPath");
  }

  protected override gathers([cursor]: Cursor[], kind: ContainerKind): boolean {
    return this.lookup !== undefined && kind === "object" && cursor.selectsMembers;
  }

  protected override editRoot(root: Branch): Value {
    if (root.matched) this.log.fieldError("target", NOT_THE_ROOT);
    return super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    const container = branch.value as Container;
    if (Array.isArray(container)) {
      for (let child = branch.first; child; child = child.next) {
        if (child.matched) this.log.fieldError("target", NOT_A_MEMBER);
        if (child.first) this.descend(child, place);
      }
      return container;
    }
    const { renamed, name } = this.choose(branch, container, place);
    for (let child = branch.first; child; child = child.next) {
      if (child.first) this.descend(child, place, child === renamed ? name : child.key);
    }
    return renamed ? rekeyed(container, (key) => (key === renamed.key ? name : key)) : container;
  }

  protected override enter(frame: Frame): void {
    const { parent, key, matched } = frame;
    const name = this.literal;
    if (!parent || key === undefined) {
      if (matched) this.log.fieldError("target", parent ? NOT_A_MEMBER : NOT_THE_ROOT);
    } else if (key === name) this.noteOwnKey(parent, name);
    else if (matched && this.tryRename(name, key, NO_MATCH, parent, this.taken.has(parent))) {
      frame.key = name;
      frame.pointer = this.pointerTo(parent, name);
      this.taken.set(parent, "given");
    }
    super.enter(frame);
  }

  protected override leave(frame: Frame): void {
    this.taken.delete(frame);
    super.leave(frame);
  }

  /** Decides which member of an object, or of a batch of one, is renamed. */
  private choose(branch: Branch, object: JsonObject, place: EditPosition): { renamed?: Branch; name?: string } {
    const isBatch = place === this.frame;
    const matches = matchedMembers(branch, object);
    const name = this.lookup && matches.length > 0 ? this.lookUp(this.lookup, object) : this.literal;
    const exists = typeof name === "string" && Object.hasOwn(object, name);
    if (exists && isBatch) this.noteOwnKey(place, name);
    let isTaken = exists || (isBatch && this.taken.has(place));
    let renamed: Branch | undefined;
    for (const child of matches) {
      if (!this.tryRename(name, child.key as string, child.match, place, isTaken)) continue;
      renamed = child;
      isTaken = true;
      if (isBatch) this.taken.set(place, "given");
    }
    return { renamed, name: renamed && (name as string) };
  }

  /** Writes one member's operation or its error, and tells whether the member gets the name. */
  private tryRename(name: Naming, key: string, match: number, place: EditPosition, isTaken: boolean): name is string {
    if (name === undefined || name === key) return false;
    if (typeof name !== "string" || isTaken) {
      this.log.fieldError("target", typeof name === "string" ? this.clashMessage(name) : name.problem);
      return false;
    }
    this.log.write?.({ op: "move", from: this.pointerTo(place, key), path: this.pointerTo(place, name) }, match);
    return true;
  }

  /** Notes that an open object has the new key of its own. */
  private noteOwnKey(place: EditPosition, name: string): void {
    if (this.taken.get(place) === "given") {
      this.log.fieldError("target", this.clashMessage(name));
      throw unstreamable(`${this.log.title} gave a member a key that a later member of that object has.`);
    }
    this.taken.set(place, "found");
  }

  private clashMessage(name: string): string {
    // A key that was looked up is a value of the document.
    const shown = this.lookup && !this.log.compatible ? this.lookup.source : name;
    return `Property '${shownPath(shown)}' already exists on the target object`;
  }

  private lookUp(lookup: Selector, parent: JsonObject): Naming {
    const found = this.log.withFieldError("target", () => lookup.read(parent));
    if (!found) return undefined;
    if (found.length === 1) return keyFrom(unmarked(found[0].value));
    const count = found.length > 0 ? ` but received ${found.length}` : "";
    return this.missing(`Expected JSONPath '${shownPath(lookup.source)}' to resolve to exactly one string key${count}`);
  }

  private missing(problem: string): Naming {
    return this.rule.allowEmptyValue ? undefined : { problem };
  }
}

/** In document order, so that the same member comes first whole and in batches. */
function matchedMembers(branch: Branch, object: JsonObject): readonly Branch[] {
  if (branch.first?.matched && !branch.first.next) return [branch.first];
  const matches = branch.children.filter((child) => child.matched);
  if (matches.length < 2) return matches;
  return keysOf(object).flatMap((key) => {
    const child = branch.find(key);
    return child?.matched ? [child] : [];
  });
}
