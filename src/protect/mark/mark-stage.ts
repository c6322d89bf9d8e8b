import { placesIn } from "../../jsonpath/places.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import { batchOf, type ContainerKind, type Sink, Stage } from "../../value/sink.ts";
import { type Container, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import { Column } from "../find/structure/columns/column.ts";
import { ItemRoles } from "../find/structure/items.ts";
import { type Ignored, IgnoredPaths } from "../hide/ignored-paths.ts";
import { Marker, type MarkerOptions } from "./marker.ts";
import { OPEN_LIST, OpenObject } from "./open-object.ts";
import type { Scope } from "./scope.ts";
import { applyFindings, type FindingsWriter, type SharedFindings } from "./shared-findings.ts";
import { columnOf, Entry, WaitingEntries } from "./waiting-entries.ts";

export interface MarkStageOptions extends MarkerOptions {
  /** Whether each record is marked as if there were no other. */
  isolatesRecords: boolean;
  /** Whether the input is live. Then the records that arrive together are one scope. */
  isLive(): boolean;
  /** Called when a batch has been passed on. */
  onPassed?(): void;
  /** Whether a finding is hidden only where it was found. */
  staysInPlace?: boolean;
  shared?: SharedWork;
}

/** An open container. */
interface Frame {
  roles: ItemRoles | OpenObject;
  keyName: string;
  count: number;
  column: Column;
  /** There is none where each record is judged alone. */
  waiting?: WaitingEntries;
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
  /** How many entries have been passed on. Threads that share a run know their place by it. */
  private passed = 0;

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
      const frame = {
        roles: new ItemRoles(this.scope.keys, undefined, []),
        keyName: "",
        count: 0,
        column: Column.root(this.scope.keys),
      };
      this.next.open("array", undefined);
      this.passRecords(frame, this.entriesOf(frame, value, ignored), 0);
      this.next.close();
      return;
    }
    const entry = new Entry(undefined, 0, value, undefined, ignored);
    entry.value = this.marker.find(value, undefined, ignored, "");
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
    parent?.waiting?.release();
    const ignored = this.ignoredPaths.open(key ?? parent?.count);
    const [entry] = parent ? this.entriesOf(parent, batchOf(key, kind === "array" ? OPEN_LIST : {}), ignored) : [];
    if (key !== undefined && !ignored) {
      this.marker.findInKey(key, keys.read(key));
      this.marker.spreadToKey(key);
    }
    const roles = kind === "array" ? new ItemRoles(keys, entry?.role, []) : new OpenObject(keys, entry?.role);
    const keyName = key === undefined ? (parent?.keyName ?? "") : keys.read(key).name;
    const column = parent ? this.columnOfOpened(parent, entry) : Column.root(keys);
    const frame: Frame = { roles, keyName, count: 0, column };
    const isOfIsolatedRecords = this.options.isolatesRecords && !parent && kind === "array";
    if (!isOfIsolatedRecords) {
      const pass = (entries: Entry[], size: number): void => this.passRecords(frame, entries, size);
      frame.waiting = new WaitingEntries(this.marker.lookAhead, column, kind === "object", this.options.keySpans, pass);
    }
    this.frames.push(frame);
    this.next.open(kind, key);
  }

  protected onBatch(members: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    const entries = this.entriesOf(frame, members, this.ignoredPaths.inBatch(members, frame.count));
    if (!frame.waiting) this.passRecords(frame, entries, size);
    else if (this.options.isLive()) frame.waiting.addLive(entries, size);
    else frame.waiting.add(entries, size);
  }

  protected onClose(): void {
    this.frames.pop()?.waiting?.release();
    this.ignoredPaths.close();
    this.next.close();
  }

  /** A record or a row stays in the columns of those beside it. Any other container has its own, as a long one does. */
  private columnOfOpened(parent: Frame, entry: Entry): Column {
    const column = columnOf(entry, parent.waiting ? parent.column : parent.column.apart());
    const isRecord = entry.name === undefined && entry.value !== OPEN_LIST;
    return isRecord || column.isRow ? column : column.apart();
  }

  private entriesOf(frame: Frame, members: Container, ignored: Ignored): Entry[] {
    const { roles } = frame;
    if (roles instanceof ItemRoles) {
      return (members as Value[]).map(
        (value) => new Entry(undefined, frame.count, value, roles.next(value), placesIn(ignored, frame.count++)),
      );
    }
    const object = members as JsonObject;
    const names = keysOf(object);
    const all = roles.rolesOf(names.map((name) => ({ key: this.scope.keys.read(name), value: object[name] })));
    return names.map((name, index) => new Entry(name, index, object[name], all[index], placesIn(ignored, name)));
  }

  private passRecords(frame: Frame, entries: Entry[], size: number): void {
    const { shared } = this.options;
    const place = `${this.passed} ${entries.length}`;
    this.passed += entries.length;
    if (!shared?.isWorker)
      this.markRecords(frame, entries, size, this.scope.isFollowing ? undefined : shared?.take(place));
    else if (shared.isOwnTurn) shared.results.set(place, this.findForMain(frame, entries));
  }

  /** Gives nothing for a batch that affects others: by the spans of a key, or by a value that goes on over strings. */
  private findForMain(frame: Frame, entries: Entry[]): SharedFindings | undefined {
    const { scope } = this;
    const { keySpans } = this.options;
    const writer = scope.known as FindingsWriter;
    const { isFollowing } = scope;
    const { scripts } = scope.context;
    keySpans.clear();
    // Opening a container may have noted something.
    writer.startBatch();
    scripts?.takeTally();
    for (const entry of entries) {
      this.find(entry, frame);
      writer.addRecord(entry.value);
    }
    return isFollowing || scope.isFollowing || keySpans.size > 0 ? undefined : writer.result(scripts?.takeTally());
  }

  /** @param found What a worker thread has found in them. */
  private markRecords(frame: Frame, entries: Entry[], size: number, found: SharedFindings | undefined): void {
    const { isolatesRecords, isLive, keySpans, onPassed } = this.options;
    const { known, context } = this.scope;
    const isArray = frame.roles instanceof ItemRoles;
    const areOneScope = isLive() && !isolatesRecords;
    let passed = 0;
    let foundAt = 0;
    const passUpTo = (end: number): void => {
      this.next.batch(batchFrom(entries.slice(passed, end), isArray), passed === 0 ? size : 0);
      passed = end;
      onPassed?.();
    };
    if (found?.scripts) context.scripts?.addTally(found.scripts);
    if (areOneScope) for (const entry of entries) this.find(entry, frame);
    for (let index = 0; index < entries.length; index++) {
      const keyCount = keySpans.size;
      if (found) foundAt = applyFindings(found, foundAt, entries[index], known);
      else if (!areOneScope) this.find(entries[index], frame);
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

  private find(entry: Entry, frame: Frame): void {
    const { name, value, role, ignored } = entry;
    const key = name === undefined ? undefined : this.scope.keys.read(name);
    if (key && ignored !== true) this.marker.findInKey(name as string, key);
    const column = entry.column ?? this.readAlone(entry, frame.column);
    entry.value = this.marker.findInColumn(value, role, column, ignored, key?.name ?? frame.keyName);
  }

  /** An isolated record has columns of its own, so that a shard gives what all of the input does. */
  private readAlone(entry: Entry, container: Column): Column {
    const { lookAhead } = this.marker;
    const column = columnOf(entry, container.apart());
    lookAhead.forgetContainers();
    lookAhead.read(entry.value, column);
    return column;
  }

  private spread(entry: Entry): void {
    const { name, value, ignored } = entry;
    if (ignored === true || this.options.staysInPlace || !this.scope.knowsAny) return;
    if (name !== undefined) this.marker.spreadToKey(name);
    entry.value = this.marker.spread(value, ignored);
  }
}
