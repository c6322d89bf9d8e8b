import { placesIn } from "../../jsonpath/places.ts";
import { coversAll } from "../../text/spans.ts";
import { type Finding, Marked } from "../../value/marked.ts";
import { childPointer, type PatchOperation, pointerOf, type Step } from "../../value/pointer.ts";
import { MASK, Sealed } from "../../value/sealed.ts";
import { Shortened } from "../../value/shortened.ts";
import { batchOf } from "../../value/sink.ts";
import {
  isContainer,
  isNumber,
  isOwnKey,
  type JsonObject,
  keysOf,
  setMember,
  startsWithDigit,
  type Value,
} from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import { PLAIN_KIND } from "../vault/pseudonyms.ts";
import type { Hider } from "./hider.ts";
import type { Ignored } from "./ignored-paths.ts";
import { type Style, withChosen } from "./in-strings.ts";
import { lateKey, MaskedKeys } from "./masked-keys.ts";

/**
 * Takes a finding in a string, a number's digits or a key. A container that a rule chose has no text.
 * @param steps Its place after the rules, during the call only. For a key, the last step is that key.
 */
export type Observer = (finding: Finding, text: string, steps: readonly Step[], isKey: boolean) => void;

export interface Listeners {
  /** Takes each finding, which is then left as it is. The other listeners hear nothing. */
  observe?: Observer;
  /** Takes each change, as RFC 6902. The path of a move holds the key that was hidden. */
  patch?: (operation: PatchOperation) => void;
  /** Takes each finding. `steps` gives its place, with keys as they are in the output, during the call only. */
  found?: (kind: string, steps: () => Step[]) => void;
}

/** What is known of an object from its other batches. */
export interface ObjectState {
  maskedKeys: MaskedKeys;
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
function unsealed(value: Value, ofMarked: (marked: Marked) => Value): Value {
  if (value instanceof Sealed) return value.mode === "mask" ? MASK : unsealed(value.value, ofMarked);
  if (value instanceof Marked) return ofMarked(value);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map((item) => unsealed(item, ofMarked));
  const copy: JsonObject = {};
  for (const key of keysOf(value)) setMember(copy, key, unsealed(value[key], ofMarked));
  return copy;
}

/** Hides marked and sealed values in place, in document order. */
export class Walker {
  /** The place of the value at hand. */
  readonly steps: Step[] = [];
  private readonly hider: Hider;
  private readonly copySteps = (): Step[] => this.steps.slice();

  constructor(
    private readonly engine: Engine,
    private readonly listeners: Listeners,
    private readonly style: Style,
    private readonly keySpans: ReadonlyMap<string, readonly Finding[]>,
  ) {
    this.hider = engine.hider;
  }

  /** Gives the value itself, or what takes its place. */
  value(value: Value, ignored: Ignored): Value {
    if (typeof value === "string") return this.string(value, NO_FINDINGS);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return this.items(value, ignored, 0);
    return isContainer(value) ? this.members(value, ignored, undefined) : this.leaf(value, ignored);
  }

