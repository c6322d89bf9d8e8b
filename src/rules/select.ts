/**
 * Makes each match a flat record. The patch holds none of its values: it adds an empty record to the match, copies each
 * field into that, and moves it to the match's place.
 */

import type { Branch } from "../jsonpath/match-tree.ts";
import { parsePath } from "../jsonpath/parse.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Cursor, compileSelector, type Node, type Selector, stepsOf } from "../jsonpath/select.ts";
import { originOf, setOrigin } from "../value/origin.ts";
import { childAt, childPointer, type PatchOperation, pointerOf, type Step } from "../value/pointer.ts";
import { Sealed } from "../value/sealed.ts";
import type { ContainerKind, Sink } from "../value/sink.ts";
import {
  type Container,
  clone,
  isContainer,
  isObject,
  type JsonObject,
  setMember,
  type Value,
} from "../value/value.ts";
import { FieldSample } from "./field-sample.ts";
import { type Field, matchesAtMostOne, parseField } from "./fields.ts";
import type { RuleLog } from "./log.ts";
import type { Matcher } from "./matcher.ts";
import { spareKeyOf, withMasks } from "./patch-values.ts";
import type { SelectRule } from "./rule.ts";
import { type EditPosition, type Frame, overwrite, ROOT, RuleStage } from "./rule-stage.ts";

interface CompiledField extends Field {
  selector: Selector;
  isList: boolean;
}

/** A field that a record has, and the nodes of its value. */
type FoundField = [field: CompiledField, nodes: Node[]];

function compileField(text: string): CompiledField {
  const field = parseField(text);
  const isList = !matchesAtMostOne(parsePath(field.path, "default").segments);
  return { ...field, selector: compileSelector(field.path), isList };
}

/** The operations that build a record at `target`, from the match at `source`. */
function* fieldOperations(found: FoundField[], source: string, target: string): Generator<PatchOperation> {
  yield { op: "add", path: target, value: {} };
  for (const [{ name, isList }, nodes] of found) {
    const pointer = childPointer(target, name);
    if (isList) yield { op: "add", path: pointer, value: [] };
    const path = isList ? `${pointer}/-` : pointer;
    for (const node of nodes) {
      // A length stands nowhere, and the match itself now holds the new record.
      const isMember = childAt(node.parent?.value, String(node.key)) !== undefined;
      if (isMember) yield { op: "copy", from: source + pointerOf(stepsOf(node)), path };
      else yield { op: "add", path, value: withMasks(node.value) };
    }
  }
}

export class SelectStage extends RuleStage {
  private readonly fields: CompiledField[];
  /** The fields that no record has had so far. */
  private readonly missing: Set<CompiledField>;
  private readonly sample = new FieldSample();

  constructor(
    private readonly rule: SelectRule,
    matcher: Matcher,
    log: RuleLog,
    next: Sink,
  ) {
    super(matcher, log, next);
    this.fields = rule.fields.map(compileField);
    this.missing = new Set(rule.allowEmptyValue ? [] : this.fields);
  }

  /** Call it once the document has ended. */
  warnings(): string[] {
    if (this.sample.isEmpty) return [];
    const warningOf = ({ path }: Field): string =>
      `${this.log.title}: no record has the field ${shownPath(path)}.${this.sample.suggestion(path)}`;
    return Array.from(this.missing, warningOf);
  }

  /** So the only match that is ever open is a list of records. */
  protected override gathers([cursor]: Cursor[], kind: ContainerKind): boolean {
    return this.frame?.matched === true || (cursor.matches && !(this.rule.eachItem && kind === "array"));
  }

  protected override ownState(): string | undefined {
    if (this.missing.size > 0 && !this.sample.isComplete) return undefined;
    return this.fields.map((field) => this.missing.has(field)).join();
  }

  protected override enter(frame: Frame): void {
    if (frame.matched) this.log.outcome.matchCount--;
    super.enter(frame);
  }

  protected override editRoot(root: Branch): Value {
    return root.matched ? this.selected(root.value, ROOT, undefined) : super.editRoot(root);
  }

  protected editMembers(branch: Branch, place: EditPosition): Container {
    if (this.frame?.matched) return this.recordsOf(branch.value as Value[], place);
    for (let child = branch.first; child; child = child.next) {
      if (child.matched) overwrite(child, this.selected(child.value, place, child.key));
      else this.descend(child, place);
    }
    return branch.value as Container;
  }

  /** @param step The match's place in its container. The root has none. */
  private selected(match: Value, place: EditPosition, step: Step | undefined): Value {
    if (!this.rule.eachItem || !Array.isArray(match)) return this.recordOf(match, place, step);
    this.log.outcome.matchCount--;
    return this.recordsOf(match, step === undefined ? ROOT : this.placeOf(place, step));
  }

  /** The items count as the matches, in their list's place. */
  private recordsOf(items: Value[], place: EditPosition): Value[] {
    this.log.outcome.matchCount += items.length;
    return items.map((item, index) => this.recordOf(item, place, index));
  }

  private recordOf(match: Value, place: EditPosition, step: Step | undefined): Value {
    if (match instanceof Sealed) return match;
    const record: JsonObject = {};
    const found: FoundField[] = [];
    for (const field of this.fields) {
      const nodes = this.log.withFieldError("fields", () => field.selector.read(match));
      if (!nodes?.length) continue;
      // Two fields may overlap, and later stages change what they get.
      setMember(record, field.name, field.isList ? nodes.map(({ value }) => clone(value)) : clone(nodes[0].value));
      found.push([field, nodes]);
      if (this.missing.size > 0) this.missing.delete(field);
    }
    if (this.missing.size > 0) this.sample.add(match);
    if (isObject(match)) setOrigin(record, originOf(match));
    this.writePatch(match, record, found, place, step);
    return record;
  }

  private writePatch(match: Value, record: Value, found: FoundField[], place: EditPosition, step?: Step): void {
    const { patch } = this.log;
    if (!patch) return;
    const path = step === undefined ? "" : this.pointerTo(place, step);
    if (!isContainer(match)) {
      patch({ op: "replace", path, value: withMasks(record) });
      return;
    }
    const spare = childPointer(path, Array.isArray(match) ? match.length : spareKeyOf(match));
    for (const operation of fieldOperations(found, path, spare)) patch(operation);
    patch({ op: "move", from: spare, path });
    // In a list, the move has put the record before the match.
    if (typeof step === "number") patch({ op: "remove", path: this.pointerTo(place, step + 1) });
  }
}
