import { placesIn } from "../../jsonpath/places.ts";
import { batchOf, type ContainerKind, type Sink, Stage } from "../../value/sink.ts";
import { type Container, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import type { Role } from "../find/keys.ts";
import { ItemRoles } from "../find/structure/items.ts";
import { type Ignored, IgnoredPaths } from "../hide/ignored-paths.ts";
import { Marker, type MarkerOptions } from "./marker.ts";
import { OPEN_LIST, OpenObject } from "./open-object.ts";
import type { Scope } from "./scope.ts";

export interface MarkStageOptions extends MarkerOptions {
  /** Whether each record is marked as if there were no other. */
  isolatesRecords: boolean;
  /** Whether the input is live. Then the records that arrive together are one scope. */
  isLive(): boolean;
  /** Called when a batch has been passed on. */
  onPassed?(): void;
  /** Whether a finding is hidden only where it was found. */
  staysInPlace?: boolean;
}

/** An open container. */
interface Frame {
  roles: ItemRoles | OpenObject;
  keyName: string;
  count: number;
}

/** A member of an open container. */
interface Entry {
  name: string | undefined;
  value: Value;
  role: Role | undefined;
  ignored: Ignored;
}

function batchFrom(entries: Entry[], isArray: boolean): Container {
  if (isArray) return entries.map(({ value }) => value);
  const object: JsonObject = {};
  for (const { name, value } of entries) setMember(object, name as string, value);
  return object;
}

/** Marks a document. One that comes whole is one scope. Of one that comes in pieces, each member of a batch is. */
export class MarkStage extends Stage {
  private readonly marker: Marker;
  private readonly ignoredPaths: IgnoredPaths;
  private readonly frames: Frame[] = [];

  constructor(
    engine: Engine,
    private readonly scope: Scope,
    private readonly next: Sink,
    private readonly options: MarkStageOptions,
  ) {
    super();
    this.marker = new Marker(scope, options);
    this.ignoredPaths = new IgnoredPaths(engine.ignoredPaths);
  }

  whole(value: Value): void {
    const ignored = this.ignoredPaths.inWhole(value);
    if (this.options.isolatesRecords && Array.isArray(value)) {
      this.next.open("array", undefined);
      this.passRecords(
        { roles: new ItemRoles(this.scope.keys, undefined, []), keyName: "", count: 0 },
        value,
        ignored,
        0,
      );
      this.next.close();
      return;
    }
    const entry = { name: undefined, value, role: undefined, ignored };
    this.find(entry, "");
    this.spread(entry);
    this.scope.known.endScope();
    this.next.whole(entry.value);
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    return this.ignoredPaths.needsWhole(kind, key ?? this.frames.at(-1)?.count);
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const { keys } = this.scope;
    const parent = this.frames.at(-1);
    const ignored = this.ignoredPaths.open(key ?? parent?.count);
    const [entry] = parent ? this.entriesOf(parent, batchOf(key, kind === "array" ? OPEN_LIST : {}), ignored) : [];
    if (key !== undefined && !ignored) {
      this.marker.findInKey(key, keys.read(key));
      this.marker.spreadToKey(key);
    }
    const roles = kind === "array" ? new ItemRoles(keys, entry?.role, []) : new OpenObject(keys, entry?.role);
    this.frames.push({ roles, keyName: key === undefined ? (parent?.keyName ?? "") : keys.read(key).name, count: 0 });
    this.next.open(kind, key);
  }

  protected onBatch(members: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    this.passRecords(frame, members, this.ignoredPaths.inBatch(members, frame.count), size);
  }

  protected onClose(): void {
    this.frames.pop();
    this.ignoredPaths.close();
    this.next.close();
  }

  private entriesOf(frame: Frame, members: Container, ignored: Ignored): Entry[] {
    const { roles } = frame;
    if (roles instanceof ItemRoles) {
      return (members as Value[]).map((value) => ({
        name: undefined,
        value,
        role: roles.next(value),
        ignored: placesIn(ignored, frame.count++),
      }));
    }
    const object = members as JsonObject;
    const names = keysOf(object);
    const all = roles.rolesOf(names.map((name) => ({ key: this.scope.keys.read(name), value: object[name] })));
    return names.map((name, index) => ({
      name,
      value: object[name],
      role: all[index],
      ignored: placesIn(ignored, name),
    }));
  }

  private passRecords(frame: Frame, members: Container, ignored: Ignored, size: number): void {
    const { isolatesRecords, isLive, keySpans, onPassed } = this.options;
    const { known } = this.scope;
    const entries = this.entriesOf(frame, members, ignored);
    const areOneScope = isLive() && !isolatesRecords;
    let passed = 0;
    const passUpTo = (end: number): void => {
      this.next.batch(batchFrom(entries.slice(passed, end), Array.isArray(members)), passed === 0 ? size : 0);
      passed = end;
      onPassed?.();
    };
    if (areOneScope) for (const entry of entries) this.find(entry, frame.keyName);
    for (let index = 0; index < entries.length; index++) {
      const keyCount = keySpans.size;
      if (!areOneScope) this.find(entries[index], frame.keyName);
      this.spread(entries[index]);
      if (!isolatesRecords) {
        if (!areOneScope) known.endScope();
        continue;
      }
      known.clear();
      if (keySpans.size === keyCount) continue;
      // The spans of a key apply to all of a batch, so this record goes in one of its own.
      const own = [...keySpans].slice(keyCount);
      for (const [name] of own) keySpans.delete(name);
      if (index > passed) passUpTo(index);
      for (const [name, spans] of own) keySpans.set(name, spans);
      passUpTo(index + 1);
    }
    known.endScope();
    if (passed === 0 || passed < entries.length) passUpTo(entries.length);
  }

  private find(entry: Entry, outerKeyName: string): void {
    const { name, value, role, ignored } = entry;
    const key = name === undefined ? undefined : this.scope.keys.read(name);
    if (key && ignored !== true) this.marker.findInKey(name as string, key);
    entry.value = this.marker.find(value, role, ignored, key?.name ?? outerKeyName);
  }

  private spread(entry: Entry): void {
    const { name, value, ignored } = entry;
    if (ignored === true || this.options.staysInPlace || !this.scope.knowsAny) return;
    if (name !== undefined) this.marker.spreadToKey(name);
    entry.value = this.marker.spread(value, ignored);
  }
}
