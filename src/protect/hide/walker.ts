import { ExactNumber } from "../../value/number.ts";
import { childPointer, type PatchOperation, pointerOf, type Step } from "../../value/pointer.ts";
import { MASK, Sealed } from "../../value/sealed.ts";
import { batchOf } from "../../value/sink.ts";
import { isContainer, isNumber, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import type { Finder } from "../find/finder.ts";
import { coversAll, type Finding, NO_FINDINGS } from "../find/finding.ts";
import { type Key, memberRole, type Role } from "../find/keys.ts";
import { itemRole, type Member, roleAmong } from "../find/neighbours.ts";
import { PLAIN_KIND } from "../vault/pseudonyms.ts";
import type { Hider } from "./hider.ts";
import { type Ignored, ignoredIn } from "./ignored-paths.ts";
import { type InStrings, withChosen } from "./in-strings.ts";
import { lateKey, MaskedKeys } from "./masked-keys.ts";

export interface Listeners {
  /** Takes each change, as RFC 6902. The path of a move holds the key that was hidden. */
  patch?: (operation: PatchOperation) => void;
  /** Takes each finding. `steps` gives its place, with keys as they are in the output, during the call only. */
  found?: (kind: string, steps: () => Step[]) => void;
}

/** What is known of an object from its other batches. */
export interface ObjectState {
  before: readonly Member[];
  after: readonly Member[];
  maskedKeys?: MaskedKeys;
  /** Whether an earlier batch had a key renamed. */
  hasRenamed?: boolean;
}

/** The keys of one batch that have been renamed, and where the patch has put members that stood in the way. */
interface Renames {
  keys: Map<string, string>;
  movedAside: Map<string, string>;
  maskedKeys: MaskedKeys;
}

/** What a rule sealed, with the seals inside it opened. A mask stays a mask. */
function unsealed(value: Value): Value {
  if (value instanceof Sealed) return value.mode === "mask" ? MASK : unsealed(value.value);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(unsealed);
  const copy: JsonObject = {};
  for (const key of keysOf(value)) setMember(copy, key, unsealed(value[key]));
  return copy;
}

/** Protects values in place, in document order. */
export class Walker {
  /** The place of the value at hand. */
  readonly steps: Step[] = [];
  private readonly finder: Finder;
  private readonly hider: Hider;
  private readonly copySteps = (): Step[] => this.steps.slice();

  constructor(
    { finder, hider }: Engine,
    private readonly listeners: Listeners,
    private readonly style: InStrings,
  ) {
    this.finder = finder;
    this.hider = hider;
  }

  /** Gives the value itself, or what takes its place. */
  value(value: Value, role: Role | undefined, ignored: Ignored): Value {
    if (typeof value === "string") {
      const found = ignored === true ? NO_FINDINGS : this.finder.inString(value, role);
      const findings = this.style.chosenIn ? withChosen(found, this.style.chosenIn(value)) : found;
      if (findings.length === 0 && !this.hider.mayMislead(value, this.style)) return value;
      this.report(findings);
      return this.replace(value, this.hider.text(value, findings, this.style));
    }
    if (typeof value === "number" || value instanceof ExactNumber) {
      const kind = ignored === true ? undefined : this.finder.kindOfNumber(value, role);
      if (kind === undefined) return value;
      this.listeners.found?.(kind, this.copySteps);
      return this.replace(value, this.hider.value(value, kind, this.style));
    }
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return this.items(value, role, ignored, 0, undefined);
    return value instanceof Sealed ? this.sealed(value, role) : this.members(value, role, ignored, undefined);
  }

  /** @param before The item before these, as it was in the input. */
  items(items: Value[], role: Role | undefined, ignored: Ignored, offset: number, before: Value | undefined): Value[] {
    let previous = before;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const step = offset + index;
      this.steps.push(step);
      const result = this.value(item, itemRole(this.finder.keys, role, previous, item, step), ignoredIn(ignored, step));
      if (result !== item) items[index] = result;
      this.steps.pop();
      previous = item;
    }
    return items;
  }

  /** The protected key and the role of a member that comes in pieces. */
  opening(name: string, role: Role | undefined, ignored: Ignored, state: ObjectState): [string, Role | undefined] {
    const { keys } = this.finder;
    const [hidden] = keysOf(this.members(batchOf(name, null) as JsonObject, role, new Map([[name, ignored]]), state));
    const key = keys.read(name);
    const members = [...state.before, { key, value: [] }];
    return [hidden, key.inPair ? roleAmong(keys, role, members, state.before.length) : memberRole(role, key)];
  }

  /** Gives the object itself or, if a key changed, a new one with the same order. */
  members(object: JsonObject, role: Role | undefined, ignored: Ignored, state: ObjectState | undefined): JsonObject {
    const { keys } = this.finder;
    const names = keysOf(object);
    state?.maskedKeys?.preview(names);
    let renames: Renames | undefined;
    let neighbours: Member[] | undefined;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      const key = keys.read(name);
      const member = object[name];
      const ignoredHere = ignoredIn(ignored, name);
      let step = name;
      if (!this.isClean(key, name) || this.hider.mayMislead(name, this.style)) {
        renames ??= this.startRenaming(names, state);
        step = this.rename(object, name, ignoredHere, renames, state);
      }
      // Taken before the first label is changed.
      if (key.inPair) neighbours ??= this.neighbours(object, names, state);
      const position = index + (state?.before.length ?? 0);
      const roleHere = key.inPair ? roleAmong(keys, role, neighbours as Member[], position) : memberRole(role, key);
      this.steps.push(step);
      const result = this.value(member, roleHere, ignoredHere);
      if (result !== member) object[name] = result;
      this.steps.pop();
    }
    if (!renames?.keys.size) return object;
    if (state) state.hasRenamed = true;
    const renamed: JsonObject = {};
    for (const name of names) setMember(renamed, renames.keys.get(name) ?? name, object[name]);
    return renamed;
  }

  private isClean(key: Key, name: string): boolean {
    key.isClean ??= this.finder.inString(name, undefined).length === 0;
    return key.isClean;
  }

  private neighbours(object: JsonObject, names: string[], state: ObjectState | undefined): Member[] {
    const own = names.map((name) => ({ key: this.finder.keys.read(name), value: object[name] }));
    return state ? state.before.concat(own, state.after) : own;
  }

  private startRenaming(names: string[], state: ObjectState | undefined): Renames {
    const maskedKeys = state?.maskedKeys ?? new MaskedKeys();
    if (!state?.maskedKeys) maskedKeys.preview(names);
    return { keys: new Map(), movedAside: new Map(), maskedKeys };
  }

  private rename(
    object: JsonObject,
    name: string,
    ignored: Ignored,
    renames: Renames,
    state: ObjectState | undefined,
  ): string {
    const findings = ignored === true ? NO_FINDINGS : this.finder.inString(name, undefined);
    let hidden = this.hider.text(name, findings, this.style, true);
    if (hidden === name) return name;
    if (!this.style.standIn && this.hider.masks(findings)) hidden = renames.maskedKeys.distinct(hidden);
    if (this.listeners.patch) {
      // A move in an earlier batch may have been onto this very key.
      if (state?.hasRenamed && this.hider.mayMislead(name, this.style) && findings.length === 0) throw lateKey();
      if (Object.hasOwn(object, hidden) && !renames.keys.has(hidden)) {
        let aside = `${hidden}~`;
        while (Object.hasOwn(object, aside)) aside += "~";
        renames.movedAside.set(hidden, aside);
        this.move(hidden, aside);
      }
      this.move(renames.movedAside.get(name) ?? name, hidden);
    }
    renames.keys.set(name, hidden);
    this.steps.push(hidden);
    this.report(findings);
    this.steps.pop();
    return hidden;
  }

  private sealed({ value: content, mode, kind: given }: Sealed, role: Role | undefined): Value {
    const value = mode === "mask" && !this.style.standIn ? MASK : unsealed(content);
    const kind = given ?? (mode === "pseudonymize" ? this.kindOf(value, role) : undefined) ?? PLAIN_KIND;
    this.listeners.found?.(kind, this.copySteps);
    const hidden =
      mode === "pseudonymize"
        ? this.hider.chosen(value, kind, role, this.style)
        : this.hider.value(value, kind, this.style, mode);
    return this.replace(undefined, hidden);
  }

  /** The kind that detection would give to a whole value, so that a rule gives it the same pseudonym. */
  private kindOf(value: Value, role: Role | undefined): string | undefined {
    if (isNumber(value)) return this.finder.kindOfNumber(value, role);
    if (typeof value !== "string") return undefined;
    const findings = this.finder.inString(value, role);
    return coversAll(findings, value) ? findings[0].kind : undefined;
  }

  private report(findings: readonly Finding[]): void {
    const { found } = this.listeners;
    if (found) for (const { kind } of findings) found(kind, this.copySteps);
  }

  private replace(original: Value | undefined, value: string): string {
    if (value !== original) this.listeners.patch?.({ op: "replace", path: pointerOf(this.steps), value });
    return value;
  }

  private move(from: string, to: string): void {
    const parent = pointerOf(this.steps);
    this.listeners.patch?.({ op: "move", from: childPointer(parent, from), path: childPointer(parent, to) });
  }
}