  /** @param offset How many items came before these. */
  items(items: Value[], ignored: Ignored, offset: number): Value[] {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item !== "object" && !this.readsStrings) continue;
      this.steps.push(offset + index);
      const result = this.value(item, placesIn(ignored, offset + index));
      if (result !== item) items[index] = result;
      this.steps.pop();
    }
    return items;
  }

  /** The protected key of a member that comes in pieces. */
  openingKey(name: string, ignored: Ignored, state: ObjectState): string {
    return keysOf(this.members(batchOf(name, null) as JsonObject, ignored, state))[0];
  }

  /** Gives the object itself or, if a key changed, a new one with the same order. */
  members(object: JsonObject, ignored: Ignored, state: ObjectState | undefined): JsonObject {
    const { keySpans } = this;
    if (!state && this.keepsKeys(object)) return this.membersInPlace(object, ignored);
    const names = keysOf(object);
    state?.maskedKeys.preview(names);
    let renames: Renames | undefined;
    for (const name of names) {
      const member = object[name];
      const ignoredHere = placesIn(ignored, name);
      let step = name;
      if ((keySpans.size > 0 && keySpans.has(name)) || this.hider.mayMislead(name, this.style)) {
        renames ??= this.startRenaming(names, state);
        step = this.rename(object, name, ignoredHere, renames, state);
      }
      this.steps.push(step);
      const result = this.value(member, ignoredHere);
      if (result !== member) object[name] = result;
      this.steps.pop();
    }
    if (!renames?.keys.size) return object;
    if (state) state.hasRenamed = true;
    const renamed: JsonObject = {};
    for (const name of names) setMember(renamed, renames.keys.get(name) ?? name, object[name]);
    return renamed;
  }

  private leaf(value: Value, ignored: Ignored): Value {
    if (value instanceof Shortened) return this.shortened(value, ignored);
    if (value instanceof Marked) return this.marked(value, ignored);
    return value instanceof Sealed ? this.sealed(value) : value;
  }

  /** Whether a string with no mark may have to change. */
  private get readsStrings(): boolean {
    return this.hider.hasLookAlikes || this.style.chosenIn !== undefined;
  }

  /** Whether none of an object's keys has to be hidden, and `for…in` lists them in the document's order. */
  private keepsKeys(object: JsonObject): boolean {
    const { keySpans, hider, style } = this;
    for (const name in object) {
      if (startsWithDigit(name)) return false;
      if (keySpans.size === 0 && !hider.hasLookAlikes) return true;
      if (keySpans.has(name) || hider.mayMislead(name, style)) return false;
    }
    return true;
  }

  /** The commonest case of `members`. */
  private membersInPlace(object: JsonObject, ignored: Ignored): JsonObject {
    const { readsStrings } = this;
    for (const name in object) {
      const member = object[name];
      const mayChange = typeof member === "object" || (readsStrings && typeof member === "string");
      if (!mayChange || !isOwnKey(object, name)) continue;
      this.steps.push(name);
      const result = this.value(member, placesIn(ignored, name));
      if (result !== member) object[name] = result;
      this.steps.pop();
    }
    return object;
  }

  private string(text: string, marks: readonly Finding[]): string {
    const { style } = this;
    const spans = style.chosenIn ? withChosen(marks, style.chosenIn(text)) : marks;
    if ((spans.length === 0 && !this.hider.mayMislead(text, style)) || this.onlyObserves(spans, text)) return text;
    this.report(spans);
    return this.replace(text, this.hider.text(text, spans, style));
  }

  private marked({ value, spans }: Marked, ignored: Ignored): Value {
    if (typeof value === "string") return this.string(value, ignored === true ? NO_FINDINGS : spans);
    if (ignored === true || this.onlyObserves(spans, value)) return value;
    this.report(spans);
    return this.replace(value, this.hider.value(value, spans[0].kind, this.style, spans[0].mode));
  }

  /** So far the patch has a mask for it, so it gets an operation even if nothing in it is hidden. */
  private shortened(text: Shortened, ignored: Ignored): Value {
    const result = this.marked(text, ignored);
    return result === text.value ? this.replace(undefined, result as string) : result;
  }

  private startRenaming(names: string[], state: ObjectState | undefined): Renames {
    const maskedKeys = state?.maskedKeys ?? new MaskedKeys();
    if (!state) maskedKeys.preview(names);
    return { keys: new Map(), movedAside: new Map(), maskedKeys };
  }

  private rename(
    object: JsonObject,
    name: string,
    ignored: Ignored,
    renames: Renames,
    state: ObjectState | undefined,
  ): string {
    const findings = ignored === true ? NO_FINDINGS : (this.keySpans.get(name) ?? NO_FINDINGS);
    if (this.onlyObserves(findings, name, true)) return name;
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

  private sealed({ value: content, mode, kind: given }: Sealed): string {
    const { hider, style } = this;
    // With the kind that detection gives it, a value has one pseudonym whether or not a rule chose it.
    const isFound = mode === "pseudonymize" && content instanceof Marked && coversAll(content.spans, String(content));
    const kind = given ?? (isFound ? content.spans[0].kind : PLAIN_KIND);
    const plain = unsealed(content, (marked) => marked.value);
    const text = typeof plain === "string" || isNumber(plain) ? String(plain) : "";
    if (this.onlyObserves([{ kind, mode, start: 0, end: text.length }], text)) return text;
    this.listeners.found?.(kind, this.copySteps);
    if (mode !== "pseudonymize") return this.replace(undefined, hider.value(plain, kind, style, mode));
    const lastKey = this.steps.findLast((step) => typeof step === "string");
    const role = lastKey === undefined ? undefined : this.engine.finder.keys.read(lastKey).role;
    const masked = unsealed(content, (marked) => hider.withoutSecrets(marked.value, marked.spans));
    return this.replace(undefined, hider.chosen(plain, masked, kind, role, style));
  }

  private onlyObserves(findings: readonly Finding[], value: Marked["value"], isKey = false): boolean {
    const { observe } = this.listeners;
    if (!observe) return false;
    const text = String(value);
    for (const finding of findings) observe(finding, text, isKey ? [...this.steps, text] : this.steps, isKey);
    return true;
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
